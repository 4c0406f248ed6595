import * as vscode from 'vscode';
import type { ViewState } from '../protocol';
import type { BusView } from '../views/bus-view';
import type { InputPacer } from '../views/input-pacer';
import type { Player } from '../session/player';

/** Something for the panel to show: a debug session's run, or the preview of a script. */
export interface Run {
  debugSession?: vscode.DebugSession;
  player: Player;
  bus: BusView;
  pacer: InputPacer;
  view: () => ViewState;
}

export const isLive = (run: Run | undefined) =>
  run?.debugSession !== undefined && run.player.status !== 'ended';

/** A refusal is ignored, since the session may have ended meanwhile. */
export function restart(run: Run | undefined): void {
  run?.debugSession?.customRequest('restart').then(undefined, () => undefined);
}

/** The runs of this window. The current one is the last to have been started, focused or worked. */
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
    this.followWhenWorked(run);
    this.starts.fire(run);
    this.show(run);
  }

  show(run: Run | undefined): void {
    this.current = run;
    this.changes.fire(run);
  }

  refresh(run: Run): void {
    this.changes.fire(run);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** A second session takes the panel but not VS Code's focus, so F5 and F10 still go to the first. */
  private followWhenWorked(run: Run): void {
    const { player } = run;
    let { status } = player;
    const follow = () => {
      status = player.status;
      if (run !== this.current && run === this.live.get(vscode.debug.activeDebugSession?.id ?? ''))
        this.show(run);
    };
    player.listeners.add({
      stopped: follow,
      edited: follow,
      changed: () => status !== player.status && follow(),
    });
  }
}
