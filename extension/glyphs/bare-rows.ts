// Rows with no array around them: a list of numbers, assembler bytes, or a drawing in # and dots.
import { SHORT_CELL_ROWS, TALL_CELL_ROWS } from '../display/cell-size';
import type { NamedGlyph } from './glyph';
import { inChunks, isOneGlyphLong, readDrawnRow } from './rows';
import { fitsFiveDots, sharesUnusedBits } from './shapes';

export interface ListedGlyph extends NamedGlyph {
  line: number;
}

/** The rows under one label, or between blank lines. */
interface RowGroup {
  name: string;
  rows: number[];
  lines: number[];
}

const DRAWN_LINE = /^[#.]{5}(?:[\s,]+[#.]{5}){0,63},?$/;
export const DIRECTIVE = /^(?:([A-Za-z_][\w.]*)\s+)?\.?(?:db|byte|defb|fcb|dc\.b|dcb|dt|retlw)\s/i;
const NUMBER_FORMS: [RegExp, number][] = [
  [/^(?:0x|\$|&h?|h')([\da-f]+)'?$/i, 16],
  [/^(\d[\da-f]*)h$/i, 16],
  [/^(?:0b|%|b'?)([01]+)'?$/i, 2],
  [/^([01]{5,8})b?$/i, 2],
  [/^(?:d'|\.)?(\d+)'?$/i, 10],
];

function readNumber(word: string, bareHex: boolean): number {
  if (bareHex) return parseInt(word, 16);
  const plain = word.replaceAll('_', '').replace(/u8?$/i, '');
  for (const [form, radix] of NUMBER_FORMS) {
    const digits = form.exec(plain)?.[1];
    if (digits) return parseInt(digits, radix);
  }
  return NaN;
}

export function readBareRows(text: string): ListedGlyph[] {
  const uncommented = text.replace(/\/\*[^]*?(?:\*\/|$)/g, (comment) => comment.replace(/[^\r\n]+/g, ' '));
  // Matches bytes as a memory dump shows them: 0E 11 1F.
  const bareHex =
    /[a-f]/i.test(text) &&
    text
      .trim()
      .split(/[\s,]+/)
      .every((word) => /^[\da-f]{2}$/i.test(word));
  const runs: RowGroup[] = [];
  let run: RowGroup = { name: '', rows: [], lines: [] };
  const startRun = (name: string) => {
    if (run.rows.length > 0) runs.push(run);
    run = { name, rows: [], lines: [] };
  };
  for (const [index, line] of uncommented.split(/\r\n?|\n/).entries()) {
    const { label, rows } = readLine(line.trim(), bareHex);
    const endsGlyph = line.trim() === '' && isOneGlyphLong(run.rows.length);
    if (label || endsGlyph || !rows) startRun(label);
    for (const row of rows ?? []) {
      run.rows.push(row);
      run.lines.push(index + 1);
    }
  }
  startRun('');
  const isDrawing = text
    .trim()
    .split(/\s+/)
    .every((word) => /^[#.]{5}$/.test(word));
  return runs.flatMap((each) => glyphsOfRun(each, isDrawing));
}

/** A line that holds anything but a label and bytes has no `rows`. */
function readLine(line: string, bareHex: boolean): { label: string; rows?: number[] } {
  const drawn = line.split('//')[0].trim();
  if (DRAWN_LINE.test(drawn)) return { label: '', rows: drawn.match(/[#.]{5}/g)?.map(readDrawnRow) };
  const code = line.split(/;|\/\/|#/)[0];
  const labelled = /^([A-Za-z_.][\w.]*):+/.exec(code);
  const rest = code.slice(labelled?.[0].length).trim();
  const directive = DIRECTIVE.exec(rest);
  const words = rest.slice(directive?.[0].length).match(/[^\s,{}[\]()]+/g) ?? [];
  const rows = words.map((word) => readNumber(word, bareHex));
  return {
    label: labelled?.[1] ?? directive?.[1] ?? '',
    rows: rows.every((row) => row <= 0xff) ? rows : undefined,
  };
}

function glyphsOfRun({ name, rows, lines }: RowGroup, isDrawing: boolean): ListedGlyph[] {
  if (!fitsFiveDots(rows) && !sharesUnusedBits(rows)) return [];
  if (isOneGlyphLong(rows.length) || (isDrawing && rows.length <= TALL_CELL_ROWS))
    return [{ name: name || 'glyph', rows, line: lines[0] }];
  if (rows.length % SHORT_CELL_ROWS !== 0) return [];
  return inChunks(rows, SHORT_CELL_ROWS).map((chunk, index) => ({
    name: `${name || 'glyph'}[${index}]`,
    rows: chunk,
    line: lines[index * SHORT_CELL_ROWS],
  }));
}
