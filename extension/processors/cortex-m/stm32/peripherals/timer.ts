// A timer: update, compare, PWM, capture and encoder mode. Not simulated: one timer driving another, the ETR pin,
// complementary outputs, breaks, input filters and prescalers, and the preloading of compare values.
import type { WordHooks } from '../../system';
import { bit, bitRange, fieldOf, flagIf, range } from '../bits';
import { busOf, type Stm32Chip } from '../chip';
import type { Peripheral } from '../unit';
import type { UnitRow } from '../units';
import { Stm32Counter } from './counter';
import type { Dma } from './dma';
import type { Gpio } from './gpio';
import { TimerChannel } from './timer-channel';

const REGISTERS = {
  CR1: 0,
  CR2: 4,
  SMCR: 8,
  DIER: 0xc,
  SR: 0x10,
  EGR: 0x14,
  CCMR1: 0x18,
  CCMR2: 0x1c,
  CCER: 0x20,
  CNT: 0x24,
  PSC: 0x28,
  ARR: 0x2c,
  RCR: 0x30,
  CCR1: 0x34,
  CCR2: 0x38,
  CCR3: 0x3c,
  CCR4: 0x40,
};
type TimerRegister = keyof typeof REGISTERS;
const CR1 = {
  CEN: bit(0),
  UDIS: bit(1),
  URS: bit(2),
  OPM: bit(3),
  DIR: bit(4),
  ARPE: bit(7),
  CMS: bitRange(6, 5),
};
const CR2_MMS = bitRange(6, 4);
const SMCR = { SMS: bitRange(2, 0), TS: bitRange(6, 4), ECE: bit(14) };
/** UIF and CC1IF to CC4IF of SR have their enables in DIER, and their events in EGR, at the same places. */
const UIF = bit(0);
const CCxIF = bitRange(4, 1);
/** UDE and CC1DE to CC4DE. */
const DMA_ENABLES = bitRange(12, 8);
const CCER_CCxE = 0x1111;
const SMS = { bothInputs: 3, reset: 4, externalClock: 7 };
/** The value of TS for the first input. */
const TI1FP1 = 5;

export class Stm32Timer {
  private readonly unit: Peripheral<TimerRegister>;
  private readonly counter: Stm32Counter;
  private readonly channels: TimerChannel[];
  private readonly state;
  private readonly alarm;
  private readonly irqs: ((isRaised: boolean) => void)[];

  constructor(
    private readonly chip: Stm32Chip,
    private readonly gpio: Gpio,
    private readonly dma: Dma,
    private readonly row: UnitRow,
  ) {
    const { system, rcc } = chip;
    const largest = chip.family.wideTimers.includes(row.name) ? 0xffffffff : 0xffff;
    const unit = (this.unit = chip.addBusUnit(row, REGISTERS));
    this.state = system.keepUntilReset({ prescaler: 0, repeats: 0, inputs: 0, inUse: [] as TimerChannel[] });
    this.irqs = row.irqs.map((irq) => chip.addIrq(irq));
    this.alarm = system.addAlarm(() => this.change(() => this.feed()));
    const counter = (this.counter = new Stm32Counter(system, largest, {
      passing: (ticks) => this.state.inUse.forEach((channel) => channel.passing(ticks)),
      wrapped: (times) => this.wrapped(times),
    }));
    this.channels = range(4).map((index) => new TimerChannel(system, unit, counter, gpio, index));

    this.mapRegisters(largest);

    const ifRunning = (act: () => void) => () => unit.has('CR1', CR1.CEN) && act();
    rcc.beforeChange.push(ifRunning(() => counter.catchUp()));
    rcc.afterChange.push(ifRunning(() => this.change(() => undefined)));
    gpio.routeListeners.push(() => this.listen());
    gpio.listeners.push((line) => this.state.inputs !== 0 && this.sense(line));
    for (const { address } of this.channels) dma.addClient(address, () => this.change(() => undefined));
  }

