// A timer's clock and registers. The counter is brought up to date only when it is looked at or has work to do.
import type { TimerLayout } from '../chips/layout';
import type { Alarm } from '../../../machine/clock';
import { type AvrCore, SleepMode } from '../core';
import type { SteadyCount } from '../data-space';
import { AvrCounter } from './counter';
import type { Ports } from './ports';

/** The clock divisors, indexed by CS. */
const DIVISORS = [0, 1, 8, 64, 256, 1024, 0, 0];
const TIMER2_DIVISORS = [0, 1, 8, 32, 64, 128, 256, 1024];
const CS_FALLING_EDGE = 6;
const CS_RISING_EDGE = 7;
// TCCRB. The high-speed timer has a fourth bit of CS.
const ICES = 0x40;
const CS_BITS = 0x07;
const HIGH_SPEED_CS_BITS = 0x0f;
const WATCH_CRYSTAL_HZ = 32768;
const PLL_HZ = 64e6;
// PLLCSR
const PCKE = 0x04;
const PLLE = 0x02;
const PLOCK = 0x01;

export class AvrTimer {
  private readonly counter: AvrCounter;
  private readonly alarm: Alarm;
  /** `period` is the CPU cycles in a timer clock, or 0. `TEMP` is the shared high byte of 16-bit accesses. */
  private readonly state: { period: number; countedTo: number; TEMP: number };

  constructor(
    private readonly core: AvrCore,
    private readonly ports: Ports,
    private readonly layout: TimerLayout,
  ) {
    this.counter = new AvrCounter(core, ports, layout);
    this.state = core.keepUntilReset({ period: 0, countedTo: 0, TEMP: 0 });
    this.alarm = core.addAlarm(() => {
      this.catchUp();
      this.schedule();
    });
  }

  connect(): void {
    const { core, layout, counter } = this;
    const { TCCRA, TCCRB, TCNT, compares, capture, AS2 } = layout;
    for (const interrupt of [layout.overflow, ...compares]) core.addFlagInterrupt(interrupt);
    const controls = [
      TCCRA,
      TCCRB,
      ...compares.map(({ FOC }) => FOC.register),
      ...(AS2 ? [AS2.register] : []),
    ];
    for (const register of new Set(controls)) {
      core.onWrite(register, (value) => {
        this.catchUp();
        // The update-busy flags below AS2 are read-only, and a write here is never kept waiting.
        core.data[register] = register === AS2?.register ? value & -AS2.mask : value;
        this.configure();
        counter.forceCompares(register);
      });
    }
    this.connectWrite(TCNT, (value) => {
      counter.state.count = value;
      counter.state.matchBlocked = true;
    });
    this.connectRead(TCNT);
    if (layout.bits === 8) core.steadyCounts.set(TCNT, () => this.steadyCount());
    for (const { OCR } of compares) this.connectWrite(OCR);
    if (capture) {
      core.addFlagInterrupt(capture);
      this.connectWrite(capture.ICR);
      this.connectRead(capture.ICR);
    }
    if (layout.highSpeed) this.connectHighSpeed(layout.highSpeed);
    this.connectPins();
    core.onSleepChange(() => {
      if (this.period() === this.state.period) return;
      this.catchUp();
      this.configure();
    });
  }

  private steadyCount(): SteadyCount | undefined {
    const { period, countedTo } = this.state;
    const { count, up } = this.counter.state;
    const shift = 31 - Math.clz32(period);
    if (!up || period < 1 || period !== 1 << shift) return undefined;
    return { zeroAt: (Math.floor(countedTo / period) - count) * period, shift };
  }

  private connectWrite(address: number, onValue?: (value: number) => void): void {
    const { core, state } = this;
    if (this.layout.bits === 16) core.onWrite(address + 1, (value) => (state.TEMP = value));
    core.onWrite(address, (low) => {
      const value = (state.TEMP << 8) | low;
      this.catchUp();
      this.store(address, value);
      onValue?.(value);
      this.configure();
    });
  }

  private connectRead(address: number): void {
    const { core, state } = this;
    const wide = this.layout.bits === 16;
    if (wide) core.onRead(address + 1, () => state.TEMP);
    core.onRead(address, () => {
      this.catchUp();
      if (wide) state.TEMP = core.data[address + 1];
      return core.data[address];
    });
  }

  private connectHighSpeed({ OCRC, PLLCSR }: NonNullable<TimerLayout['highSpeed']>): void {
    const { core } = this;
    this.connectWrite(OCRC);
    core.onReset(() => (core.data[OCRC] = 0xff));
    core.onWrite(PLLCSR, (value) => {
      this.catchUp();
      core.data[PLLCSR] = value & PLLE ? value | PLOCK : value & ~PLOCK;
      this.configure();
    });
  }

  private connectPins(): void {
    const { core, ports, counter } = this;
    const { TCCRB, TCNT, clockPin, capture } = this.layout;
    if (clockPin !== undefined) {
      ports.watch(clockPin, (level) => {
        if ((core.data[TCCRB] & CS_BITS) !== (level ? CS_RISING_EDGE : CS_FALLING_EDGE)) return;
        counter.advance(1);
        this.store(TCNT, counter.state.count);
      });
    }
    if (!capture) return;
    ports.watch(capture.pin, (level) => {
      if (counter.state.mode.top === 'ICR' || level !== ((core.data[TCCRB] & ICES) !== 0)) return;
      this.catchUp();
      this.store(capture.ICR, counter.state.count);
      core.raise(capture);
    });
  }

  private store(address: number, value: number): void {
    this.core.data[address] = value;
    if (this.layout.bits === 16) this.core.data[address + 1] = value >> 8;
  }

  private period(): number {
    const { core } = this;
    const { TCCRB, AS2, highSpeed } = this.layout;
    const { sleepMode } = core.state;
    if (highSpeed) {
      const divisor = sleepMode > SleepMode.idle ? 0 : (1 << (core.data[TCCRB] & HIGH_SPEED_CS_BITS)) >> 1;
      return divisor * (core.data[highSpeed.PLLCSR] & PCKE ? core.clockHz / PLL_HZ : 1);
    }
    const CS = core.data[TCCRB] & CS_BITS;
    if (!AS2) return sleepMode > SleepMode.idle ? 0 : DIVISORS[CS];
    if (sleepMode === SleepMode.powerDown || sleepMode === SleepMode.standby) return 0;
    return TIMER2_DIVISORS[CS] * (core.isSet(AS2) ? core.clockHz / WATCH_CRYSTAL_HZ : 1);
  }

  private configure(): void {
    this.state.period = this.period();
    this.counter.configure();
    this.schedule();
  }

  /** The prescaler runs freely, so timer clocks fall on the multiples of the period. */
  private catchUp(): void {
    const { state, counter } = this;
    const { period, countedTo } = state;
    const now = this.core.cpu.cycles;
    const clocks = period && Math.floor(now / period) - Math.floor(countedTo / period);
    state.countedTo = now;
    // A program may read the count all the time, and before the alarm the counter does nothing but count.
    if (now < this.alarm.due && this.alarm.due !== Infinity)
      counter.state.count += counter.state.up ? clocks : -clocks;
    else counter.advance(clocks);
    this.store(this.layout.TCNT, counter.state.count);
  }

  private schedule(): void {
    const { period, countedTo } = this.state;
    const due = period
      ? Math.ceil((Math.floor(countedTo / period) + this.counter.clocksToEvent()) * period)
      : Infinity;
    this.core.setAlarm(this.alarm, due);
  }
}
