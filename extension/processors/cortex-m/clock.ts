// Cycles, time and alarms. The core clock can change, so time is counted from the last change.
import { StateRegistry } from '../../machine/state-registry';

export interface Alarm {
  /** Infinity when it is not set. */
  readonly dueNs: number;
}

interface AlarmEntry {
  alarm: { dueNs: number };
  ring: (dueNs: number) => void;
}

export class Clock extends StateRegistry {
  /** The run loop looks up from its instructions at this cycle. It belongs to one run, and is not state. */
  limit = 0;
  readonly time = this.keep({ cycles: 0, clockHz: 1, changedAtCycles: 0, changedAtNs: 0, deadline: 0 });
  private readonly alarms: AlarmEntry[] = [];
  private readonly vitalAlarms: Alarm[] = [];
  private readonly clockListeners: (() => void)[] = [];

  /** It only grows, through resets and changes of the clock. */
  get cycles(): number {
    return this.time.cycles;
  }

  get timeNs(): number {
    return this.timeAt(this.time.cycles);
  }

  /** HCLK. */
  get clockHz(): number {
    return this.time.clockHz;
  }

  setClock(clockHz: number): void {
    const { time } = this;
    if (clockHz === time.clockHz) return;
    Object.assign(time, { changedAtNs: this.timeNs, changedAtCycles: time.cycles, clockHz });
    for (const listener of this.clockListeners) listener();
    this.serviceBy(0);
  }

  onClockChange(listener: () => void): void {
    this.clockListeners.push(listener);
  }

  timeAt(cycles: number): number {
    const { changedAtNs, changedAtCycles, clockHz } = this.time;
    return changedAtNs + ((cycles - changedAtCycles) * 1e9) / clockHz;
  }

  /** The first cycle that is not before the time, if the clock stays as it is. */
  cyclesAt(timeNs: number): number {
    const { changedAtNs, changedAtCycles, clockHz } = this.time;
    const nearest = changedAtCycles + Math.round(((timeNs - changedAtNs) * clockHz) / 1e9);
    return this.timeAt(nearest) < timeNs ? nearest + 1 : nearest;
  }

  /**
   * It rings between instructions, and is given the time that it was due at. While a vital alarm is set, as a
   * watchdog's, the processor has not halted. One from outside the chip outlasts a reset.
   */
  addAlarm(ring: (dueNs: number) => void, { vital = false, outside = false } = {}): Alarm {
    const alarm = outside ? this.keep({ dueNs: Infinity }) : this.keepUntilReset({ dueNs: Infinity });
    this.alarms.push({ alarm, ring });
    if (vital) this.vitalAlarms.push(alarm);
    return alarm;
  }

  /** Infinity clears it. */
  setAlarm(alarm: AlarmEntry['alarm'], dueNs: number): void {
    alarm.dueNs = dueNs;
    if (dueNs !== Infinity) this.serviceBy(this.cyclesAt(dueNs));
  }

  get hasVitalAlarm(): boolean {
    return this.vitalAlarms.some(({ dueNs }) => dueNs !== Infinity);
  }

  /** Has the run loop look up at the first instruction boundary from this cycle on. */
  serviceBy(cycle: number): void {
    if (cycle < this.time.deadline) this.time.deadline = cycle;
    if (cycle < this.limit) this.limit = cycle;
  }

  /** Rings those that are due, oldest first, and sets the deadline by the next. */
  ringAlarms(): void {
    for (;;) {
      let next = this.alarms[0];
      for (const entry of this.alarms) if (entry.alarm.dueNs < next.alarm.dueNs) next = entry;
      const { dueNs } = next.alarm;
      if (dueNs > this.timeNs) {
        this.time.deadline = this.cyclesAt(dueNs);
        return;
      }
      next.alarm.dueNs = Infinity;
      next.ring(dueNs);
    }
  }
}
