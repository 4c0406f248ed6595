import * as vscode from 'vscode';
import { describeError } from '../common/input-error';
import type { IsEarlierOutput, WritableDisk } from '../common/output-file';
import { extensionOf } from '../common/paths';
import { pathOf, workspaceFiles } from './workspace-files';

let disk: WritableDisk | undefined;

/** The desktop extension calls this, since only it has a disk. */
export function useWritableDisk(writable: WritableDisk): void {
  disk = writable;
}

/** Another file system than the disk keeps its files whole in its own way. */
export async function writeFile(uri: vscode.Uri, content: Uint8Array): Promise<void> {
  if (!disk || uri.scheme !== 'file') return vscode.workspace.fs.writeFile(uri, content);
  await vscode.workspace.fs.createDirectory(vscode.Uri.joinPath(uri, '..'));
  await (await import('../common/output-file')).replaceFile(uri.fsPath, content, disk);
}

/** Asks where to save, makes the content, and reports any failure. Resolves to the file, once it is written. */
export async function saveFile(
  suggestedName: string,
  content: (uri: vscode.Uri) => Uint8Array | Promise<Uint8Array>,
  {
    folder = vscode.workspace.workspaceFolders?.at(0)?.uri,
    isEarlier,
  }: { folder?: vscode.Uri; isEarlier?: IsEarlierOutput } = {},
): Promise<vscode.Uri | undefined> {
  const extension = extensionOf(suggestedName);
  const uri = await vscode.window.showSaveDialog({
    defaultUri: folder && vscode.Uri.joinPath(folder, suggestedName),
    filters: { [extension.toUpperCase()]: [extension] },
  });
  if (!uri) return undefined;
  try {
    await (await import('../common/output-file')).checkReplaceable(pathOf(uri), workspaceFiles, isEarlier);
    await writeFile(uri, await content(uri));
    return uri;
  } catch (error) {
    const reason = error instanceof vscode.FileSystemError ? error.message : describeError(error);
    void vscode.window.showErrorMessage(`Could not save ${suggestedName}: ${reason}`);
    return undefined;
  }
}
