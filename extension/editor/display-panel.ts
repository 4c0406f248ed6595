import * as vscode from 'vscode';
import type { Shot } from '../picture/scene';
import type { Choices, HostMessage, PictureAction, Preferences, ViewState } from '../protocol';
import { FrameSender } from '../views/frames';
import { CellBreakpoints } from './cell-breakpoints';
import { BLANK_DISPLAY_PAGE, showManualPage } from './manual';
import { pngOf, reportCopy, savePicture, stemOf } from './pictures';
import { restart, type Run, type Runs } from './runs';
import { programOf, type SetupChoices } from './setup-choices';
import { loadPage } from './webview-page';
import { guarded, registerCommand } from './failures';

const VIEW_TYPE = 'hd44780.display';
const STORAGE_KEY = 'preferences';

type PanelStates = typeof import('../views/panel-state');

/** A window has one display panel. The panel holds no state of its own, so it can be closed at any time. */
export class DisplayPanel implements vscode.Disposable {
  private preferences: Preferences;
  private panel?: vscode.WebviewPanel;
  /** This is loaded when the first panel speaks, so that activation stays quick. */
  private states?: PanelStates;
  private readonly frames = new FrameSender(
    () => this.currentState(),
    (frame) => this.send(frame),
  );
  private readonly cellBreakpoints: CellBreakpoints;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly runs: Runs,
    private readonly choices: SetupChoices,
  ) {
    this.preferences = {
      contrastV: null,
      smear: false,
      module: null,
      ...context.globalState.get<Partial<Preferences>>(STORAGE_KEY),
    };
    this.cellBreakpoints = new CellBreakpoints(runs);
    this.subscriptions = vscode.Disposable.from(
      this.cellBreakpoints,
      this.frames,
      choices.onDidChange(() => this.frames.stateChanged()),
      runs.onDidChange((run) => run === runs.current && this.frames.stateChanged()),
      registerCommand('hd44780.showDisplay', () => this.open()),
      registerCommand('hd44780.savePng', () => this.takePicture('png')),
      registerCommand('hd44780.saveSvg', () => this.takePicture('svg')),
      registerCommand('hd44780.copyPicture', () => this.takePicture('copy')),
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

  /** The glass as the user sees it now. The copy stays so while the run goes on. */
  async shot(): Promise<Shot> {
    const { shotOf } = await import('../views/film');
    const { idleDisplay } = await this.loadStates();
    const { module, contrastV } = this.preferences;
    const display = this.runs.current?.player.session.display ?? idleDisplay(module);
    return { ...structuredClone(shotOf(display)), contrastV: contrastV ?? undefined };
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    panel.iconPath = vscode.Uri.joinPath(this.context.extensionUri, 'media', 'lcd.svg');
    panel.onDidDispose(() => (this.panel = undefined));
    panel.onDidChangeViewState(() => this.frames.stateChanged());
    // Once a control has been worked, the next file would open over the glass. A user who unlocks it is left alone.
    const firstFocus = panel.onDidChangeViewState(() => {
      const { all } = vscode.window.tabGroups;
      const group = all.find(({ viewColumn }) => viewColumn === panel.viewColumn);
      if (!panel.active || all.length < 2 || group?.tabs.length !== 1) return;
      firstFocus.dispose();
      void vscode.commands.executeCommand('workbench.action.lockEditorGroup');
    });
    panel.webview.onDidReceiveMessage(guarded((message: unknown) => this.receive(message)));
    loadPage(panel.webview, this.context.extensionUri, {
      element: 'lcd-panel',
      title: 'LCD',
    });
  }

  private async receive(message: unknown): Promise<void> {
    const { isViewMessage } = await import('./view-messages');
    const { answer } = await import('./run-requests');
    await this.loadStates();
    if (!isViewMessage(message)) return;
    const run = this.runs.current;
    switch (message.type) {
      case 'ready':
        this.send({ type: 'preferences', preferences: this.preferences });
        this.frames.restart();
        break;
      case 'drawn':
        this.frames.drawn(message.serial);
        break;
      case 'picture':
        await this.takePicture(message.action);
        break;
      case 'pictureCopied':
        reportCopy(message.copied);
        break;
      case 'setPreferences':
        this.setPreferences(message.preferences);
        break;
      case 'explain':
        void vscode.commands.executeCommand('hd44780.explain', message.rule);
        break;
      case 'explainBlank':
        void showManualPage(this.context.extensionUri, BLANK_DISPLAY_PAGE);
        break;
      case 'restart':
        restart(run);
        break;
      case 'choose':
        this.send({ type: 'chosen', problem: run ? await this.choose(run, message.choices) : '' });
        break;
      default: {
        const reply = run && (await answer(run, message));
        if (reply) this.send(reply);
      }
    }
  }

  private async loadStates(): Promise<PanelStates> {
    if (this.states) return this.states;
    const { isModuleName } = await import('./view-messages');
    // Another release may have stored a module that this one does not know.
    if (!isModuleName(this.preferences.module)) this.preferences.module = null;
    return (this.states = await import('../views/panel-state'));
  }

  /** The module that was last chosen for a program is also the one to show while nothing runs. */
  private async choose(run: Run, choices: Choices): Promise<string> {
    const before = this.choices.of(programOf(run)).module;
    const problem = await this.choices.choose(run, choices);
    if (!problem && choices.module !== before) {
      const { isModuleName } = await import('./view-messages');
      this.setPreferences({
        ...this.preferences,
        module: isModuleName(choices.module) ? choices.module : null,
      });
      this.send({ type: 'preferences', preferences: this.preferences });
    }
    return problem;
  }

  private async takePicture(action: PictureAction): Promise<void> {
    const shot = await this.shot();
    const program = this.runs.current?.player.session.program;
    if (action !== 'copy') return savePicture(shot, action, program ? stemOf(program) : shot.module.name);
    const png = [...(await pngOf(shot))];
    this.open();
    this.panel?.reveal();
    this.send({ type: 'copyPicture', png });
  }

  private setPreferences({ contrastV, smear, module }: Preferences): void {
    this.preferences = { contrastV, smear, module };
    void this.context.globalState.update(STORAGE_KEY, this.preferences);
    this.frames.stateChanged();
  }

  private currentState(): ViewState | undefined {
    if (!this.panel?.visible || !this.states) return undefined;
    const run = this.runs.current;
    const state = run
      ? {
          ...run.view(),
          chosen: this.choices.of(programOf(run)),
        }
      : this.states.idleView(this.preferences.module);
    return { ...state, watched: this.cellBreakpoints.places };
  }

  private send(message: HostMessage): void {
    void this.panel?.webview.postMessage(message);
  }
}
