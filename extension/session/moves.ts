// The ways in which a run moves, and why it stops.
import type { Finding } from '../checks/findings';
import type { InputError } from '../common/input-error';

/** `transfer` goes to the next transfer on the bus; `back` is `over` in reverse; `reverse` is `continue` in reverse. */
export type Move = 'continue' | 'over' | 'in' | 'out' | 'transfer' | 'back' | 'reverse';

/** A move, and where it began. */
export interface Goal {
  move: Move;
  transfers: number;
  endsHere: () => boolean;
  /** Going backwards: the latest position that is still to be searched. */
  searchEnd: number;
}

export interface Stop {
  reason:
    | 'entry'
    | 'step'
    | 'pause'
    | 'goto'
    | 'breakpoint'
    | 'data breakpoint'
    | 'function breakpoint'
    | 'finding'
    | 'failure'
    | 'end';
  text?: string;
  breakpointIds?: number[];
  finding?: Finding;
  error?: InputError;
  /** A new build has come to the lines that the old one stood at, wherever the edit has moved them. */
  keepsPlace?: boolean;
}
