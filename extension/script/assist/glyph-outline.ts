// Finds the places in a script where a glyph, and the lines that use it, can be added.
import { type DisplayUse, nextLineAt, type SourceOutline } from '../../glyphs/writing/outline';
import { parseScript } from '../parser';
import { Scanner } from '../scanner';
import { forEachStatementInFile, type ScriptFile, type Statement } from '../syntax';

export function outlineOfScript(text: string, path: string): SourceOutline {
  const script = parseScript(text, path);
  const lineStarts = statementLineStarts(script);
  const uploads: SourceOutline['uploads'] = [];
  forEachStatementInFile(script, (statement) => {
    if (statement.kind !== 'load') return;
    const { glyph, slot } = statement;
    uploads.push({
      slot: slot.kind === 'number' ? slot.value : undefined,
      glyphName: glyph.kind === 'name' ? glyph.name : '',
    });
  });
  return {
    places: [...lineStarts.values()],
    importsEnd: 0,
    pointAfter: () => undefined,
    uploads,
    findDisplay: (cursor) => findDisplay(script, lineStarts, cursor),
  };
}

/** The offset of each line that begins outside every block and comment, by the line's number. */
function statementLineStarts({ text, file, topLevelBlocks }: ScriptFile): Map<number, number> {
  const starts = new Map([[1, 0]]);
  const scanner = new Scanner(text, file);
  for (; ; scanner.next()) {
    const { kind, offset, at, text: written } = scanner.token;
    // A comment of several lines also ends a statement.
    const endsLine = kind === 'end' && written.trim() === '';
    const isInBlock = ({ firstLine, lastLine }: { firstLine: number; lastLine: number }) =>
      at.line >= firstLine && at.line < lastLine;
    const endsText = scanner.atEndOfFile && (at.column === 1 || scanner.unclosedComment !== undefined);
    if (endsLine && !endsText && !topLevelBlocks.some(isInBlock))
      starts.set(at.line + 1, nextLineAt(text, offset));
    if (scanner.atEndOfFile) return starts;
  }
}

function findDisplay(
  script: ScriptFile,
  lineStarts: Map<number, number>,
  cursor: number,
): DisplayUse | string {
  const { body, text, problems } = script;
  if (problems.length > 0) return `line ${problems[0].at.line} has a mistake.`;
  const init = body.findIndex(({ kind }) => kind === 'init');
  if (init < 0) return 'this file has no init line.';
  const after = ({ at }: Statement) => ({
    offset: [...lineStarts].find(([line]) => line > at.line)?.[1] ?? text.length,
    indent: '',
  });
  const loop = body.findIndex(({ kind }, index) => index > init && (kind === 'repeat' || kind === 'while'));
  const straightOn = body.slice(init, loop < 0 ? undefined : loop);
  const cursorLine = text.slice(0, cursor).split('\n').length;
  const shownAfter =
    cursorLine > body[init].at.line
      ? straightOn.findLast(({ at }) => at.line <= cursorLine)
      : straightOn.findLast(({ kind }) => kind === 'print');
  return {
    uploadAt: after(body[init]),
    showAt: after(shownAfter ?? body[init]),
    upload: (slot, glyphName) => [`load ${glyphName} into ${slot}`],
    show: (_, glyphName) => [`print ${glyphName}`],
    managesSlots: true,
  };
}
