// The counting unit of a timer, with its compare units. It knows timer clocks, and nothing of CPU cycles.
import type { CompareLayout, TimerLayout } from '../chips/layout';
import type { AvrCore } from '../core';
import { type Claim, levelOf, type Ports } from './ports';
import { MODES_16_BIT, MODES_8_BIT, MODES_HIGH_SPEED, type TimerMode } from './timer-modes';

/** The values of COM. In the PWM modes CLEAR is the plain output and SET the inverted one. */
const TOGGLE = 1;
const CLEAR = 2;
const SET = 3;

interface CompareUnit {
  layout: CompareLayout;
  claim?: Claim;
  /** `OCR` is the value being compared; in the PWM modes the register is only its buffer. */
  state: { OCR: number; COM: number; output: boolean };
}

export class AvrCounter {
  readonly state: { count: number; up: boolean; matchBlocked: boolean; mode: TimerMode };
  private readonly units: CompareUnit[];
  private readonly max: number;
  private readonly modes: TimerMode[];

  constructor(
    private readonly core: AvrCore,
    ports: Ports,
    private readonly layout: TimerLayout,
  ) {
    this.max = 2 ** layout.bits - 1;
    this.modes = layout.bits === 16 ? MODES_16_BIT : layout.highSpeed ? MODES_HIGH_SPEED : MODES_8_BIT;
    this.state = core.keepUntilReset({ count: 0, up: true, matchBlocked: false, mode: this.modes[0] });
    this.units = layout.compares.map((compare) => ({
      layout: compare,
      claim: compare.pin === undefined ? undefined : ports.claim(compare.pin, layout.name),
      state: core.keepUntilReset({ OCR: 0, COM: 0, output: false }),
    }));
  }

  /** Takes up the WGM and COM bits, and an OCR that is not buffered. */
  configure(): void {
    const { state, layout, units } = this;
    const { WGM, COMs } = this.controlBits();
    state.mode = this.modes[units.length > 0 ? WGM % this.modes.length : 0];
    const { wave, top } = state.mode;
    if (wave === 'normal') this.loadCompares();
    if (wave === 'normal' || wave === 'fast') state.up = true;
    for (let i = 0; i < units.length; i++) {
      let COM = (COMs >> (4 - 2 * i)) & 3;
      // That is the plain output with its complement on a second pin, which is left out.
      if (layout.highSpeed && wave === 'fast' && COM === TOGGLE) COM = CLEAR;
      const canToggle = wave === 'normal' || (i === 0 && typeof top === 'string');
      if (COM === TOGGLE && !canToggle) COM = 0;
      if (COM === units[i].state.COM) continue;
      units[i].state.COM = COM;
      this.show(units[i]);
    }
  }

  /** Acts on the FOC bits in a register that has just been written. They read as zero. */
  forceCompares(register: number): void {
    for (const unit of this.units) {
      const { FOC } = unit.layout;
      if (FOC.register !== register || !this.core.isSet(FOC)) continue;
      this.core.data[register] &= ~FOC.mask;
      if (this.state.mode.wave === 'normal') this.matchOutput(unit);
    }
  }

  /** The number of clocks up to and including the next that does more than count. */
  clocksToEvent(): number {
    const { count, up, matchBlocked } = this.state;
    const top = this.top();
    if (matchBlocked || (count === 0 && !up)) return 1;
    let distance = up ? (count <= top ? top : this.max) - count : count - 1;
    for (const { state } of this.units) {
      const ahead = up ? state.OCR - count : count - state.OCR;
      if (ahead >= 0 && ahead < distance) distance = ahead;
    }
    return distance + 1;
  }

  advance(clocks: number): void {
    const { state } = this;
    for (let left = clocks; left > 0;) {
      const toEvent = this.clocksToEvent();
      state.count += (state.up ? 1 : -1) * Math.min(left, toEvent - 1);
      left -= toEvent;
      if (left < 0) return;
      if (state.mode.wave === 'normal' || state.mode.wave === 'fast') this.clockSingleSlope();
      else this.clockDualSlope();
    }
  }

