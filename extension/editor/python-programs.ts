import * as vscode from 'vscode';

const BOARD_IMPORT =
  /^[ \t]*(?:from[ \t]+|import[ \t]+(?:[\w.]+[ \t]*,[ \t]*)*)(?:u?machine|board|busio|digitalio|rp2|utime)\b/m;
/** Only the start of a file is searched, since imports come first. */
const OPENING = new vscode.Range(0, 0, 200, 0);

/** Lists the open Python files that are for a board, so that only those get the run button. */
export function registerPythonPrograms(): vscode.Disposable {
  let listed = '';
  const list = () => {
    const programs = vscode.workspace.textDocuments
      .filter((document) => document.languageId === 'python' && BOARD_IMPORT.test(document.getText(OPENING)))
      // VS Code's `resourcePath` is the URI's path or the file system's, depending on where the file is.
      .flatMap(({ uri }) => [uri.path, uri.fsPath]);
    if (programs.join() === listed) return;
    listed = programs.join();
    void vscode.commands.executeCommand('setContext', 'hd44780.pythonPrograms', programs);
  };
  const listIfPython = ({ languageId }: vscode.TextDocument) => languageId === 'python' && list();
  list();
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(listIfPython),
    vscode.workspace.onDidSaveTextDocument(listIfPython),
  );
}
