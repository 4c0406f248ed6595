// An ARMv7E-M processor's state, and what its instructions can do beyond its registers.
import type { CpuWatcher } from '../../machine/cpu';
import { CCR, CPACR, SCR, ScrBit } from './control-registers';
import { EndlessWaits } from './endless-waits';
import { Exception, Fault } from './fault';
import { Nvic, Status } from './nvic';
import { ControlBit, R, REFILL_CYCLES } from './registers';
import type { AccessSize, System } from './system';

const UNALIGN_TRP = 1 << 3;
const DIV_0_TRP = 1 << 4;

/** What the interpreter needs to know, as places in `bounds`. */
export const enum Bound {
  ramStart,
  ramSize,
  /** 0 while every store is to come through `store`. */
  writableSize,
  stackFloor,
  flashStart,
  flashSize,
  flashOffset,
  codeStart,
  cycles,
  count,
}

export class CortexCore {
  readonly r = new Int32Array(R.count);
  readonly singles = new Float32Array(this.r.buffer);
  readonly doubles = new Float64Array(this.r.buffer);
  readonly state;
  readonly nvic: Nvic;
  /** ARMv6-M. */
  readonly isBaseline: boolean;
  watcher?: CpuWatcher;
  /** Where the instruction that `execute` is running goes on. */
  nextPc = 0;
  nextIt = 0;

  // The memory as the interpreter reaches it: the first RAM, and flash.
  readonly words: Int32Array;
  readonly halves: Uint16Array;
  readonly bytes: Uint8Array;
  readonly ramStart: number;
  readonly ramSize: number;
  readonly flashStart: number;
  readonly flashSize: number;
  readonly flashOffset: number;
  readonly bounds = new Int32Array(Bound.count);
  /** Told before a store: the offset in memory, or -1 for a peripheral. */
  beforeStore?: (offset: number, size: number) => void;
  /** The offset in RAM below which the main stack has run into the variables. */
  private variablesSize = 0;
  private readonly waits: EndlessWaits;

  constructor(readonly system: System) {
    const { layout, memory } = system;
    this.isBaseline = layout.core.startsWith('M0');
    this.bytes = memory.bytes;
    this.words = new Int32Array(memory.bytes.buffer);
    this.halves = new Uint16Array(memory.bytes.buffer);
    this.ramStart = layout.ram[0].start;
    this.ramSize = layout.ram[0].size;
    this.flashStart = layout.flash.start;
    this.flashSize = layout.flash.size;
    this.flashOffset = memory.flashOffset;
    this.bounds.set([
      this.ramStart,
      this.ramSize,
      this.ramSize,
      0,
      this.flashStart,
      this.flashSize,
      this.flashOffset,
    ]);
    this.state = system.keepUntilReset({
      asleep: false,
      hasEvent: false,
      isHalted: false,
      hasOverflowed: false,
      lastInterruptCycles: 0,
    });
    system.keepArray(new Uint32Array(this.r.buffer));
    this.nvic = new Nvic(system, this.r);
    this.waits = new EndlessWaits(system);
  }

  get isPrivileged(): boolean {
    return this.r[R.ipsr] !== 0 || !(this.r[R.control] & ControlBit.unprivileged);
  }

  get trapsDivisionByZero(): boolean {
    return (this.system.word(CCR) & DIV_0_TRP) !== 0;
  }

  get isDeeplyAsleep(): boolean {
    return this.state.asleep && (this.system.word(SCR) & ScrBit.sleepDeep) !== 0;
  }

  /** The stacks of tasks are variables themselves, so only the main stack has a floor. */
  get stackFloor(): number {
    return this.r[R.control] & ControlBit.processStack || this.state.hasOverflowed ? 0 : this.variablesSize;
  }

  watch(watcher: CpuWatcher): void {
    this.watcher = watcher;
    const isAbove = watcher.variablesEnd > this.ramStart && this.r[R.sp] > watcher.variablesEnd;
    this.variablesSize = isAbove ? watcher.variablesEnd - this.ramStart : 0;
  }

