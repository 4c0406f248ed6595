import * as vscode from 'vscode';
import { findWord } from '../../common/find-word';
import type { Rewrite } from '../../script/fixes';
import { LISTING_SCHEME } from '../listings';
import { isScript } from '../scripts';
import type { Problem } from './problem';
import { diagnosticOf, type ProblemList } from './problem-list';

export function registerQuickFixes(list: ProblemList): vscode.Disposable {
  const provideCodeActions = async (document: vscode.TextDocument, { start, end }: vscode.Range) => {
    const here = list
      .problemsIn(document.uri)
      .filter(({ place }) => place.line > start.line && place.line <= end.line + 1);
    const ofFindings = await Promise.all(here.map((problem) => findingFixes(document, problem)));
    const doctor = here.some(({ leadsToDoctor }) => leadsToDoctor) ? [doctorAction()] : [];
    return [...here.flatMap((problem) => spellingFix(document, problem)), ...ofFindings.flat(), ...doctor];
  };
  return vscode.languages.registerCodeActionsProvider(
    ['lcd', 'c', 'cpp', 'arduino', 'ino', 'python'],
    { provideCodeActions },
    { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
  );
}

function quickFix(
  title: string,
  problem: Problem,
  at: vscode.Location,
  text: string,
  isPreferred: boolean,
): vscode.CodeAction {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(at.uri, at.range, text);
  const diagnostics = [diagnosticOf(problem)];
  return Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), {
    edit,
    isPreferred,
    diagnostics,
  });
}

function doctorAction(): vscode.CodeAction {
  const command = { title: 'Check my set-up', command: 'hd44780.checkSetup' };
  return Object.assign(new vscode.CodeAction(command.title, vscode.CodeActionKind.QuickFix), { command });
}

function spellingFix(document: vscode.TextDocument, problem: Problem): vscode.CodeAction[] {
  const { suggestion, place } = problem;
  if (!suggestion || place.line > document.lineCount) return [];
  const { written, meant } = suggestion;
  const row = place.line - 1;
  const start = findWord(document.lineAt(row).text, written, (place.column ?? 1) - 1);
  if (start === undefined) return [];
  const word = new vscode.Range(row, start, row, start + written.length);
  // The word may have been mended since the last build.
  if (document.getText(word) === meant) return [];
  return [quickFix(`Change to '${meant}'`, problem, new vscode.Location(document.uri, word), meant, true)];
}

async function findingFixes(document: vscode.TextDocument, problem: Problem): Promise<vscode.CodeAction[]> {
  const { place, finding } = problem;
  if (!finding) return [];
  const { rewriteLine, silenceLine } = await import('../../script/fixes');
  const { fixSourceLine } = await import('../../project/source-fixes');
  const { getRom } = await import('../../display/rom');
  const language = document.languageId === 'python' ? 'python' : 'c';
  const action = (line: number, rewrite: (text: string) => Rewrite | undefined, isPreferred: boolean) => {
    const old = line <= document.lineCount ? document.lineAt(line - 1) : undefined;
    const rewritten = old && rewrite(old.text);
    if (!old || !rewritten) return [];
    const title = rewritten.title + (line === place.line ? '' : ` at line ${line}`);
    const at = new vscode.Location(document.uri, old.range);
    return [quickFix(title, problem, at, rewritten.lines.join('\n'), isPreferred)];
  };
  const { fix, fixPlace, rule, rom } = finding;
  return [
    ...(fix && fixPlace?.file === place.file && isScript(document)
      ? action(fixPlace.line, (text) => rewriteLine(text, fix), true)
      : []),
    ...(isScript(document)
      ? []
      : action(place.line, (text) => fixSourceLine(text, language, rule, getRom(rom)), true)),
    ...(document.uri.scheme === LISTING_SCHEME
      ? []
      : action(place.line, (text) => silenceLine(text, rule, language === 'python' ? '#' : '//'), false)),
  ];
}
