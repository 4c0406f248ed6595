// Building in the editor: where that is allowed, and with what.
import * as vscode from 'vscode';
import type { Computer } from '../project/computer';
import { workspaceFolders } from './workspace-files';

let desktop: (() => Promise<Computer>) | undefined;

/** The desktop extension calls this, since only it can start processes. */
export function useComputer(load: () => Promise<Computer>): void {
  desktop = load;
}

let assets: vscode.Uri | undefined;

export function useAssetsOf(extension: vscode.Uri): void {
  assets = vscode.Uri.joinPath(extension, 'dist');
}

export async function editorComputer(): Promise<Computer> {
  const computer = (await desktop?.()) ?? {
    platform: 'web',
    environment: {},
    isRunnable: () => Promise.resolve(false),
    absolute: (path: string) => path,
    tools: 'Nothing can be built in a browser.',
  };
  const folder = assets;
  return {
    ...computer,
    readAsset: folder && (async (name) => vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, name))),
    ...workspaceFolders,
    ...(!vscode.workspace.isTrusted && { tools: 'Nothing is built in a workspace that is not trusted.' }),
  };
}

/** A notification without a button is cut to one line, which would hide the cure. */
export async function askToBuild(warning: string): Promise<void> {
  if (await vscode.window.showWarningMessage(warning, 'Run Build Task'))
    await vscode.commands.executeCommand('workbench.action.tasks.build');
}
