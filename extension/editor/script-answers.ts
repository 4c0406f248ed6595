// Completion, hover, inlay hints, definitions and the outline of a script.
import * as vscode from 'vscode';
import { describeCode } from '../display/describe';
import { isTestFile } from '../common/file-endings';
import { hex } from '../common/format';
import { FIRST_ROM_CODE, getRom } from '../display/rom';
import { dotPatternUri } from '../picture/dot-pattern';
import { explainInstruction, hintFor, rawBytesIn } from '../script/assist/bytes';
import { complete, type Completion, STATEMENT_HELP } from '../script/assist/completion';
import { type NameDefinition, definitionsIn, visibleAt } from '../script/assist/names';
import { completeTest, partsFor, TEST_HELP } from '../script/assist/test-completion';
import type { ScriptProgram } from '../script/program';
import { forEachStatementInFile, isForTests, type ScriptFile, type Statement } from '../script/syntax';
import { rangeOf } from './scripts';
import { lastBoardOf } from './testing/boards';
import { uriOf } from './workspace-files';

export interface Parsed {
  document: vscode.TextDocument;
  program: ScriptProgram;
  script: ScriptFile;
}

const COMPLETION_KINDS: Record<Completion['kind'], vscode.CompletionItemKind> = {
  keyword: vscode.CompletionItemKind.Keyword,
  value: vscode.CompletionItemKind.EnumMember,
  function: vscode.CompletionItemKind.Function,
  procedure: vscode.CompletionItemKind.Method,
  register: vscode.CompletionItemKind.Field,
  glyph: vscode.CompletionItemKind.Constant,
  variable: vscode.CompletionItemKind.Variable,
};

const SYMBOL_KINDS: Record<NameDefinition['kind'], vscode.SymbolKind> = {
  glyph: vscode.SymbolKind.Constant,
  procedure: vscode.SymbolKind.Function,
  variable: vscode.SymbolKind.Variable,
};

export function completions(
  { document, program, script }: Parsed,
  position: vscode.Position,
): vscode.CompletionItem[] {
  const typed = document.lineAt(position).text.slice(0, position.character);
  const isTest = isTestFile(script.file) || isForTests(program);
  const offers = isTest && completeTest(typed, () => partsFor(program, lastBoardOf(program)));
  if (offers) {
    // The editor has closed the quote that was typed.
    const closed = /"[^"\s]*$/.test(typed) && document.lineAt(position).text[position.character] === '"';
    return offers.map(({ label, detail, typed: length }) =>
      Object.assign(new vscode.CompletionItem(label, COMPLETION_KINDS.value), {
        detail,
        range: new vscode.Range(position.translate(0, -length), position.translate(0, Number(closed))),
      }),
    );
  }
  // A part number has dashes in it.
  const before = typed.replace(/^\s*module\s/i.test(typed) ? /\S*$/ : /[\p{L}\d_]*$/u, '');
  const range = new vscode.Range(position.with({ character: before.length }), position);
  return complete(before, visibleAt(program, script, position.line + 1), isTest).map(
    ({ label, kind, detail }) =>
      Object.assign(new vscode.CompletionItem(label, COMPLETION_KINDS[kind]), { detail, range }),
  );
}

function statementAt(script: ScriptFile, position: vscode.Position): Statement | undefined {
  let found: Statement | undefined;
  forEachStatementInFile(script, (statement) => {
    if (statement.at.line === position.line + 1 && rangeOf(statement.at).contains(position))
      found = statement;
  });
  return found;
}

export function hover(
  { document, program, script }: Parsed,
  position: vscode.Position,
): vscode.Hover | undefined {
  const byte = rawBytesIn(script).find(
    ({ at }) => at.line === position.line + 1 && rangeOf(at).contains(position),
  );
  if (byte?.role === 'instruction')
    return new vscode.Hover(new vscode.MarkdownString(explainInstruction(byte.value)), rangeOf(byte.at));
  if (byte?.role === 'character' && byte.value >= FIRST_ROM_CODE) {
    const rom = getRom(program.module.rom);
    const picture = new vscode.MarkdownString(
      `![](${dotPatternUri(rom.characters[byte.value].rows.slice(0, 8), 96)})\n\n`,
    );
    return new vscode.Hover(
      picture.appendText(`${hex(byte.value)} is ${describeCode(rom, byte.value)} in the ${rom.title} ROM`),
      rangeOf(byte.at),
    );
  }
  const statement = statementAt(script, position);
  if (statement?.kind === 'instruction')
    return new vscode.Hover(
      new vscode.MarkdownString(explainInstruction(statement.byte)),
      rangeOf(statement.at),
    );
  const word = document.getWordRangeAtPosition(position);
  const keyword =
    word?.start.character === document.lineAt(position).firstNonWhitespaceCharacterIndex
      ? document.getText(word).toLowerCase()
      : '';
  const help = { ...STATEMENT_HELP, ...(isForTests(program) && TEST_HELP) };
  return Object.hasOwn(help, keyword) ? new vscode.Hover(help[keyword], word) : undefined;
}

export function inlayHints({ program, script }: Parsed, range: vscode.Range): vscode.InlayHint[] {
  const rom = getRom(program.module.rom);
  const bytes = rawBytesIn(script).filter(
    ({ at }) => at.line > range.start.line && at.line <= range.end.line + 1,
  );
  return bytes.map((byte, index) => {
    const alone = bytes[index - 1]?.at.line !== byte.at.line && bytes[index + 1]?.at.line !== byte.at.line;
    return Object.assign(new vscode.InlayHint(rangeOf(byte.at).end, hintFor(rom, byte, alone)), {
      paddingLeft: true,
    });
  });
}

export function definition(
  { document, program, script }: Parsed,
  position: vscode.Position,
): vscode.Location | undefined {
  const statement = statementAt(script, position);
  const included = statement && program.includes.get(statement);
  if (included) return new vscode.Location(uriOf(included.file), new vscode.Position(0, 0));
  const word = document.getWordRangeAtPosition(position);
  const at =
    word &&
    visibleAt(program, script, position.line + 1).find(({ name }) => name.text === document.getText(word))
      ?.name.at;
  return at && new vscode.Location(uriOf(at.file), rangeOf(at));
}

export const symbols = ({ script }: Parsed) => definitionsIn(script).map(symbolOf);

function symbolOf({ kind, name, detail, lastLine, locals }: NameDefinition): vscode.DocumentSymbol {
  const whole = new vscode.Range(name.at.line - 1, 0, lastLine - 1, Math.max(name.at.endColumn, 200));
  return Object.assign(
    new vscode.DocumentSymbol(name.text, detail, SYMBOL_KINDS[kind], whole, rangeOf(name.at)),
    { children: locals.map(symbolOf) },
  );
}
