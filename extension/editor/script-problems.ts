import * as vscode from 'vscode';
import { debounce } from './debounce';
import { isScript, rangeOf, type Scripts } from './scripts';

/** Underlines a script's faults as it is typed. */
export function registerScriptProblems(scripts: Scripts): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection('lcd');
  const problemsOf = async (document: vscode.TextDocument): Promise<[vscode.Uri, vscode.Diagnostic[]]> => {
    const problems = await scripts.problemsIn(document);
    return [
      document.uri,
      problems.map(({ at, message }) =>
        Object.assign(new vscode.Diagnostic(rangeOf(at), message), { source: 'lcd' }),
      ),
    ];
  };
  const refresh = debounce(150, async () => {
    const entries = await Promise.all(vscode.workspace.textDocuments.filter(isScript).map(problemsOf));
    collection.clear();
    collection.set(entries);
  });
  refresh.request();
  return vscode.Disposable.from(collection, refresh, scripts.onDidChange(refresh.request));
}
