import * as vscode from 'vscode';
import type { Player } from '../session/player';
import { RunView } from '../session/view';

export interface Run {
  debugSession: vscode.DebugSession;
  player: Player;
  view: RunView;
}

/** The runs of this window. The current one is the active debug session's, or else the last to have been so. */
export class Runs implements vscode.Disposable {
  current?: Run;
  private readonly live = new Map<string, Run>();
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;

  private readonly subscriptions = vscode.Disposable.from(
    this.changes,
    vscode.debug.onDidChangeActiveDebugSession((session) => {
      const run = session && this.live.get(session.id);
      if (run) this.show(run);
    }),
    vscode.debug.onDidTerminateDebugSession(({ id }) => this.live.delete(id)),
  );

  add(debugSession: vscode.DebugSession, player: Player): void {
    const run = { debugSession, player, view: new RunView(player) };
    player.listeners.add({ changed: () => run === this.current && this.changes.fire() });
    this.live.set(debugSession.id, run);
    this.show(run);
  }

  show(run: Run | undefined): void {
    this.current = run;
    this.changes.fire();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
