import { hex } from '../../common/format';
import { reachedFrom } from '../../machine/checks/code-walk';
import {
  type CallingConvention,
  Cpu,
  type CpuRegister,
  type CpuTraits,
  type CpuWatcher,
  type Diagnostics,
  type Effect,
  type Flow,
  type Interrupts,
  type ShadowStack,
} from '../../machine/cpu';
import {
  type AddressRange,
  type FirmwareImage,
  FRAME_ADDRESS,
  type MemorySpace,
  type RegisterReader,
  unsignedAt,
} from '../../machine/image';
import { CortexProcessor } from './processor';
import { CortexEngine } from './engine';
import { Exception } from './fault';
import { effectAt, flowAt } from './flow';
import { EXCEPTION_COUNT, LOWEST, Status } from './nvic';
import { R, xpsrOf } from './registers';
import type { System } from './system';
import { Unwinder } from './unwinder';

/** The debugger edits what has an address, so the registers are given some beyond the processor's own. */
const REGISTERS_AT = 2 ** 32;
/** DWARF's number for the floating-point register s0. */
const FIRST_SINGLE = 64;
/** Where FreeRTOS, ThreadX and µC/OS keep the running task. */
const TASK_POINTERS = ['pxCurrentTCB', '_tx_thread_current_ptr', 'OSTCBCurPtr', 'OSTCBCur'];
const CMSIS_NAMES = new Map<number, string>([
  [Exception.nmi, 'NMI_Handler'],
  [Exception.hardFault, 'HardFault_Handler'],
  [Exception.svCall, 'SVC_Handler'],
  [Exception.pendSv, 'PendSV_Handler'],
  [Exception.sysTick, 'SysTick_Handler'],
]);

const TRAITS: CpuTraits = {
  hasOneAddressSpace: true,
  trapsWildJumps: true,
  advice: {
    saveRam: 'Declare constant tables const, so that they stay in flash, and make arrays smaller.',
    feedWatchdog: 'HAL_IWDG_Refresh()',
    enableInterrupts: '__enable_irq()',
  },
};

/** A Cortex-M's registers and memories, for the debugger. Code addresses are the processor's own. */
export class CortexCpu extends Cpu implements Interrupts, CallingConvention, Diagnostics {
  readonly core: CortexProcessor;
  readonly traits = TRAITS;
  override readonly pace = 8;
  readonly wordBytes = 2;
  readonly codeStart: number;
  readonly codeEnd: number;
  readonly registers: readonly CpuRegister[];
  readonly ram: AddressRange;
  readonly startAddress: number;
  protected readonly engine: CortexEngine;
  private readonly unwinder: Unwinder;
  private readonly taskPointer?: number;

  /** Powers the chip on, so its peripherals must have been added. */
  constructor(
    readonly system: System,
    private readonly image: FirmwareImage,
  ) {
    super(system);
    const core = (this.core = new CortexProcessor(system, image.flash.length));
    const { nvic, r } = core;
    this.engine = new CortexEngine(core);
    this.unwinder = new Unwinder(core, image);
    this.codeStart = core.flashStart;
    this.codeEnd = core.flashStart + 2 * core.program.length;
    this.ram = { start: core.ramStart, end: core.ramStart + core.ramSize };
    this.taskPointer = image.symbols.find(({ name }) => TASK_POINTERS.includes(name))?.address;
    const register = (name: string, at: number, describe = () => hex(r[at] >>> 0, 8)) => ({
      ...unsignedAt(name, REGISTERS_AT + 4 * at, 4),
      describe,
    });
    const flags = () =>
      Array.from('NZCV', (flag, index) => ((r[R.flags] << index) & 8 ? flag : '-')).join('');
    this.registers = [
      register('SP', R.sp),
      register('LR', R.lr),
      register('NZCV', R.flags, () => `${flags()} (xPSR ${hex(xpsrOf(r) >>> 0, 8)})`),
      ...Array.from({ length: 13 }, (_, at) => register(`r${at}`, at)),
      register('PRIMASK', R.primask, () => hex(r[R.primask])),
      ...(core.isBaseline ? [] : [register('BASEPRI', R.basepri, () => hex(r[R.basepri]))]),
    ];
    system.processor = {
      setIrq: (irq, isRaised) => nvic.set(Exception.irq0 + irq, Status.raised, isRaised),
      pendIrq: (irq) => nvic.set(Exception.irq0 + irq, Status.pending, true),
      watchdogExpired: (watchdog) => core.watcher?.watchdogExpired(watchdog),
    };
    system.reset('power');
    this.startAddress = r[R.pc];
  }

