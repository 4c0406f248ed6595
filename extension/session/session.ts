import type { Findings } from '../checks/findings';
import { NO_ORIGIN } from '../checks/origins';
import type { Display } from '../display/display';
import { InputError } from '../display/input-error';
import { Breakpoints } from './breakpoints';
import type { Source } from './source';

export type Move = 'continue' | 'over' | 'in' | 'out';

/** A move, with the call depth that it began at. */
export interface Goal {
  move: Move;
  depth: number;
}

export interface Stop {
  reason: 'entry' | 'step' | 'pause' | 'breakpoint' | 'failure' | 'end';
  breakpointIds?: number[];
  error?: InputError;
}

/** How far one call of `run` may go before it gives way. */
export interface Slice {
  /** Simulated time. */
  untilNs: number;
  /** Asked now and then. */
  isOver(): boolean;
}

export const STEPS_BETWEEN_ASKING = 32;

/** One run of one program on one display. It knows nothing of the wall clock, the editor or the debug protocol. */
export class Session {
  readonly breakpoints = new Breakpoints(this);

  constructor(
    readonly program: string,
    readonly display: Display,
    readonly findings: Findings,
    readonly source: Source,
    readonly log: (text: string) => void,
  ) {}

  goal(move: Move): Goal {
    return { move, depth: this.source.depth };
  }

  /** Runs to the goal, a breakpoint or the end. Returns nothing when the slice runs out first. */
  run(goal: Goal, slice: Slice): Stop | undefined {
    const { source, display } = this;
    for (let steps = 1; !source.ended; steps++) {
      if (display.state.timeNs > slice.untilNs || (steps % STEPS_BETWEEN_ASKING === 0 && slice.isOver()))
        return undefined;
      try {
        source.advance();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { reason: 'failure', error };
      }
      const stop = this.breakpoints.check() ?? (this.reached(goal) ? { reason: 'step' } : undefined);
      if (stop) return stop;
    }
    return { reason: 'end' };
  }

  /** Changes the paused state from outside the program. */
  edit<T>(change: () => T): T {
    this.display.origin = NO_ORIGIN;
    return change();
  }

  private reached({ move, depth }: Goal): boolean {
    if (move === 'continue') return false;
    const { boundary } = this.source;
    if (move === 'in') return boundary !== 'none';
    return boundary === 'line' && this.source.depth <= (move === 'over' ? depth : depth - 1);
  }
}
