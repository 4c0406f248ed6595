import * as vscode from 'vscode';
import type { MemoryPlace } from '../protocol';
import type { Run, Runs } from './runs';

/** The client numbers its own breakpoints from 1. */
const PANEL_BREAKPOINT_ID = 0;

/** Data breakpoints set from a cell's context menu. VS Code lets no extension add to its own list, so the panel marks them. */
export class CellBreakpoints implements vscode.Disposable {
  private readonly byId = new Map<string, MemoryPlace>();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly runs: Runs) {
    this.subscriptions = vscode.Disposable.from(
      runs.onDidStart((run) => this.applyTo(run)),
      vscode.commands.registerCommand('hd44780.breakOnWrite', (cell: unknown) => this.set(cell, true)),
      vscode.commands.registerCommand('hd44780.removeBreakOnWrite', (cell: unknown) => this.set(cell, false)),
    );
  }

  get places(): MemoryPlace[] {
    return [...this.byId.values()];
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async set(cell: unknown, watched: boolean): Promise<void> {
    const { dataIdOf } = await import('../session/watchpoints');
    const { isMemoryPlace } = await import('./view-messages');
    if (!isMemoryPlace(cell)) return;
    const { controller, memory, address } = cell;
    if (watched) this.byId.set(dataIdOf(cell), { controller, memory, address });
    else this.byId.delete(dataIdOf(cell));
    for (const run of this.runs.live.values()) this.applyTo(run);
    this.runs.show(this.runs.current);
  }

  private applyTo({ player, debugSession }: Run): void {
    if (debugSession?.configuration.noDebug === true) return;
    player.session.breakpoints.setData(
      'panel',
      Array.from(this.byId.keys(), (dataId) => ({ id: PANEL_BREAKPOINT_ID, dataId })),
    );
  }
}
