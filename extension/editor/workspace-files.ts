import * as vscode from 'vscode';
import { pathKey } from '../display/paths';
import { fileOfBytes, type Files, unreadable } from '../session/files';

/** The name that the debug protocol uses: a path for a file on disk, and otherwise the whole URI. */
export const pathOf = (uri: vscode.Uri) => (uri.scheme === 'file' ? uri.fsPath : uri.toString(true));

export function uriOf(path: string): vscode.Uri {
  // One letter before the colon is a Windows drive.
  const parts = /^([A-Za-z][\w+.-]+):(?:\/\/([^/]*))?(.*)$/.exec(path);
  return parts
    ? vscode.Uri.from({ scheme: parts[1], authority: parts[2], path: parts[3] })
    : vscode.Uri.file(path);
}

/** Reads a script as the user sees it, unsaved changes included. */
export const workspaceFiles: Files = {
  async open(path) {
    const key = pathKey(path);
    const document = vscode.workspace.textDocuments.find(
      ({ uri, languageId }) => languageId === 'lcd' && pathKey(pathOf(uri)) === key,
    );
    if (document) return fileOfBytes(new TextEncoder().encode(document.getText()));
    try {
      return fileOfBytes(await vscode.workspace.fs.readFile(uriOf(path)));
    } catch (error) {
      throw unreadable(path, error);
    }
  },
};
