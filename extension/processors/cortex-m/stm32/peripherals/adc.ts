// The regular conversions of an ADC, in any design. Injected channels, watchdogs and oversampling are not simulated.
// Its pace is fixed, and a free-running one is slower than the real one, since each sample costs the run time.
import type { Stm32Chip } from '../chip';
import { lineNamed, SUPPLY_VOLTS } from '../pins';
import type { AdcRow } from '../units';
import type { Dma } from './dma';
import type { Stm32Timer } from './timer';

const CONVERSION_NS = 5e3;
const FREE_RUNNING_NS = 200e3;
const SHORTEST_TRIGGER_NS = 20e3;
/** How often a converter that waits for a timer looks whether one has started. */
const NO_TRIGGER_NS = 1e6;
const REFERENCE_VOLTS = 1.21;

/** The settings that an ADC's registers hold, in any design. */
export interface AdcSettings {
  channels: number[];
  bits: number;
  isLeftAligned: boolean;
  isContinuous: boolean;
  /** Each start converts one channel of the sequence. */
  isStepwise: boolean;
  isTriggered: boolean;
  usesDma: boolean;
  interrupts: boolean;
}

export interface AdcDesign {
  /** The address of DR. */
  dataAt: number;
  settings(): AdcSettings;
  /** `isLast` of the sequence, and `isOver` if no conversion follows without a new start. */
  converted(isLast: boolean, isOver: boolean): void;
}

export class Converter {
  private readonly state;
  private readonly alarm;
  private readonly inputs: string[];

  constructor(
    private readonly chip: Stm32Chip,
    private readonly dma: Dma,
    private readonly timers: Stm32Timer[],
    row: AdcRow,
    private readonly design: AdcDesign,
  ) {
    this.inputs = row.channels.split(' ');
    this.state = chip.system.keepUntilReset({ isRunning: false, rank: 0, result: 0 });
    this.alarm = chip.system.addAlarm(() => this.convert());
    dma.addClient(design.dataAt, () => this.resume());
  }

  start(): void {
    if (this.state.isRunning) return;
    this.state.isRunning = true;
    this.after(this.design.settings().isTriggered ? (this.triggerNs ?? NO_TRIGGER_NS) : CONVERSION_NS);
  }

  stop(): void {
    Object.assign(this.state, { isRunning: false, rank: 0 });
    this.after(Infinity);
  }

  /** The program has taken the last result, or has cleared its flag. */
  resume(): void {
    const { isTriggered, usesDma, interrupts } = this.design.settings();
    const isPaced =
      (isTriggered && this.state.rank === 0) || ((usesDma || interrupts) && this.alarm.due !== Infinity);
    if (this.state.isRunning && !isPaced && this.alarm.due > this.chip.system.timeNs + CONVERSION_NS)
      this.after(CONVERSION_NS);
  }

  read(): number {
    const settings = this.design.settings();
    // A free-running converter that nobody hears has stood still, but its result is of now.
    const isStale = this.state.isRunning && this.alarm.due === Infinity && settings.channels.length === 1;
    const result = isStale ? this.sample(settings) : this.state.result;
    this.resume();
    return result;
  }

  /** The period of the timer that is set up as a trigger. The ADC's own choice of timer is not checked. */
  private get triggerNs(): number | undefined {
    const triggers = this.timers.flatMap(({ trigger }) => trigger ?? []);
    const chosen = triggers.find(({ isMaster }) => isMaster) ?? triggers.at(0);
    return chosen && Math.max(SHORTEST_TRIGGER_NS, chosen.periodNs);
  }

  private after(delayNs: number): void {
    const { system } = this.chip;
    system.setAlarm(this.alarm, system.timeNs + delayNs);
  }

  private convert(): void {
    const { state, design, dma } = this;
    const settings = design.settings();
    const { channels, isContinuous, isTriggered, isStepwise, usesDma, interrupts } = settings;
    const triggerNs = isTriggered ? this.triggerNs : 0;
    if (triggerNs === undefined) {
      this.after(NO_TRIGGER_NS);
      return;
    }
    state.result = this.sample(settings);
    const isLast = ++state.rank >= channels.length;
    if (isLast) state.rank = 0;
    state.isRunning = isTriggered || (!isStepwise && (isContinuous || !isLast));
    const isHeard = usesDma ? dma.left(design.dataAt, false) > 0 : interrupts;
    if (!state.isRunning) this.after(Infinity);
    else if (!isLast) this.after(usesDma ? CONVERSION_NS : FREE_RUNNING_NS);
    else if (isTriggered && !isContinuous)
      this.after(Math.max(CONVERSION_NS, triggerNs - (channels.length - 1) * CONVERSION_NS));
    else if (isHeard) this.after(FREE_RUNNING_NS);
    design.converted(isLast, !state.isRunning);
    if (usesDma) dma.request(design.dataAt, false);
  }

  private sample({ channels, bits, isLeftAligned }: AdcSettings): number {
    const steps = 2 ** bits;
    const volts = this.voltsAt(this.inputs[channels[this.state.rank]] ?? '');
    const result = Math.max(0, Math.min(steps - 1, Math.floor((volts / SUPPLY_VOLTS) * steps)));
    return isLeftAligned ? result << (16 - bits) : result;
  }

  private voltsAt(input: string): number {
    const { board, family } = this.chip;
    const line = lineNamed(input);
    if (line !== undefined) return board.volts(line) ?? (board.level(line) ? SUPPLY_VOLTS : 0);
    return input === 'T' ? family.adc.sensorVolts : input === 'V' ? REFERENCE_VOLTS : 0;
  }
}
