import * as vscode from 'vscode';
import { DEFAULT_MODULE, findModule } from '../display/catalogue';
import type { HostMessage, Preferences, ViewMessage } from '../protocol';
import { drawOnSlot, glyphsInSlots } from '../session/cgram';
import { idleView } from '../session/view';
import { exportGlyphs } from './glyphs/export';
import type { Runs } from './runs';
import { isViewMessage } from './view-messages';
import { loadPage } from './webview-page';

const VIEW_TYPE = 'hd44780.display';
const STORAGE_KEY = 'preferences';

/** The one display panel of a window. It holds no state of its own, so it can be closed at any time. */
export class DisplayPanel implements vscode.Disposable {
  preferences: Preferences;
  private panel?: vscode.WebviewPanel;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly runs: Runs,
  ) {
    // A picked module overrides every program, which would be a puzzle after a restart of the editor.
    this.preferences = {
      contrastV: null,
      smear: false,
      ...context.globalState.get<Partial<Preferences>>(STORAGE_KEY),
      module: null,
    };
    this.subscriptions = vscode.Disposable.from(
      runs.onDidChange(() => this.sendState()),
      vscode.commands.registerCommand('hd44780.showDisplay', () => this.open()),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => {
          if (this.panel) panel.dispose();
          else this.adopt(panel);
          return Promise.resolve();
        },
      }),
    );
  }

  /** Shows the panel beside the code, and leaves the focus where it is. */
  open(): void {
    if (!this.panel)
      this.adopt(
        vscode.window.createWebviewPanel(VIEW_TYPE, 'LCD', {
          viewColumn: vscode.ViewColumn.Beside,
          preserveFocus: true,
        }),
      );
    else if (!this.panel.visible) this.panel.reveal(vscode.ViewColumn.Beside, true);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    panel.onDidDispose(() => (this.panel = undefined));
    panel.onDidChangeViewState(() => this.sendState());
    panel.webview.onDidReceiveMessage((message: unknown) => isViewMessage(message) && this.receive(message));
    loadPage(panel.webview, this.context.extensionUri, {
      element: 'lcd-panel',
      title: 'LCD',
    });
  }

  private receive(message: ViewMessage): void {
    const run = this.runs.current;
    switch (message.type) {
      case 'ready':
        this.send({ type: 'preferences', preferences: this.preferences });
        this.sendState();
        break;
      case 'setPreferences':
        this.setPreferences(message.preferences);
        break;
      case 'drawCgram':
        if (run?.player.status === 'paused') {
          for (const { slot, rows } of message.changes)
            drawOnSlot(run.player.session, message.controller, slot, rows);
          run.player.announceEdit();
        }
        break;
      case 'exportCgram':
        if (run) void exportGlyphs(glyphsInSlots(run.player.session, message.controller, message.slots));
        break;
    }
  }

  private setPreferences({ module, contrastV, smear }: Preferences): void {
    const moduleChanged = module !== this.preferences.module;
    this.preferences = { module, contrastV, smear };
    void this.context.globalState.update(STORAGE_KEY, { contrastV, smear });
    if (!moduleChanged) return;
    const run = this.runs.current;
    if (run && run.player.status !== 'ended')
      run.debugSession.customRequest('restart').then(undefined, () => undefined);
    else this.runs.show(undefined);
  }

  private sendState(): void {
    if (!this.panel?.visible) return;
    this.send({
      type: 'state',
      state: this.runs.current?.view.state ?? idleView(findModule(this.preferences.module ?? DEFAULT_MODULE)),
    });
  }

  private send(message: HostMessage): void {
    void this.panel?.webview.postMessage(message);
  }
}
