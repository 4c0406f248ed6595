import * as vscode from 'vscode';
import { debounce } from '../debounce';
import { isScript, type Scripts } from '../scripts';
import type { Problem } from './problem';
import type { ProblemList } from './problem-list';

/** Underlines the faults of the open scripts as they are typed. */
export function registerScriptProblems(list: ProblemList, scripts: Scripts): vscode.Disposable {
  const refresh = debounce(150, async () => {
    const found = await Promise.all(
      vscode.workspace.textDocuments.filter(isScript).map((document) => scripts.problemsIn(document)),
    );
    const problems = found.flat().map(({ at, message, suggestion }): Problem => ({
      place: at,
      message,
      severity: 'error',
      source: 'lcd',
      suggestion,
    }));
    list.add({ kind: 'syntax', subject: '', problems });
  });
  refresh.request();
  return vscode.Disposable.from(refresh, scripts.onDidChange(refresh.request));
}
