// Simulated time, and the alarms that peripherals set on it.
import { StateRegistry } from './state-registry';

export interface Alarm {
  /** A cycle on a `Clock`, and nanoseconds on a `VariableClock`. It is Infinity while the alarm is not set. */
  due: number;
}

/** The clock of a processor whose frequency never changes. Its alarms are set in cycles. */
export class Clock extends StateRegistry {
  /** Instructions run no further than this cycle. The limit belongs to one run, so it is not saved. */
  limit = 0;
  stopRequested = false;
  /** Alarms and interrupts must be looked at on the first instruction boundary from the `deadline` cycle on. */
  readonly schedule = this.keep({ deadline: 0 });
  private readonly alarms: { alarm: Alarm; ring: (due: number) => void }[] = [];
  private readonly vitalAlarms: Alarm[] = [];
  protected readonly rate: { clockHz: number };

  /** The instructions count their cycles in `time`, which may be an object of the processor's own. */
  constructor(
    clockHz: number,
    readonly time = { cycles: 0 },
  ) {
    super();
    this.rate = this.keep({ clockHz });
    this.keepField(time, 'cycles');
  }

  /** The count only grows, even through a reset. */
  get cycles(): number {
    return this.time.cycles;
  }

  get clockHz(): number {
    return this.rate.clockHz;
  }

  get timeNs(): number {
    return this.timeAt(this.time.cycles);
  }

  timeAt(cycles: number): number {
    return cycles * (1e9 / this.rate.clockHz);
  }

  /** Gives the first cycle that is not before the time. */
  cyclesAt(timeNs: number): number {
    return Math.ceil((timeNs * this.rate.clockHz) / 1e9);
  }

  /**
   * An alarm rings between instructions, and `ring` is told when it was due. While a `vital` alarm such as a watchdog's
   * is set, the processor has not halted. A reset clears every alarm but those from `outside` the chip.
   */
  addAlarm(ring: (due: number) => void, { vital = false, outside = false } = {}): Alarm {
    const alarm = outside ? this.keep({ due: Infinity }) : this.keepUntilReset({ due: Infinity });
    this.alarms.push({ alarm, ring });
    if (vital) this.vitalAlarms.push(alarm);
    return alarm;
  }

  /** Infinity clears the alarm. */
  setAlarm(alarm: Alarm, due: number): void {
    alarm.due = due;
    if (due !== Infinity) this.serviceBy(this.cycleOf(due));
  }

  setAlarmNs(alarm: Alarm, timeNs: number): void {
    this.setAlarm(alarm, this.cyclesAt(timeNs));
  }

  get hasVitalAlarm(): boolean {
    return this.vitalAlarms.some(isSet);
  }

  /** Makes the run loop look at alarms and interrupts on the first instruction boundary from this cycle on. */
  serviceBy(cycle: number): void {
    if (cycle < this.schedule.deadline) this.schedule.deadline = cycle;
    if (cycle < this.limit) this.limit = cycle;
  }

  /** Ends the present run after the instruction that is in progress. */
  requestStop(): void {
    this.stopRequested = true;
    this.limit = 0;
  }

  /** Rings the alarms that are due, oldest first and then in the order of adding. The next alarm sets the deadline. */
  ringAlarms(): void {
    for (;;) {
      let next = this.alarms[0];
      for (const entry of this.alarms) if (entry.alarm.due < next.alarm.due) next = entry;
      const { due } = next.alarm;
      const cycle = this.cycleOf(due);
      if (cycle > this.time.cycles) {
        this.schedule.deadline = cycle;
        return;
      }
      next.alarm.due = Infinity;
      next.ring(due);
    }
  }

  protected cycleOf(due: number): number {
    return due;
  }
}

const isSet = (alarm: Alarm): boolean => alarm.due !== Infinity;

/** The clock of a processor whose program sets the frequency. Its alarms are in nanoseconds, so they outlast a change. */
export class VariableClock extends Clock {
  private readonly lastChange = this.keep({ cycles: 0, timeNs: 0 });
  private readonly clockListeners: (() => void)[] = [];

  setClock(clockHz: number): void {
    if (clockHz === this.clockHz) return;
    Object.assign(this.lastChange, { cycles: this.cycles, timeNs: this.timeNs });
    this.rate.clockHz = clockHz;
    for (const listener of this.clockListeners) listener();
    this.serviceBy(0);
    // The caller of the run has counted its cycles at the old frequency.
    this.requestStop();
  }

  onClockChange(listener: () => void): void {
    this.clockListeners.push(listener);
  }

  override timeAt(cycles: number): number {
    const { lastChange, rate } = this;
    return lastChange.timeNs + ((cycles - lastChange.cycles) * 1e9) / rate.clockHz;
  }

  override cyclesAt(timeNs: number): number {
    const { lastChange, rate } = this;
    const nearest = lastChange.cycles + Math.round(((timeNs - lastChange.timeNs) * rate.clockHz) / 1e9);
    return this.timeAt(nearest) < timeNs ? nearest + 1 : nearest;
  }

  override setAlarmNs(alarm: Alarm, timeNs: number): void {
    this.setAlarm(alarm, timeNs);
  }

  protected override cycleOf(dueNs: number): number {
    return this.cyclesAt(dueNs);
  }
}
