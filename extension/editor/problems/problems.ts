import * as vscode from 'vscode';
import type { Runs } from '../runs';
import type { Scripts } from '../scripts';
import { BuildProblems } from './build-problems';
import { ProblemList } from './problem-list';
import { registerQuickFixes } from './quick-fixes';
import { RunProblems } from './run-problems';
import { registerScriptProblems } from './script-problems';

/** The ways into the Problems view, for whatever builds or runs a program. */
export interface Problems extends vscode.Disposable {
  builds: BuildProblems;
  runs: RunProblems;
}

export function registerProblems(allRuns: Runs, scripts: Scripts): Problems {
  const list = new ProblemList();
  const builds = new BuildProblems(list);
  const runs = new RunProblems(list, allRuns);
  const all = vscode.Disposable.from(
    list,
    builds,
    runs,
    registerScriptProblems(list, scripts),
    registerQuickFixes(list),
  );
  return Object.assign(all, { builds, runs });
}
