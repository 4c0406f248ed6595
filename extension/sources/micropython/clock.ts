import { Clock } from '../../machine/clock';

/** A line or a call to the board counts as this many positions, and a microsecond of sleep as one. */
export const STEP = 1000;

/** A cycle of this clock is a microsecond. A position measures work, so that a sleeping program needs few checkpoints. */
export class PythonClock extends Clock {
  readonly state = this.keep({ position: 0 });
  /** Where the present advance should end. */
  readonly end = { position: Infinity, timeUs: Infinity };
  isStill = false;

  constructor() {
    super(1e6);
  }

  get timeUs(): number {
    return this.time.cycles;
  }

  get isAtEnd(): boolean {
    return this.state.position >= this.end.position || this.timeUs >= this.end.timeUs;
  }

  /** Takes one step, which nothing can cut short. */
  spend(us: number): void {
    if (this.isStill) return;
    this.state.position += STEP;
    this.passTo(this.timeUs + us);
  }

  /** Goes on at least a microsecond, and no further than the end of the advance or the next alarm. */
  idleTowards(timeUs: number): void {
    const { state, end } = this;
    const endUs = Math.min(timeUs, end.timeUs, this.schedule.deadline);
    const us = Math.max(1, Math.min(endUs - this.timeUs, end.position - state.position));
    state.position += us;
    this.passTo(this.timeUs + us);
  }

  /** Rings each alarm on the way at its own time. */
  passTo(timeUs: number): void {
    const { time, schedule } = this;
    while (schedule.deadline <= timeUs) {
      time.cycles = Math.max(time.cycles, schedule.deadline);
      this.ringAlarms();
    }
    time.cycles = timeUs;
  }
}
