import * as vscode from 'vscode';
import { baseName, pathKey } from '../common/paths';
import { askToBuild } from './building';
import { followsEdits, isSourceOf, isUsersBuild } from './run-sources';
import { isLive, restart, type Run, type Runs } from './runs';
import { pathOf } from './workspace-files';

/** If saving does not reload a run, the run keeps its old text. The user is told once, at the first stop after an edit. */
export function registerEditedSources(runs: Runs): vscode.Disposable {
  const edited = new WeakSet<Run>();
  return vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.length === 0) return;
    const path = pathOf(document.uri);
    for (const run of runs.live.values()) {
      if (followsEdits(run) && isSourceOf(run, path)) continue;
      const { listeners, session } = run.player;
      if (edited.has(run) || !session.facts.sourceFiles?.some((file) => pathKey(file) === pathKey(path)))
        continue;
      edited.add(run);
      const listener = {
        stopped() {
          listeners.delete(listener);
          if (isLive(run)) void warn(run, baseName(path));
        },
      };
      listeners.add(listener);
    }
  });
}

async function warn(run: Run, name: string): Promise<void> {
  const problem = `${name} has changed since this run started, so lines may not match.`;
  const then = followsEdits(run) ? 'and the run will follow' : 'then restart';
  if (isUsersBuild(run)) await askToBuild(`${problem} Build it again, ${then}.`);
  else if (await vscode.window.showWarningMessage(`${problem} Restart to run the new text.`, 'Restart'))
    restart(run);
}
