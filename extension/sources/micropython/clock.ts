import type { Board } from '../../board/board';

/** A line or a call to the board counts as this many positions, and a microsecond of sleep as one. */
export const STEP = 1000;

/** Simulated time, in whole microseconds. A position measures work, so that a sleeping program needs few checkpoints. */
export class PythonClock {
  readonly state = { timeUs: 0, position: 0, wakeUs: Infinity };
  /** Where the present advance should end. */
  readonly limit = { position: Infinity, timeUs: Infinity };
  isStill = false;

  constructor(private readonly board: Board) {}

  get isAtLimit(): boolean {
    const { state, limit } = this;
    return state.position >= limit.position || state.timeUs >= limit.timeUs;
  }

  /** One step, which nothing can cut short. */
  spend(us: number): void {
    if (this.isStill) return;
    this.state.position += STEP;
    this.passTo(this.state.timeUs + us);
  }

  /** Goes on at least a microsecond, and no further than a limit or the board's next event. */
  idleTowards(timeUs: number): void {
    const { state, limit } = this;
    const endUs = Math.min(timeUs, limit.timeUs, state.wakeUs);
    const us = Math.max(1, Math.min(endUs - state.timeUs, limit.position - state.position));
    state.position += us;
    this.passTo(state.timeUs + us);
  }

  passTo(timeUs: number): void {
    const { state } = this;
    while (state.wakeUs <= timeUs) {
      state.timeUs = Math.max(state.timeUs, state.wakeUs);
      state.wakeUs = Infinity;
      this.board.wake();
    }
    state.timeUs = timeUs;
  }
}
