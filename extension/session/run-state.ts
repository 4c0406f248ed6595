// The states of a run, and what leads from one to the next. The player, live reload and the panel all follow this.
//
//   ready ──► running ◄──► paused | fault | past ──► ended      what the run on the glass is doing
//   (none) ──► building ──► replaying ──► a new run             the next run, which is made meanwhile
import type { SourceLine } from '../checks/origins';
import type { RunPhase, Load, RunStatus } from '../protocol';
import type { Move, Stop } from './moves';

/** The activity of the run at its latest moment. Going back in time does not change it, and a reload returns to it. */
export type Present =
  { activity: 'running' } | { activity: 'paused' | 'fault'; stop: Stop; line?: SourceLine };

export interface RunState {
  readonly activity: RunPhase;
  /** The move that is under way, or the last one. */
  readonly move: Move;
  readonly present: Present;
  readonly load?: Load;
  /** How far a replay has come, from 0 to 100. */
  readonly percent: number;
  /** Why the last load did not take over, or empty. */
  readonly problem: string;
  /** The user's last act was a save, so they may be typing, and a stop must not take their cursor. */
  readonly isQuiet: boolean;
}

interface RunPosition {
  isInPast: boolean;
  line?: SourceLine;
}

export type RunEvent =
  | { type: 'resumed'; move: Move }
  | ({ type: 'stopped'; stop: Stop } & RunPosition)
  /** An edit of the paused state, which in the past gives up the future. */
  | ({ type: 'edited' } & RunPosition)
  /** The user has stepped, paused, pressed a button or otherwise turned to the run. */
  | { type: 'worked' }
  | { type: 'loading'; load: Load; fraction?: number }
  /** A load has ended with no new run. One that was only given up has no problem. */
  | { type: 'notLoaded'; problem?: string }
  /** This run has taken the place of an older build's. */
  | { type: 'reloaded' };

export const READY: RunState = {
  activity: 'ready',
  move: 'continue',
  present: { activity: 'running' },
  percent: 0,
  problem: '',
  isQuiet: false,
};

export const isFault = ({ reason }: Stop) => reason === 'failure' || reason === 'finding';

export function nextState(state: RunState, event: RunEvent): RunState {
  if (state.activity === 'ended') return state;
  switch (event.type) {
    case 'resumed': {
      const present = event.move === 'continue' ? READY.present : state.present;
      return { ...state, activity: 'running', move: event.move, present };
    }
    case 'stopped':
      return afterStop(state, event.stop, event);
    case 'edited':
      return state.activity === 'past' ? afterStop(state, { reason: 'pause' }, event) : state;
    case 'worked':
      return { ...state, isQuiet: false };
    case 'loading':
      return { ...state, load: event.load, percent: Math.floor((event.fraction ?? 0) * 100) };
    case 'notLoaded':
      return { ...state, load: undefined, problem: event.problem ?? state.problem };
    case 'reloaded':
      return { ...state, isQuiet: true };
  }
}

function afterStop(state: RunState, stop: Stop, { isInPast, line }: RunPosition): RunState {
  if (stop.reason === 'end') return { ...READY, activity: 'ended' };
  if (isFault(stop)) return { ...state, activity: 'fault', present: { activity: 'fault', stop } };
  if (isInPast) return { ...state, activity: 'past' };
  // A finding's link, or the end of the slider, leads back to the fault that stopped the run.
  if (stop.reason === 'goto' && state.present.activity === 'fault') return { ...state, activity: 'fault' };
  return { ...state, activity: 'paused', present: { activity: 'paused', stop, line } };
}

/** Gives the status that the debug toolbar shows. */
export const statusOf = ({ activity }: RunState): RunStatus =>
  activity === 'running' || activity === 'ended' ? activity : 'paused';

/** Whether a move has to wait where it is. */
export const isHeld = ({ load }: RunState) => load === 'replaying' || load === 'restarting';

/** The state of a new build's run once it has been replayed to the old run's moment. */
export interface ReloadOutcome {
  present: Present;
  /** A line that failed on the way, or the finding that stopped the old run if it is still made. */
  fault?: Stop;
  isAtLine: boolean;
}

/** Decides whether the run that takes over from `old` moves, stops, or waits to be started. */
export function afterReload(
  old: RunState,
  { present, fault, isAtLine }: ReloadOutcome,
): Move | Stop | undefined {
  if (old.activity === 'ready') return undefined;
  if (fault) return fault;
  if (old.activity === 'running') return old.move;
  if (present.activity !== 'paused') return 'continue';
  return { reason: present.stop.reason === 'breakpoint' && isAtLine ? 'breakpoint' : 'pause' };
}