  guardStack(top: number): void {
    const { stackFloor, ramStart } = this;
    if (stackFloor === 0 || top < ramStart || top >= ramStart + stackFloor) return;
    this.state.hasOverflowed = true;
    this.watcher?.stackOverflowed(top, ramStart + stackFloor);
  }

  /** Where PSP or MSP is kept at present. */
  stackRegister(isProcess: boolean): R {
    return isProcess === ((this.r[R.control] & ControlBit.processStack) !== 0) ? R.sp : R.otherSp;
  }

  setControl(control: number): void {
    const { r } = this;
    if ((control ^ r[R.control]) & ControlBit.processStack) [r[R.sp], r[R.otherSp]] = [r[R.otherSp], r[R.sp]];
    r[R.control] = control;
  }

  /** A3.2.1, MemU. */
  load(address: number, size: AccessSize): number {
    this.checkAlignment(address, size);
    const value = this.system.read(address >>> 0, size);
    if (value === undefined) throw new Fault('read', address >>> 0);
    if (address >>> 30 === 1 && this.r[R.ipsr] === 0) this.waits.read(this.r[R.pc], address, value);
    return value;
  }

  store(address: number, value: number, size: AccessSize): void {
    this.checkAlignment(address, size);
    const { memory } = this.system;
    const offset = memory.offsetOf(address, size);
    const isRam = offset >= 0 && offset < this.flashOffset;
    this.beforeStore?.(isRam ? offset : -1, size);
    if (isRam) {
      memory.write(offset, value, size);
      return;
    }
    if (this.r[R.ipsr] === 0) this.waits.end();
    if (!this.system.write(address >>> 0, value, size)) throw new Fault('write', address >>> 0);
  }

  /** MemA. */
  loadAligned(address: number, size: AccessSize = 4): number {
    if (address & (size - 1)) throw new Fault('unaligned', address >>> 0);
    return this.load(address, size);
  }

  storeAligned(address: number, value: number, size: AccessSize = 4): void {
    if (address & (size - 1)) throw new Fault('unaligned', address >>> 0);
    this.store(address, value, size);
  }

  /** A2.3.1, BranchWritePC. A fault at the target is raised here, while the instruction that led there is known. */
  branch(target: number): void {
    const address = (target & ~1) >>> 0;
    if (this.system.memory.offsetOf(address, 2) < 0) throw new Fault('fetch', address);
    this.nextPc = address < this.flashSize ? this.flashStart + address : address;
    this.system.time.cycles += REFILL_CYCLES;
  }

  /** The branch of an empty loop. */
  spin(target: number): void {
    this.branch(target);
    if (this.nvic.executionPriority() <= 0 && !this.system.hasVitalAlarm) this.halt();
  }

  supervisorCall(): void {
    const { nvic } = this;
    if (!nvic.preempts(Exception.svCall)) throw new Fault('call');
    nvic.set(Exception.svCall, Status.pending, true);
  }

  halt(): void {
    this.state.isHalted = true;
    this.system.limit = 0;
  }

  sleep(): void {
    this.state.asleep = true;
    this.system.serviceBy(0);
  }

  waitForEvent(): void {
    if (!this.state.hasEvent) this.sleep();
    this.state.hasEvent = false;
  }

  /** B1.6.3, ExecuteFPCheck. */
  useFloatingPoint(): void {
    if (this.r[R.control] & ControlBit.floatActive) return;
    if (((this.system.word(CPACR) >> 20) & 3) === 0) throw new Fault('coprocessor');
    this.r[R.control] |= ControlBit.floatActive;
  }

  private checkAlignment(address: number, size: number): void {
    if (address & (size - 1) && (this.isBaseline || this.system.word(CCR) & UNALIGN_TRP))
      throw new Fault('unaligned', address >>> 0);
  }
}
