import * as vscode from 'vscode';
import type { ViewState } from '../protocol';
import { BusView } from '../session/bus-view';
import type { Player } from '../session/player';
import { RunView } from '../session/view';

/** Something for the panel to show: a debug session's run, or the preview of a script. */
export interface Run {
  debugSession?: vscode.DebugSession;
  player: Player;
  bus: BusView;
  view: () => ViewState;
}

export const isLive = (run: Run | undefined) =>
  run?.debugSession !== undefined && run.player.status !== 'ended';

/** The runs of this window. The current one is the active debug session's, or else the last to have been shown. */
export class Runs implements vscode.Disposable {
  current?: Run;
  readonly live = new Map<string, Run>();
  private readonly changes = new vscode.EventEmitter<Run | undefined>();
  private readonly starts = new vscode.EventEmitter<Run>();
  /** A run has moved, or another has become the current one. */
  readonly onDidChange = this.changes.event;
  readonly onDidStart = this.starts.event;

  private readonly subscriptions = vscode.Disposable.from(
    this.changes,
    this.starts,
    vscode.debug.onDidChangeActiveDebugSession((session) => {
      const run = session && this.live.get(session.id);
      if (run) this.show(run);
    }),
    vscode.debug.onDidTerminateDebugSession(({ id }) => this.live.delete(id)),
  );

  create(player: Player, adjust: () => Partial<ViewState> = () => ({})): Run {
    const view = new RunView(player);
    const run = { player, bus: new BusView(player.session), view: () => ({ ...view.state, ...adjust() }) };
    player.listeners.add({ changed: () => this.changes.fire(run) });
    return run;
  }

  start(debugSession: vscode.DebugSession, player: Player): void {
    const run = Object.assign(this.create(player), { debugSession });
    this.live.set(debugSession.id, run);
    this.starts.fire(run);
    this.show(run);
  }

  show(run: Run | undefined): void {
    this.current = run;
    this.changes.fire(run);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