  /** The period at which the timer could start an ADC. `isMaster` is true for its trigger output, and false for a channel. */
  get trigger(): { periodNs: number; isMaster: boolean } | undefined {
    const { unit, counter } = this;
    const isMaster = unit.has('CR2', CR2_MMS);
    const periodNs = counter.period * counter.state.tickNs;
    return periodNs < Infinity && (isMaster || unit.has('CCER', CCER_CCxE))
      ? { periodNs, isMaster }
      : undefined;
  }

  private mapRegisters(largest: number): void {
    const { unit, counter, state } = this;
    const on = (register: TimerRegister, act: (value: number, stored: number) => void, hooks?: WordHooks) =>
      unit.on(register, { ...hooks, write: (value, _, stored) => this.change(() => act(value, stored)) });
    const store = (register: TimerRegister, value: number) => {
      unit.set(register, value % (register.startsWith('CCR') || register === 'ARR' ? largest + 1 : 0x10000));
      state.inUse = this.channels.filter((channel) => channel.isInUse);
    };
    for (const register of ['DIER', 'CCR1', 'CCR2', 'CCR3', 'CCR4', 'PSC', 'RCR'] as const)
      on(register, (value) => store(register, value), { read: this.readerOf(register) });
    for (const register of ['SMCR', 'CCMR1', 'CCMR2', 'CCER'] as const)
      on(register, (value, stored) => {
        store(register, value);
        if (value !== stored) this.gpio.reroute();
      });
    const setTop = (value: number) => {
      store('ARR', value);
      if (!unit.has('CR1', CR1.ARPE)) counter.reshape({ top: unit.get('ARR') });
    };
    const readControl = () =>
      (this.look(counter.ticksToWrap, 'CR1') & ~CR1.DIR) | flagIf(counter.state.isDown, CR1.DIR);
    on('ARR', setTop, { reset: largest });
    on('CR1', (value) => this.control(value), { read: readControl });
    on('SR', (value, stored) => unit.clear('SR', ~value & stored), { read: () => this.readStatus() });
    on('CNT', (value) => (counter.count = value % (largest + 1)), { read: () => this.readCount() });
    on('EGR', (value) => this.generate(value));
  }

  private get mode(): number {
    return this.unit.get('SMCR') & SMCR.SMS;
  }

  private get isEncoder(): boolean {
    return this.mode > 0 && this.mode <= SMS.bothInputs;
  }

  private change(act: () => void): void {
    const { unit, counter, state, irqs } = this;
    counter.catchUp();
    act();
    this.setPace();
    for (const channel of state.inUse) channel.show();
    const enabled = unit.get('DIER') & (UIF | CCxIF);
    const raised = unit.get('SR') & enabled;
    irqs[0]((irqs.length > 1 ? raised & UIF : raised) !== 0);
    irqs.at(1)?.((raised & CCxIF) !== 0);
    // A flag that is already up has nothing new to tell.
    const awaited = enabled & ~raised;
    let ticks = awaited & UIF || this.isFed ? counter.ticksToWrap : Infinity;
    for (const channel of state.inUse) ticks = Math.min(ticks, channel.ticksToEvent(awaited));
    this.chip.system.setAlarm(this.alarm, counter.timeAfter(ticks));
  }

  private setPace(): void {
    const { unit, counter, chip } = this;
    const isExternal = this.isEncoder || this.mode === SMS.externalClock || unit.has('SMCR', SMCR.ECE);
    const runs = unit.has('CR1', CR1.CEN) && unit.isClocked() && !isExternal && counter.state.top > 0;
    counter.setTick(runs ? ((this.state.prescaler + 1) * 1e9) / chip.rcc.timerHz(busOf(this.row)) : Infinity);
  }

  /** An endless stream of compare values only shapes a waveform, and is left out. */
  private get isFed(): boolean {
    const { dma } = this;
    return (
      this.unit.has('DIER', DMA_ENABLES) &&
      this.channels.some(({ address }) => dma.left(address, true) > 0 && !dma.isEndless(address, true))
    );
  }

  private feed(): void {
    if (this.isFed) for (const { address } of this.channels) this.dma.request(address, true);
  }

  private control(value: number): void {
    const isCentred = (value & CR1.CMS) !== 0;
    this.unit.set('CR1', value);
    this.counter.reshape({
      isCentred,
      ...(!isCentred && !this.isEncoder && { isDown: (value & CR1.DIR) !== 0 }),
    });
  }

