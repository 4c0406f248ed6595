import { baseName } from '../common/paths';
import type { PhaseView } from '../protocol';
import type { RunState } from '../session/run-state';

/** The panel has room for a few lines, which a folder's whole path would fill. */
const shortened = (problem: string) =>
  problem.replace(/^(?:[A-Za-z][\w+.-]*:)?[\\/].*?(?=:\d+:)/gm, (path) => baseName(path));

/** The state of a debug session's run, for the panel. */
export const phaseView = ({ activity, load, percent, problem }: RunState): PhaseView => ({
  phase: load ?? activity,
  percent,
  // A replay follows a good build, so the failure of an earlier one is no longer news.
  problem: load === 'replaying' ? '' : shortened(problem),
});
