import * as vscode from 'vscode';
import { isUri, joinPath, pathKey } from '../common/paths';
import { fileOfBytes, type Files, unreadable } from '../common/files';
import type { Folders } from '../project/computer';

/** The name that the debug protocol uses: a path for a file on disk, and otherwise the whole URI. */
export const pathOf = (uri: vscode.Uri) => (uri.scheme === 'file' ? uri.fsPath : uri.toString());

export const uriOf = (path: string) => (isUri(path) ? vscode.Uri.parse(path) : vscode.Uri.file(path));

/** A path from launch.json. In a virtual workspace, `${file}` and its like come without their scheme. */
export function pathInFolder(folder: vscode.Uri, path: string): string {
  const slashed = path.replaceAll('\\', '/');
  const lostItsScheme = folder.scheme !== 'file' && slashed.startsWith(folder.path);
  return joinPath(pathOf(folder), lostItsScheme ? folder.with({ path: slashed }).toString() : path);
}

export const workspaceFolders: Folders = {
  list: async (path) =>
    (await vscode.workspace.fs.readDirectory(uriOf(path)).then(undefined, () => [])).map(([name]) => name),
  modifiedMs: async (path) =>
    (await vscode.workspace.fs.stat(uriOf(path)).then(undefined, () => undefined))?.mtime,
};

let disk: Files | undefined;

/** The desktop extension calls this, since only it has a disk. */
export function useDisk(files: Files): void {
  disk = files;
}

/** Reads a script as the user sees it, unsaved changes included. */
export const workspaceFiles: Files = {
  realPath: async (path) => (await disk?.realPath?.(path)) ?? path,
  async open(path) {
    const key = pathKey(path);
    const document = vscode.workspace.textDocuments.find(
      ({ uri, languageId }) => languageId === 'lcd' && pathKey(pathOf(uri)) === key,
    );
    if (document) return fileOfBytes(new TextEncoder().encode(document.getText()));
    // A capture can be larger than memory, and only the disk itself can be read piece by piece.
    if (disk && uriOf(path).scheme === 'file') return disk.open(path);
    try {
      return fileOfBytes(await vscode.workspace.fs.readFile(uriOf(path)));
    } catch (error) {
      throw unreadable(path, error);
    }
  },
};
