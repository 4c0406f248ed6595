import * as vscode from 'vscode';
import { isSourceFile } from '../common/file-endings';
import { pathOf } from './workspace-files';

/** Lists the C and C++ files in view that belong to firmware, so that only those get the run button. */
export function registerFirmwareSources(): vscode.Disposable {
  const listed = new Set<string>();
  const check = async (uri: vscode.Uri) => {
    if (!isSourceFile(uri.path) || listed.has(uri.path)) return;
    const { isInFirmwareProject } = await import('./firmware-project');
    if (!(await isInFirmwareProject(pathOf(uri)))) return;
    // VS Code's `resourcePath` is the URI's path or the file system's, depending on where the file is.
    listed.add(uri.path).add(uri.fsPath);
    await vscode.commands.executeCommand('setContext', 'hd44780.firmwareSources', [...listed]);
  };
  const checkThoseInView = () => {
    for (const { document } of vscode.window.visibleTextEditors) check(document.uri).catch(() => undefined);
  };
  checkThoseInView();
  // A project's first build may have been made meanwhile.
  return vscode.window.onDidChangeActiveTextEditor(checkThoseInView);
}
