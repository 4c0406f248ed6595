import * as vscode from 'vscode';
import type { ViewState } from '../protocol';
import type { BusView } from '../session/bus-view';
import type { Player } from '../session/player';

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

  add(run: Run): void {
    run.player.listeners.add({ changed: () => this.changes.fire(run) });
  }

  start(run: Run & { debugSession: vscode.DebugSession }): void {
    this.add(run);
    this.live.set(run.debugSession.id, run);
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
