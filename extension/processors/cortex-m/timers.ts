// The processor's own two counters. Both are worked out from the cycle count when they are read.
import type { CortexCore } from './core';
import { Exception } from './fault';
import { Status } from './nvic';
import type { Alarm, System } from './system';

export const [SYST_CSR, SYST_RVR, SYST_CVR] = [0xe000e010, 0xe000e014, 0xe000e018];
export const enum Csr {
  enable = 1,
  tickInt = 2,
  clockSource = 4,
  countFlag = 0x10000,
}
const RVR_RELOAD = 0xffffff;
/** Without CLKSOURCE, an STM32 feeds SysTick an eighth of the processor's clock. */
const REFERENCE_DIVIDER = 8;

/** B3.3. */
export class SysTick {
  private readonly system: System;
  private readonly state;
  private readonly alarm: Alarm;

  constructor(private readonly core: CortexCore) {
    const system = (this.system = core.system);
    // In cycles: it next counts to 0 at `zeroAt`, and before `reloadAt` it holds `held`.
    this.state = system.keepUntilReset({ zeroAt: Infinity, reloadAt: Infinity, held: 0, hasCounted: false });
    this.alarm = system.addAlarm(() => {
      if (!core.isDeeplyAsleep) core.nvic.set(Exception.sysTick, Status.pending, true);
      this.catchUp();
      this.setAlarm();
    });
  }

  connect(): void {
    const { system, state } = this;
    system.onClockChange(() => this.setAlarm());
    system.mapWord(SYST_CSR, {
      read: (stored) => {
        this.catchUp();
        const flag = state.hasCounted ? Csr.countFlag : 0;
        state.hasCounted = false;
        system.changesAt(system.timeAt(flag ? system.cycles : state.zeroAt));
        return stored | flag;
      },
      write: (value) => this.change(SYST_CSR, value & (Csr.enable | Csr.tickInt | Csr.clockSource)),
    });
    system.mapWord(SYST_RVR, { write: (value) => this.change(SYST_RVR, value & RVR_RELOAD) });
    system.mapWord(SYST_CVR, {
      read: () => {
        if (state.zeroAt !== Infinity) system.readIsVolatile();
        return this.count();
      },
      write: () => {
        state.hasCounted = false;
        this.startFrom(0);
      },
    });
  }

  private get divider(): number {
    return this.system.word(SYST_CSR) & Csr.clockSource ? 1 : REFERENCE_DIVIDER;
  }

  /** A reload value of 0 stops it. */
  private get period(): number {
    return this.divider * (1 + (this.system.word(SYST_RVR) || Infinity));
  }

  private count(): number {
    const { state, system } = this;
    this.catchUp();
    return system.cycles < state.reloadAt
      ? state.held
      : Math.ceil((state.zeroAt - system.cycles) / this.divider);
  }

  private catchUp(): void {
    const { state } = this;
    const { cycles } = this.system;
    if (cycles < state.zeroAt) return;
    state.hasCounted = true;
    this.countFrom(0, cycles - ((cycles - state.zeroAt) % this.period));
  }

  private change(address: number, value: number): void {
    if (value === this.system.word(address)) return;
    const count = this.count();
    this.system.setWord(address, value);
    this.startFrom(count);
  }

  private startFrom(count: number): void {
    this.countFrom(count, this.system.word(SYST_CSR) & Csr.enable ? this.system.cycles : Infinity);
    this.setAlarm();
  }

  private countFrom(count: number, cycles: number): void {
    const { state, divider } = this;
    state.held = count;
    state.zeroAt = cycles + (count ? count * divider : this.period);
    state.reloadAt = state.zeroAt === Infinity ? Infinity : cycles + divider;
  }

  private setAlarm(): void {
    const { system } = this.core;
    system.setAlarm(
      this.alarm,
      system.word(SYST_CSR) & Csr.tickInt ? system.timeAt(this.state.zeroAt) : Infinity,
    );
  }
}

const [DWT_CTRL, DWT_CYCCNT, DEMCR] = [0xe0001000, 0xe0001004, 0xe000edfc];
const CYCCNTENA = 1;
const TRCENA = 1 << 24;
const FOUR_COMPARATORS = 0x40000000;

/** C1.8.8: DWT_CYCCNT, which ARMv6-M does not have. */
export function addCycleCounter({ system, isBaseline }: CortexCore): void {
  if (isBaseline) return;
  const state = system.keepUntilReset({ count: 0, since: 0 });
  const isRunning = () => system.word(DWT_CTRL) & CYCCNTENA && system.word(DEMCR) & TRCENA;
  const count = () => (state.count + (isRunning() ? system.cycles - state.since : 0)) >>> 0;
  const setCount = (value: number) => Object.assign(state, { count: value, since: system.cycles });
  system.mapWord(DWT_CYCCNT, {
    read() {
      if (isRunning()) system.readIsVolatile();
      return count();
    },
    write: setCount,
  });
  for (const address of [DWT_CTRL, DEMCR])
    system.mapWord(address, {
      reset: address === DWT_CTRL ? FOUR_COMPARATORS : 0,
      write(value) {
        setCount(count());
        system.setWord(address, value);
      },
    });
}
