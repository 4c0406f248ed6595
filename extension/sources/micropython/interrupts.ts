// Timers, pins, other threads and the watchdog, which can end a sleep or interrupt between two lines.
import type { HostCall, Services } from './calls';
import type { PythonClock } from './clock';
import type { Hardware } from './hardware';
import type { Threads } from './threads';

export class PythonInterrupts {
  readonly state;
  /** Interrupts are held off while the debugger runs Python of its own. */
  isHeld = false;

  constructor(
    private readonly clock: PythonClock,
    private readonly hardware: Hardware,
    private readonly threads: Threads,
  ) {
    this.state = clock.keepUntilReset({
      /** Python's function that calls the handlers. */
      dispatcher: 0,
      alarmUs: Infinity,
      /** Interrupts are also masked while a handler runs. */
      isMasked: false,
      /** Zero when the program has asked for a reset. */
      watchdogUs: Infinity,
    });
  }

  get isDue(): boolean {
    const { state } = this;
    const isWaiting = this.clock.timeUs >= state.alarmUs || this.hardware.state.interrupts.length > 0;
    return isWaiting && !state.isMasked && !this.isHeld;
  }

  get isResetDue(): boolean {
    return this.clock.timeUs >= this.state.watchdogUs;
  }

  readonly services: Services = {
    sleep: (call) => this.sleep(call),
    delay: (call) => (this.clock.passTo(this.after(call.integer(0))), 0),
    dispatcher: (call) => ((this.state.dispatcher = call.object(0)), 0),
    alarm: (call) => ((this.state.alarmUs = this.after(call.integer(0))), 0),
    mask: (call) => {
      const was = this.state.isMasked;
      this.state.isMasked = call.integer(0) !== 0;
      return Number(was);
    },
    watchdog: (call) => ((this.state.watchdogUs = this.after(call.integer(0) * 1000)), 0),
    reset: () => (this.state.watchdogUs = 0),
  };

  private after(us: number): number {
    return us >= 0 ? this.clock.timeUs + us : Infinity;
  }

  /** Gives 1 if an interrupt has cut the sleep short. */
  private sleep(call: HostCall): number | undefined {
    const { clock, threads, state, isHeld } = this;
    const progress = call.state;
    const othersUs = state.isMasked || isHeld ? Infinity : threads.state.readyUs;
    const dueUs = isHeld ? Infinity : Math.min(state.isMasked ? Infinity : state.alarmUs, state.watchdogUs);
    if (progress.turn === 0) progress.untilUs = clock.timeUs + call.integer(0);
    // A turn that takes no time needs a position of its own all the same.
    else if (this.isDue || Math.min(progress.untilUs, othersUs) <= clock.timeUs) clock.state.position++;
    else clock.idleTowards(Math.min(progress.untilUs, othersUs, dueUs));
    if (this.isDue) return 1;
    if (clock.timeUs >= progress.untilUs) return 0;
    if (othersUs <= clock.timeUs) threads.state.yieldsUntilUs = progress.untilUs;
    return undefined;
  }
}
