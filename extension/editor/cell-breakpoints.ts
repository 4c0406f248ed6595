import * as vscode from 'vscode';
import { folderOf, relativePath } from '../common/paths';
import type { MemoryPlace } from '../protocol';
import { cellBreakpointName, dataIdOf, holdsIn, parseCellBreakpoint, parseDataId } from '../session/data-ids';
import { namesOfProgram, programRunBy } from '../session/program-run';
import type { Runs } from './runs';
import { pathOf, uriOf } from './workspace-files';
import { registerCommand } from './failures';

/** Break on write, from a cell's context menu. VS Code keeps the breakpoints in its list, and the adapter binds them. */
export class CellBreakpoints implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly runs: Runs) {
    this.subscriptions = vscode.Disposable.from(
      vscode.debug.onDidChangeBreakpoints(() => runs.current && runs.refresh(runs.current)),
      registerCommand('hd44780.breakOnWrite', (cell: unknown) => this.set(cell, true)),
      registerCommand('hd44780.removeBreakOnWrite', (cell: unknown) => this.set(cell, false)),
    );
  }

  get places(): MemoryPlace[] {
    return this.listed().flatMap(({ breakpoint, place }) => (breakpoint.enabled ? place : []));
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** The breakpoints on cells that hold in the program that the panel shows. */
  private listed(): { breakpoint: vscode.Breakpoint; place: MemoryPlace }[] {
    const session = this.runs.current?.player.session;
    if (!session) return [];
    return vscode.debug.breakpoints.flatMap((breakpoint) => {
      const cell =
        breakpoint instanceof vscode.FunctionBreakpoint && parseCellBreakpoint(breakpoint.functionName);
      const place =
        cell && holdsIn(cell, namesOfProgram(session)) && parseDataId(cell.dataId, session.display);
      return place && place.memory !== 'ac' ? { breakpoint, place } : [];
    });
  }

  private async set(cell: unknown, watched: boolean): Promise<void> {
    const { isMemoryPlace } = await import('./view-messages');
    const session = this.runs.current?.player.session;
    if (!session || !isMemoryPlace(cell)) return;
    const old = this.listed().flatMap(({ breakpoint, place }) =>
      dataIdOf(place) === dataIdOf(cell) ? breakpoint : [],
    );
    vscode.debug.removeBreakpoints(old);
    if (!watched) return;
    const name = cellBreakpointName(cell, shortPath(programRunBy(session)));
    // An extension cannot enable a breakpoint, so a disabled one is replaced by an enabled copy.
    const { condition, hitCondition } = old.at(0) ?? {};
    vscode.debug.addBreakpoints([new vscode.FunctionBreakpoint(name, true, condition, hitCondition)]);
  }
}

/** The path starts with the workspace's folder, so that a `main.py` there differs from one further down. */
function shortPath(program: string): string {
  const folder = vscode.workspace.getWorkspaceFolder(uriOf(program));
  return folder ? relativePath(folderOf(pathOf(folder.uri)), program) : program;
}
