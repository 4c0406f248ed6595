// What the peripherals of an AVR plug into: registers, interrupts, sleep and reset.
// avr8js supplies the instructions. Its event list and peripherals keep their state in closures, which
// cannot be saved, so here all state is in data space or in flat objects registered with `keep`.
import type { CpuWatcher } from '../../machine/cpu';
import { AvrShadowStack } from './call-stack';
import type { InterruptLayout, AvrChip } from './chips/layout';
import { DataSpace } from './data-space';
import { classify, flashWords, Kind } from './opcodes';
import { MCUSR, SREG, SREG_I } from './registers';
import { StackGuard } from './stack-guard';

export type AvrHalt = 'loop' | 'sleep' | 'blank';

/** The values of SM. */
export const SleepMode = { awake: -1, idle: 0, adcNoiseReduction: 1, powerDown: 2, standby: 6 };

interface InterruptSource {
  vector: number;
  isRaised: () => boolean;
  acknowledge?: () => void;
}

const WAKE_UP_CYCLES = 4;

export class AvrCore extends DataSpace {
  readonly kinds: Uint8Array;
  readonly calls: AvrShadowStack;
  watcher?: CpuWatcher;
  readonly stackGuard = new StackGuard(this);

  private readonly sleepListeners: (() => void)[] = [];
  private readonly flagListeners: ((vector: number) => void)[] = [];
  private readonly sources: InterruptSource[] = [];

  readonly state = this.keepUntilReset({
    /** The raised interrupt that has priority, or 0. */
    vector: 0,
    vectorIsStale: true,
    /** The end of the instruction that set I. One more instruction runs before any interrupt. */
    enabledAt: -1,
    sleepMode: SleepMode.awake,
    lastInterruptCycles: 0,
  });

  constructor(
    readonly processor: AvrChip,
    flash: Uint8Array,
    clockHz: number,
  ) {
    super(flashWords(flash, processor.flashBytes), processor.ramEnd, clockHz);
    this.kinds = classify(this.cpu.progMem);
    this.calls = new AvrShadowStack(this.data.length / 2);
    this.keepWith(this.calls.save);
    this.keep(this.stackGuard.state);
    this.onWrite(SREG, (value) => {
      if (value & ~this.data[SREG] & SREG_I) this.interruptsEnabled(this.cpu.cycles + 1);
      this.data[SREG] = value;
    });
  }

  /** Clears the I/O registers, and leaves RAM alone. `cause` is a flag of MCUSR. */
  reset(cause: number): void {
    const causes = (this.data[MCUSR] & 0x1f) | cause;
    this.data.fill(0, 0x20, this.processor.ramStart);
    this.data[MCUSR] = causes;
    this.cpu.reset();
    this.calls.unwind(Infinity);
    this.resetParts();
  }

  addInterrupt(vector: number, isRaised: () => boolean, acknowledge?: () => void): void {
    this.sources.push({ vector, isRaised, acknowledge });
    this.sources.sort((a, b) => a.vector - b.vector);
  }

  /** Adds an interrupt whose flag is cleared by writing a 1 to it, or by taking the interrupt. */
  addFlagInterrupt({ vector, flag, enable }: InterruptLayout, isHeld = () => false): void {
    this.addInterrupt(
      vector,
      () => this.isSet(enable) && (this.isSet(flag) || isHeld()),
      () => (this.data[flag.register] &= ~flag.mask),
    );
    this.onWrite(flag.register, (value, mask) => {
      this.data[flag.register] &= ~(value & mask);
      this.interruptsChanged();
    });
    this.onWrite(enable.register, (value) => {
      this.data[enable.register] = value;
      this.interruptsChanged();
    });
  }

  raise({ vector, flag, enable }: InterruptLayout): void {
    const rises = !this.isSet(flag);
    this.data[flag.register] |= flag.mask;
    if (this.isSet(enable)) this.interruptsChanged();
    if (rises) for (const listener of this.flagListeners) listener(vector);
  }

  /** The listener is called whether or not the flag's interrupt is enabled. */
  onFlagRise(listener: (vector: number) => void): void {
    this.flagListeners.push(listener);
  }

  /** To be called when anything that an `isRaised` reads has changed. */
  interruptsChanged(): void {
    this.state.vectorIsStale = true;
    this.serviceBy(0);
  }

  interruptsEnabled(cycle: number): void {
    this.state.enabledAt = cycle;
    if (this.state.vector) this.serviceBy(0);
  }

  onSleepChange(listener: () => void): void {
    this.sleepListeners.push(listener);
  }

  sleep(): void {
    const { SE, SM } = this.processor.layout;
    if (!this.isSet(SE)) return;
    this.setSleepMode(SM.reduce((mode, SMn, n) => (this.isSet(SMn) ? mode | (1 << n) : mode), 0));
    this.serviceBy(0);
  }

  get vectors(): number[] {
    return this.sources.map(({ vector }) => vector);
  }

  get asleep(): boolean {
    return this.state.sleepMode !== SleepMode.awake;
  }

  /** An AVR has halted at a jump to itself or in SLEEP, with interrupts and the watchdog off, or in blank flash. */
  get halted(): AvrHalt | undefined {
    const kind = this.kinds[this.cpu.pc];
    const { asleep } = this;
    if (!asleep && kind !== Kind.selfJump) return kind === Kind.blank ? 'blank' : undefined;
    if (this.data[SREG] & SREG_I || this.hasVitalAlarm) return undefined;
    return asleep ? 'sleep' : 'loop';
  }

  /** At an instruction boundary: rings the alarms that are due, oldest first, and takes an interrupt. */
  service(): void {
    const { state, cpu } = this;
    this.ringAlarms();
    if (state.vectorIsStale) this.findVector();
    if (!state.vector || !cpu.interruptsEnabled) return;
    if (cpu.cycles > state.enabledAt) this.takeInterrupt();
    else this.schedule.deadline = 0;
  }

  private findVector(): void {
    this.state.vector = this.sources.find(isRaised)?.vector ?? 0;
    this.state.vectorIsStale = false;
  }

  private setSleepMode(mode: number): void {
    this.state.sleepMode = mode;
    for (const listener of this.sleepListeners) listener();
  }

  private takeInterrupt(): void {
    const { cpu, data } = this;
    const { vector } = this.state;
    if (this.asleep) {
      this.setSleepMode(SleepMode.awake);
      cpu.cycles += WAKE_UP_CYCLES;
    }
    const size = cpu.pc22Bits ? 3 : 2;
    const sp = cpu.SP;
    for (let i = 0; i < size; i++) data[sp - i] = cpu.pc >> (8 * i);
    cpu.SP = sp - size;
    this.calls.push(cpu.pc * 2, cpu.SP, vector);
    data[SREG] &= ~SREG_I;
    cpu.pc = vector * this.processor.vectorWords;
    cpu.cycles += 2 + size;
    this.state.lastInterruptCycles = cpu.cycles;
    this.stackGuard.afterCall();
    for (const source of this.sources) if (source.vector === vector) source.acknowledge?.();
    this.findVector();
  }
}

const isRaised = (source: InterruptSource): boolean => source.isRaised();