  override get busyCycles(): number {
    return this.engine.busyCycles;
  }

  get pc(): number {
    return this.core.r[R.pc] >>> 0;
  }

  get calls(): ShadowStack {
    return this.unwinder.calls;
  }

  /** Until the scheduler starts, nothing has set the process stack. */
  override get task(): number {
    const { core, taskPointer } = this;
    if (taskPointer === undefined || core.r[core.stackRegister(true)] === 0) return 0;
    return this.system.read(taskPointer, 4) ?? 0;
  }

  /** Lists only the interrupts that are held off, since any other can still be taken. */
  get vectors(): number[] {
    const { nvic } = this.core;
    const all = Array.from(
      { length: EXCEPTION_COUNT - Exception.sysTick },
      (_, index) => Exception.sysTick + index,
    );
    return all.filter((vector) => nvic.has(vector, Status.enabled) && !nvic.preempts(vector));
  }

  get takesInterrupts(): boolean {
    return this.core.nvic.executionPriority() === LOWEST;
  }

  get lastInterruptCycles(): number {
    return this.core.state.lastInterruptCycles;
  }

  flowAt(address: number): Flow {
    return flowAt(this.core.program, address);
  }

  effectAt(address: number): Effect {
    return effectAt(this.core.program, address);
  }

  /** An address says by itself which memory it is in. */
  bytesAt(_memory: MemorySpace, address: number, size: number): Uint8Array {
    if (address < REGISTERS_AT) return this.system.memory.bytesAt(address, size);
    return new Uint8Array(this.core.r.buffer).subarray(address - REGISTERS_AT, address - REGISTERS_AT + size);
  }

  registersIn({ live, entrySp }: Parameters<CallingConvention['registersIn']>[0]): RegisterReader {
    const { r } = this.core;
    return (register) => {
      if (register === FRAME_ADDRESS) return entrySp === 0 ? undefined : entrySp;
      if (register < 16 && live) return r[register] >>> 0;
      if (register >= FIRST_SINGLE) return live ? r.at(R.s0 + register - FIRST_SINGLE) : undefined;
      // A handler or a leaf that has pushed nothing has the same SP at entry as the function that it is in.
      const { sps, registers } = this.unwinder.calls;
      return registers[Array.from(sps).indexOf(entrySp ?? -1)]?.[register];
    };
  }

  /** The start-up file gives every vector that the program leaves out to one endless loop. */
  handlerAt(vector: number): number | undefined {
    const address = this.core.exceptions.vectorOf(vector) & ~1;
    if (address === 0 || this.flowAt(address).target === address) return undefined;
    const isDefault = this.image.symbols.some(
      (each) => each.address === address && each.name === 'Default_Handler',
    );
    const returns = (at: number) => this.effectAt(at).leaves && this.flowAt(at).target === undefined;
    return isDefault && !reachedFrom(this, address).some(returns) ? undefined : address;
  }

  handlerName(vector: number): string {
    const address = this.handlerAt(vector);
    const symbol = this.image.symbols.find((each) => each.kind === 'function' && each.address === address);
    return symbol?.name ?? CMSIS_NAMES.get(vector) ?? `the handler of IRQ ${vector - Exception.irq0}`;
  }

  argument(index: number): number {
    const { r } = this.core;
    return index < 4 ? r[index] >>> 0 : (this.system.read(r[R.sp] + 4 * (index - 4), 4) ?? 0);
  }

  watch(watcher: CpuWatcher): void {
    this.core.watch(watcher);
  }
}
