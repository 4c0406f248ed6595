// One capture or compare channel of a timer.
import type { System } from '../../system';
import { bit, bitRange, fieldOf } from '../bits';
import type { Peripheral } from '../unit';
import type { Stm32Counter } from './counter';
import type { Gpio, AlternateFunction } from './gpio';

const OCM = { setOnMatch: 1, toggle: 3, forcedHigh: 5, pwm1: 6, pwm2: 7 };
/** Each channel has these bits of CCER, four places above the last channel's. */
const CCER = { CCE: bit(0), CCP: bit(1), CCNP: bit(3) };
const CCMR = { CCS: bitRange(1, 0), OCM: bitRange(6, 4) };
const SMCR_SMS = bitRange(2, 0);
/** No display or part follows a faster waveform, and its edges would slow the run. Such a pin shows a level. */
const SHORTEST_PERIOD_NS = 2e6;

export class TimerChannel {
  readonly flag: number;
  readonly address: number;
  private readonly CCR: string;
  private readonly CCMR: string;
  private readonly signal: AlternateFunction;
  private readonly state;

  constructor(
    system: System,
    private readonly unit: Peripheral,
    private readonly counter: Stm32Counter,
    private readonly gpio: Gpio,
    private readonly index: number,
  ) {
    this.state = system.keepUntilReset({ isActive: false });
    this.flag = bit(index + 1);
    this.CCR = `CCR${index + 1}`;
    this.CCMR = index < 2 ? 'CCMR1' : 'CCMR2';
    this.address = unit.addressOf(this.CCR);
    const isUsed = () => this.isInput || this.has(CCER.CCE);
    this.signal = gpio.addSignal({ unit, kind: 'Timer', index, isUsed, level: () => this.level });
  }

  /** The input that the channel captures from: its own, or its neighbour's. */
  get source(): number | undefined {
    return [undefined, this.index, this.index ^ 1][this.setting & CCMR.CCS];
  }

  /** A channel that the program has never set up raises no flags. */
  get isInUse(): boolean {
    return this.has(CCER.CCE) || this.unit.has('DIER', this.flag) || this.unit.get(this.CCR) !== 0;
  }

  get inputLine(): number | undefined {
    return this.isInput ? this.gpio.lineOf(this.signal) : undefined;
  }

  get isInverted(): boolean {
    return this.has(CCER.CCP);
  }

  isActiveEdge(level: boolean): boolean {
    return (this.has(CCER.CCP) && this.has(CCER.CCNP)) || level !== this.has(CCER.CCP);
  }

  capture(): void {
    if (!this.has(CCER.CCE)) return;
    this.unit.set(this.CCR, this.counter.count);
    this.unit.raise('SR', this.flag);
  }

  /** The counter is about to go on by so many ticks. */
  passing(ticks: number): void {
    if (this.source !== undefined || this.ticksToMatch > ticks) return;
    this.unit.raise('SR', this.flag);
    if (this.mode >= OCM.setOnMatch && this.mode <= OCM.toggle)
      this.state.isActive = this.mode === OCM.toggle ? !this.state.isActive : this.mode === OCM.setOnMatch;
  }

  /** Counts the ticks until the channel next raises one of the flags, or may move its pin. */
  ticksToEvent(flags: number): number {
    if (this.source !== undefined) return Infinity;
    if (this.showsEdges) return Math.min(this.ticksToMatch, this.counter.ticksToWrap);
    return flags & this.flag ? this.ticksToMatch : Infinity;
  }

  show(): void {
    if (this.has(CCER.CCE) && !this.isInput) this.gpio.show(this.signal);
  }

  private get setting(): number {
    return (this.unit.get(this.CCMR) >>> (8 * (this.index & 1))) & 0xff;
  }

  private get mode(): number {
    return fieldOf(this.setting, CCMR.OCM);
  }

  /** Encoder mode listens to the first two pins, whatever their channels do. */
  private get isInput(): boolean {
    const slaveMode = this.unit.get('SMCR') & SMCR_SMS;
    return this.source !== undefined || (this.index < 2 && slaveMode > 0 && slaveMode <= 3);
  }

  private get ticksToMatch(): number {
    return this.counter.ticksTo(this.counter.mirrored(this.unit.get(this.CCR)));
  }

  private get isSlow(): boolean {
    return this.counter.period * this.counter.state.tickNs >= SHORTEST_PERIOD_NS;
  }

  private get showsEdges(): boolean {
    return this.has(CCER.CCE) && this.isSlow && this.gpio.lineOf(this.signal) !== undefined;
  }

  private get level(): boolean | undefined {
    if (this.isInput) return undefined;
    const { mode, counter } = this;
    const isBelow = (this.isSlow ? counter.count : 0) < this.unit.get(this.CCR);
    const isActive =
      mode >= OCM.pwm1
        ? isBelow === (mode === OCM.pwm1)
        : mode > OCM.toggle
          ? mode === OCM.forcedHigh
          : this.isSlow && this.state.isActive;
    return isActive !== this.has(CCER.CCP);
  }

  private has(flag: number): boolean {
    return this.unit.has('CCER', flag << (4 * this.index));
  }
}
