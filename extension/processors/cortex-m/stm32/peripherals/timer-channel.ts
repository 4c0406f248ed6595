// One capture or compare channel of a timer.
import type { System } from '../../system';
import { bit } from '../bits';
import type { Peripheral } from '../unit';
import type { Stm32Counter } from './counter';
import type { Gpio, AlternateFunction } from './gpio';

const OCM = { setOnMatch: 1, toggle: 3, forcedHigh: 5, pwm1: 6, pwm2: 7 };
const [CCE, CCP, CCNP] = [0, 1, 3].map(bit);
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
    const isUsed = () => this.isInput || this.has(CCE);
    this.signal = gpio.addSignal({ unit, kind: 'Timer', index, isUsed, level: () => this.level });
  }

  /** The input that it captures from: its own, or its neighbour's. */
  get source(): number | undefined {
    return [undefined, this.index, this.index ^ 1][this.setting & 3];
  }

  /** One that the program has never set up raises no flags. */
  get isInUse(): boolean {
    return this.has(CCE) || this.unit.has('DIER', this.flag) || this.unit.get(this.CCR) !== 0;
  }

  get inputLine(): number | undefined {
    return this.isInput ? this.gpio.lineOf(this.signal) : undefined;
  }

  get isInverted(): boolean {
    return this.has(CCP);
  }

  isActiveEdge(level: boolean): boolean {
    return (this.has(CCP) && this.has(CCNP)) || level !== this.has(CCP);
  }

  capture(): void {
    if (!this.has(CCE)) return;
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

  /** Until it next raises one of the flags, or may move its pin. */
  ticksToEvent(flags: number): number {
    if (this.source !== undefined) return Infinity;
    if (this.showsEdges) return Math.min(this.ticksToMatch, this.counter.ticksToWrap);
    return flags & this.flag ? this.ticksToMatch : Infinity;
  }

  show(): void {
    if (this.has(CCE) && !this.isInput) this.gpio.show(this.signal);
  }

  private get setting(): number {
    return (this.unit.get(this.CCMR) >>> (8 * (this.index & 1))) & 0xff;
  }

  private get mode(): number {
    return (this.setting >> 4) & 7;
  }

  /** Encoder mode listens to the first two pins, whatever their channels do. */
  private get isInput(): boolean {
    const slaveMode = this.unit.get('SMCR') & 7;
    return this.source !== undefined || (this.index < 2 && slaveMode > 0 && slaveMode <= 3);
  }

  private get ticksToMatch(): number {
    return this.counter.ticksTo(this.counter.mirrored(this.unit.get(this.CCR)));
  }

  private get isSlow(): boolean {
    return this.counter.period * this.counter.state.tickNs >= SHORTEST_PERIOD_NS;
  }

  private get showsEdges(): boolean {
    return this.has(CCE) && this.isSlow && this.gpio.lineOf(this.signal) !== undefined;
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
    return isActive !== this.has(CCP);
  }

  private has(flag: number): boolean {
    return this.unit.has('CCER', flag << (4 * this.index));
  }
}