  private wrapped(times: number): void {
    const { unit, state } = this;
    state.repeats -= times;
    if (state.repeats >= 0 || unit.has('CR1', CR1.UDIS)) return;
    unit.raise('SR', UIF);
    if (unit.has('CR1', CR1.OPM)) unit.clear('CR1', CR1.CEN);
    this.load();
    this.setPace();
  }

  private load(): void {
    const { unit, state } = this;
    Object.assign(state, { prescaler: unit.get('PSC'), repeats: unit.get('RCR') });
    this.counter.state.top = unit.get('ARR');
  }

  private generate(events: number): void {
    const { unit, counter } = this;
    unit.raise('SR', events & (unit.has('CR1', CR1.URS) ? CCxIF : CCxIF | UIF));
    if (!(events & UIF)) return;
    this.load();
    Object.assign(counter.state, { phase: 0, atNs: this.chip.system.timeNs });
  }

  /** Reads a register that stays as it is for so many ticks. */
  private look(ticks: number, register: TimerRegister): number {
    this.counter.catchUp();
    this.chip.system.changesAt(this.counter.timeAfter(ticks));
    return this.unit.get(register);
  }

  private readCount(): number {
    this.look(1, 'CNT');
    return this.counter.count;
  }

  private readStatus(): number {
    const { counter, unit } = this;
    counter.catchUp();
    const awaited = ~unit.get('SR');
    let ticks = counter.ticksToWrap;
    for (const channel of this.state.inUse) ticks = Math.min(ticks, channel.ticksToEvent(awaited));
    this.chip.system.changesAt(counter.timeAfter(ticks));
    return unit.get('SR');
  }

  /** Reading a captured value clears its flag. */
  private readerOf(register: TimerRegister): (() => number) | undefined {
    const channel = this.channels.find(({ address }) => address === this.unit.addressOf(register));
    if (!channel) return undefined;
    return () => {
      if (channel.source !== undefined) this.change(() => this.unit.clear('SR', channel.flag));
      return this.unit.get(register);
    };
  }

  /** `inputs` has a bit for each input's level, and above those a bit for each that has a pin. */
  private listen(): void {
    const { board } = this.chip;
    const [a, b] = this.channels.map(({ inputLine }) => inputLine);
    if (this.isEncoder && a !== undefined && b !== undefined)
      for (const device of board.devices) device.countsQuadrature?.(a, b);
    let inputs = 0;
    this.channels.forEach(({ inputLine }, index) => {
      if (inputLine === undefined) return;
      this.gpio.listenTo(inputLine);
      inputs |= (0x10 | Number(board.level(inputLine))) << index;
    });
    this.state.inputs = inputs;
  }

  private sense(line: number): void {
    const { state, channels, unit, counter } = this;
    const input = channels.findIndex(({ inputLine }) => inputLine === line);
    const level = this.chip.board.level(line);
    if (input < 0 || level === ((state.inputs & bit(input)) !== 0)) return;
    state.inputs ^= bit(input);
    this.change(() => {
      for (const channel of channels)
        if (channel.source === input && channel.isActiveEdge(level)) channel.capture();
      if (!unit.has('CR1', CR1.CEN) || input > 1) return;
      const isTrigger =
        fieldOf(unit.get('SMCR'), SMCR.TS) === TI1FP1 + input && channels[input].isActiveEdge(level);
      if (this.isEncoder) this.turn(input);
      else if (isTrigger && this.mode === SMS.reset) this.generate(UIF);
      else if (isTrigger && this.mode === SMS.externalClock) counter.advance(1);
    });
  }

  /** An encoder counts up when the first input leads. Mode 1 counts the edges of the first, and mode 2 those of the second. */
  private turn(input: number): void {
    if (!(this.mode & bit(input))) return;
    const [first, second] = [0, 1].map(
      (index) => ((this.state.inputs & bit(index)) !== 0) !== this.channels[index].isInverted,
    );
    this.counter.reshape({ isDown: (first === second) === (input === 0) });
    this.counter.advance(1);
  }
}
