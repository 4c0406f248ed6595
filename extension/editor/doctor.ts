// The page of "Check my set-up", and the button that leads to it.
import * as vscode from 'vscode';
import type { DoctorHostMessage, DoctorViewMessage } from '../protocol-doctor';
import { editorComputer } from './building';
import { loadPage } from './webview-page';
import { workspaceFiles } from './workspace-files';
import { guarded, registerCommand } from './failures';

const TITLE = 'LCD set-up';

export function registerDoctor(extensionUri: vscode.Uri): vscode.Disposable {
  let panel: vscode.WebviewPanel | undefined;

  async function check(): Promise<void> {
    const { examine } = await import('../project/doctor/examine');
    const report = await examine(await editorComputer(), workspaceFiles);
    await panel?.webview.postMessage({ type: 'report', report } satisfies DoctorHostMessage);
  }

  async function receive(message: DoctorViewMessage): Promise<void> {
    if (message.type === 'check') return check();
    await vscode.env.clipboard.writeText(message.command);
    vscode.window.setStatusBarMessage('Copied. Paste it into a terminal.', 5000);
  }

  async function show(): Promise<void> {
    if (panel) {
      panel.reveal();
      return check();
    }
    panel = vscode.window.createWebviewPanel('hd44780.doctor', TITLE, vscode.ViewColumn.Active);
    panel.onDidDispose(() => (panel = undefined));
    panel.webview.onDidReceiveMessage(guarded(receive));
    loadPage(panel.webview, extensionUri, { element: 'lcd-doctor', title: TITLE });
  }

  return vscode.Disposable.from(
    registerCommand('hd44780.checkSetup', show),
    vscode.workspace.onDidGrantWorkspaceTrust(() => panel && check()),
    { dispose: () => void panel?.dispose() },
  );
}