  /** `COMs` has two bits for each of three compare units, A highest. */
  private controlBits(): { WGM: number; COMs: number } {
    const { TCCRA, TCCRB, highSpeed } = this.layout;
    const [A, B] = [this.core.data[TCCRA], this.core.data[TCCRB]];
    // The high-speed timer has CTC in bit 7 of TCCRB, and in each register a PWM bit in 6 and COM in 5 and 4.
    if (highSpeed) return { WGM: (B >> 7) | (((A | B) >> 5) & 2), COMs: (B & 0x30) | ((A & 0x30) >> 2) };
    // A lone control register has WGM0 in bit 6, WGM1 in bit 3, and COM in 5 and 4.
    if (TCCRA === TCCRB) return { WGM: ((A >> 6) & 1) | ((A >> 2) & 2), COMs: A & 0x30 };
    // WGM1:0 are bits 1 and 0 of TCCRA, below the COM bits. WGM3:2 are bits 4 and 3 of TCCRB.
    return { WGM: (A & 3) | ((B >> 1) & 12), COMs: A >> 2 };
  }

  private clockSingleSlope(): void {
    const { state } = this;
    const { count } = state;
    const fast = state.mode.wave === 'fast';
    // In CTC mode the compare match clears the counter, so a blocked match misses the top.
    const atTop = count === this.top() && (fast || !state.matchBlocked);
    this.compare();
    state.count = atTop || count === this.max ? 0 : count + 1;
    if (count === this.max || (atTop && fast)) this.core.raise(this.layout.overflow);
    if (atTop) this.flagTop();
    if (!fast || state.count !== 0) return;
    this.loadCompares();
    for (const unit of this.units)
      if (unit.state.COM >= CLEAR) this.setOutput(unit, unit.state.COM === CLEAR);
  }

  private clockDualSlope(): void {
    const { state } = this;
    const { count } = state;
    if (count === 0 && !state.up) {
      state.up = true;
      if (state.mode.wave === 'phaseAndFrequency') this.loadCompares();
    }
    const atTop = state.up && count === this.top();
    if (atTop) state.up = false;
    this.compare();
    if (atTop) {
      this.flagTop();
      if (state.mode.wave === 'phase') this.loadCompares();
      // The slope down starts from the level that the slope up would have left, had OCR been the same.
      for (const unit of this.units) {
        const { COM, OCR } = unit.state;
        if (COM >= CLEAR) this.setOutput(unit, OCR >= count === (COM === CLEAR));
      }
    }
    state.count = state.up ? (count + 1) & this.max : Math.max(0, count - 1);
    if (state.count === 0 && !state.up) this.core.raise(this.layout.overflow);
  }

  /** A match is acted on by the clock that takes the counter off the matching value. */
  private compare(): void {
    const { count, matchBlocked } = this.state;
    this.state.matchBlocked = false;
    if (matchBlocked) return;
    for (const unit of this.units) {
      if (unit.state.OCR !== count) continue;
      this.core.raise(unit.layout);
      this.matchOutput(unit);
    }
  }

  private matchOutput(unit: CompareUnit): void {
    const { COM, output } = unit.state;
    if (COM === 0) return;
    // At the top of fast PWM the start of the next period wins, and leaves no spike.
    const { mode, count, up } = this.state;
    if (COM !== TOGGLE && mode.wave === 'fast' && count === this.top()) return;
    this.setOutput(unit, COM === TOGGLE ? !output : (COM === SET) === up);
  }

  private setOutput(unit: CompareUnit, level: boolean): void {
    if (unit.state.output === level) return;
    unit.state.output = level;
    this.show(unit);
  }

  private show({ claim, state }: CompareUnit): void {
    claim?.(state.COM ? levelOf(state.output) : undefined);
  }

  private flagTop(): void {
    if (this.layout.capture && this.state.mode.top === 'ICR') this.core.raise(this.layout.capture);
  }

  private loadCompares(): void {
    const { top } = this.state.mode;
    const mask = typeof top === 'number' ? top : this.max;
    for (const { layout, state } of this.units) state.OCR = this.register(layout.OCR) & mask;
  }

  private top(): number {
    const { top } = this.state.mode;
    if (typeof top === 'number') return top;
    const { capture, highSpeed } = this.layout;
    if (highSpeed) return this.register(highSpeed.OCRC);
    return top === 'ICR' && capture ? this.register(capture.ICR) : this.units[0].state.OCR;
  }

  private register(address: number): number {
    const { data } = this.core;
    return this.layout.bits === 16 ? data[address] | (data[address + 1] << 8) : data[address];
  }
}
