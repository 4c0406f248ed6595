// The time base of a timer. It is brought up to date when it is looked at, so a timer that nobody hears costs nothing.
import type { System } from '../../system';

/** Times are not exact in floating point, and a tick that is due must count. */
const ROUNDING_NS = 1e-3;

export interface CounterListener {
  /** The counter is about to go on by so many ticks. */
  passing(ticks: number): void;
  /** The counter has wrapped so many times. The listener may load new settings, or stop the counter. */
  wrapped(times: number): void;
}

/** A phase counts up from 0 through one period, whichever way the counter goes. */
export class Stm32Counter {
  readonly state;

  constructor(
    private readonly system: System,
    private readonly largest: number,
    private readonly listener: CounterListener,
  ) {
    /** `tickNs` is Infinity while the counter is stopped. A centre-aligned counter reverses at each wrap. */
    this.state = system.keepUntilReset({
      phase: 0,
      atNs: 0,
      tickNs: Infinity,
      top: largest,
      isDown: false,
      isCentred: false,
    });
  }

  get period(): number {
    return this.state.top + (this.state.isCentred ? 0 : 1);
  }

  get count(): number {
    return this.mirrored(this.state.phase);
  }

  set count(count: number) {
    this.state.phase = Math.max(0, this.mirrored(count));
  }

  /** Converts a count to its phase, or a phase to its count. */
  mirrored(value: number): number {
    return this.state.isDown ? this.state.top - value : value;
  }

  /** A counter that is beyond its top runs on to the end of its range. */
  get ticksToWrap(): number {
    const { phase } = this.state;
    return (phase < this.period ? this.period : this.largest + 1) - phase;
  }

  ticksTo(phase: number): number {
    if (phase < 0 || phase >= this.period) return Infinity;
    return phase > this.state.phase ? phase - this.state.phase : this.ticksToWrap + phase;
  }

  timeAfter(ticks: number): number {
    return this.state.atNs + ticks * this.state.tickNs;
  }

  setTick(tickNs: number): void {
    if (this.state.tickNs === Infinity) this.state.atNs = this.system.timeNs;
    this.state.tickNs = tickNs;
  }

  catchUp(): void {
    const { state } = this;
    // New settings are loaded at the first wrap. After it, all periods are alike.
    for (let isFirst = true; ; isFirst = false) {
      const due = Math.floor((this.system.timeNs + ROUNDING_NS - state.atNs) / state.tickNs);
      if (due <= 0) return;
      const ticks = isFirst ? Math.min(due, this.ticksToWrap) : due;
      state.atNs = this.timeAfter(ticks);
      this.advance(ticks);
    }
  }

  advance(ticks: number): void {
    const { state, period } = this;
    const beyond = ticks - this.ticksToWrap;
    this.listener.passing(ticks);
    state.phase = beyond < 0 ? state.phase + ticks : beyond % period;
    if (beyond < 0) return;
    const times = 1 + Math.floor(beyond / period);
    if (state.isCentred && times % 2 === 1) state.isDown = !state.isDown;
    this.listener.wrapped(times);
  }

  /** Changes the top or the direction, and keeps the count. */
  reshape(shape: Partial<Pick<Stm32Counter['state'], 'top' | 'isDown' | 'isCentred'>>): void {
    const { count } = this;
    Object.assign(this.state, shape);
    this.count = count;
  }
}
