// Bounds a trial run by the work that is simulated, so that it ends at the same place on every machine.
import type { Board } from '../../board/board';
import type { Device } from '../../board/device';

/** A program that moves a pin flat out is slow to run, and has long since shown its display if it has one. */
const MOST_MOVES = 500_000;
/** A trial looks past the end of the run only while that is cheap. */
const MOST_MOVES_PAST_END = 100_000;
/** A program that reads this often and moves no pin waits for an input. The time-out of `pulseIn` takes a million reads. */
const MOST_WAITING_READS = 1_500_000;
/** A timer may move its pin very fast while the program is still waiting for the module's power. */
const WEIGHT_OF_A_UNITS_MOVE = 0.25;

export interface TrialLimits {
  /** When the run that is shown will end, if that is known. */
  untilNs?: number;
  /** Whether the processor of the latest trial has been busy for so long that the user is kept waiting. */
  hasWorkedLong?: () => boolean;
}

export class TrialBudget implements Device {
  readonly lines: readonly number[];
  private moves = 0;
  private readsSinceMove = 0;

  constructor(
    private readonly board: Board,
    private readonly limits: TrialLimits,
  ) {
    this.lines = board.pinout.lines;
    board.attach(this);
  }

  get isSpent(): boolean {
    return this.shareSpent >= 1 || (this.isPastEnd && this.limits.hasWorkedLong?.() === true);
  }

  get isPastEnd(): boolean {
    return this.board.timeNs > (this.limits.untilNs ?? Infinity);
  }

  /** How far a trial has come that lasts until this time at most, from 0 to 1. */
  progress(endNs: number): number {
    return Math.min(1, Math.max(this.board.timeNs / endNs, this.shareSpent));
  }

  update([line]: readonly number[]): void {
    const isByProgram = this.board.isPortPin(line);
    this.moves += isByProgram ? 1 : WEIGHT_OF_A_UNITS_MOVE;
    if (isByProgram) this.readsSinceMove = 0;
  }

  beforeRead(): void {
    this.readsSinceMove++;
  }

  /** A backpack's traffic moves no pin. */
  i2cCalled(): void {
    this.readsSinceMove = 0;
  }

  private get shareSpent(): number {
    const moves = this.moves / (this.isPastEnd ? MOST_MOVES_PAST_END : MOST_MOVES);
    return Math.max(moves, this.readsSinceMove / MOST_WAITING_READS);
  }
}
