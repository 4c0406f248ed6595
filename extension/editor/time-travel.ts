import * as vscode from 'vscode';
import type { SourceLine } from '../checks/origins';
import { TimeSlicer } from '../common/time-slicer';
import type { SeekTarget } from '../session/history';
import type { Moment } from '../session/moments';
import { isLive, type Run } from './runs';
import { uriOf } from './workspace-files';

/** The latest journey of each run. One that is still under way gives up when another begins. */
const journeys = new WeakMap<Run, object>();

/** Prepares in slices for going to a moment. Resolves to false if the run was sent elsewhere meanwhile. */
export async function approach(run: Run, target: SeekTarget): Promise<boolean> {
  const { player } = run;
  const journey = {};
  journeys.set(run, journey);
  const isWanted = () => journeys.get(run) === journey && run.player === player;
  const slicer = new TimeSlicer();
  for (const steps = player.session.approach(target); isWanted() && !steps.next().done;) await slicer.pause();
  return isWanted();
}

/** `settled` is false while a slider is still being dragged. */
export async function seek(run: Run, target: SeekTarget, settled = true): Promise<void> {
  if (!(await approach(run, target))) return;
  const { session } = run.player;
  const position = session.history.visit(() => {
    session.seek(target);
    return session.source.position;
  });
  run.player.seek(position, settled);
}

/** Takes a run to a moment and shows its line, or says why there is none. */
export async function goTo(run: Run, moment: Moment | undefined, otherwise: string): Promise<void> {
  if (!moment) {
    vscode.window.setStatusBarMessage(otherwise, 4000);
    return;
  }
  if (moment.position !== undefined) await seek(run, moment.position);
  // In a debug session, VS Code itself shows the line that the run has stopped at.
  if (moment.place && !(isLive(run) && moment.position !== undefined)) await reveal(moment.place);
}

export async function reveal({ file, line }: SourceLine): Promise<void> {
  const uri = uriOf(file);
  const viewColumn =
    vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString())
      ?.viewColumn ?? vscode.ViewColumn.One;
  try {
    await vscode.window.showTextDocument(uri, {
      viewColumn,
      preserveFocus: true,
      selection: new vscode.Range(line - 1, 0, line - 1, 0),
    });
  } catch {
    vscode.window.setStatusBarMessage(`Line ${line} of ${file}, which cannot be opened`, 4000);
  }
}
