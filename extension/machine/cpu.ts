// What the debugger needs of every processor (`Cpu`), and the optional capabilities that some checks need.
// Code addresses count the bytes of the firmware file, so a 14-bit word takes two.
import type { Restore } from '../common/snapshot';
import type { Clock } from './clock';
import type { AddressRange, MemorySpace, RegisterReader, Variable } from './image';
import { type Core, runCore } from './run-loop';

/** Where control can go from one instruction. */
export interface Flow {
  /** The instruction's length in bytes. */
  size: number;
  /** Where a jump, branch or skip may go, or what a call calls. */
  target?: number;
  isCall: boolean;
  /** Whether the instruction only loads a register. Compilers move such loads far from the rest of their line. */
  isSetUp?: boolean;
}

export interface Code {
  readonly codeStart: number;
  /** The address just past the code. */
  readonly codeEnd: number;
  /** The size of a word of code. Every instruction is a whole number of words long. */
  readonly wordBytes: 1 | 2 | 4;
  flowAt(address: number): Flow;
}

/** Tables by address, such as the marks, have one entry for each word of code. */
export const wordOf = (code: Code, address: number): number =>
  (address - code.codeStart) >> (code.wordBytes >> 1);
export const wordCount = (code: Code): number => wordOf(code, code.codeEnd);

/** The calls in progress, outermost first. */
export interface ShadowStack {
  readonly depth: number;
  /** How many of the frames are interrupts. */
  readonly interrupts: number;
  /** The address of the call, or of the interrupted instruction. */
  readonly callSites: ArrayLike<number>;
  /** SP at each callee's entry. The list is empty where return addresses are kept on a hardware stack. */
  readonly sps: ArrayLike<number>;
  /** The interrupt vector of each frame, or 0 for a plain call. */
  readonly vectors: ArrayLike<number>;
}

export interface CpuRegister extends Variable {
  /** The register's value as the Variables view shows it. */
  describe(): string;
}

/** Why a processor can do nothing more. `blank` means that it has reached unprogrammed flash. */
export type Halt = 'loop' | 'sleep' | 'blank' | undefined;

/** A family supplies the abstract members. Time, running and saved state come from the clock and the run loop. */
export abstract class Cpu implements Code {
  abstract readonly codeStart: number;
  abstract readonly codeEnd: number;
  abstract readonly wordBytes: Code['wordBytes'];
  abstract readonly pc: number;
  abstract readonly calls: ShadowStack;
  abstract readonly registers: readonly CpuRegister[];
  protected abstract readonly engine: Core & { readonly halted: Halt };
  abstract flowAt(address: number): Flow;
  /** Gives a writable view of memory. The view is shorter than `size` where the memory ends. */
  abstract bytesAt(memory: MemorySpace, address: number, size: number): Uint8Array;

  /** Whether the processor's own tools number code by words, so that addresses are shown that way. */
  readonly countsWords: boolean = false;
  /** Multiplies the cycles of one advance, and those between checkpoints, for a fast processor. */
  readonly pace: number = 1;

  constructor(private readonly clock: Clock) {}

  /** A processor that is costly to run counts the cycles that it did not skip, so that a trial run can end early. */
  get busyCycles(): number {
    return 0;
  }

  /** Tells the tasks of an operating system apart. It is 0 while no task is running. */
  get task(): number {
    return 0;
  }

  get cycles(): number {
    return this.clock.cycles;
  }

  /** `run` returns when the frequency changes. */
  get clockHz(): number {
    return this.clock.clockHz;
  }

  /** Whether the processor waits for an interrupt, with `pc` at the instruction that follows. */
  get asleep(): boolean {
    return this.engine.asleep;
  }

  get halted(): Halt {
    return this.engine.halted;
  }

  /**
   * Runs until `untilCycles`, an instruction with `marks[wordOf(pc)] & mask`, a call of `interruptRun`, or a halt.
   * Marks use only the low seven bits, and marks that have changed come in a new array.
   */
  run(untilCycles: number, marks: Uint8Array, mask: number): void {
    runCore(this.clock, this.engine, untilCycles, marks, mask);
  }

  interruptRun(): void {
    this.clock.requestStop();
  }

  save(): Restore {
    return this.clock.save();
  }
}

export const shownAddress = (cpu: Cpu, address: number): number =>
  cpu.countsWords ? address / cpu.wordBytes : address;

/** The capability of a processor that has interrupts. */
export interface Interrupts {
  /** The interrupts that can be raised. */
  readonly vectors: readonly number[];
  readonly takesInterrupts: boolean;
  readonly lastInterruptCycles: number;
  /** The handler's name as the source spells it. */
  handlerName(vector: number): string;
  /** The handler's address, or undefined if the program has no handler for the vector. */
  handlerAt(vector: number): number | undefined;
}

/** The capability of a processor whose compiler keeps arguments and locals in registers and on a stack in RAM. */
export interface CallingConvention {
  readonly ram: AddressRange;
  /** Reads the registers that are known in a frame. `calleeSp` allows a guess at the frame pointer. */
  registersIn(frame: { live: boolean; entrySp?: number; calleeSp?: number }): RegisterReader;
  /** Reads an argument of a pointer's size at a function's entry. After a return, argument 0 is the result. */
  argument(index: number): number;
}

/** The capability of a processor that can explain resets, faults and endless waits. */
export interface Diagnostics {
  readonly traits: CpuTraits;
  /** Where the program begins after a reset. */
  readonly startAddress: number;
  effectAt(address: number): Effect;
  watch(watcher: CpuWatcher): void;
}

export const hasInterrupts = (cpu: Cpu): cpu is Cpu & Interrupts => 'handlerAt' in cpu;
export const hasCallingConvention = (cpu: Cpu): cpu is Cpu & CallingConvention => 'argument' in cpu;
export const hasDiagnostics = (cpu: Cpu): cpu is Cpu & Diagnostics => 'watch' in cpu;

/** What an instruction does to memory, as far as its own bytes say. */
export interface Effect {
  /** The addresses of the variables that the instruction reads and writes. */
  reads?: number;
  writes?: number;
  /** Whether the instruction reads a peripheral, or through a pointer. */
  readsOther?: boolean;
  /** Whether control never goes on to the next instruction. */
  leaves?: boolean;
}

export interface Watchdog {
  timeOutNs: number;
  setAtCycles: number;
  /** Whether the program has restarted the watchdog since setting it. */
  wasFed: boolean;
  /** Whether the watchdog is on only because of the last reset. */
  isLeftOn: boolean;
}

/** `state` is a jump to an even address, `call` an SVC that cannot be taken, and `stack` a frame outside RAM. */
export type FaultKind =
  | 'read'
  | 'write'
  | 'unaligned'
  | 'stack'
  | 'fetch'
  | 'state'
  | 'return'
  | 'undefined'
  | 'coprocessor'
  | 'divide'
  | 'breakpoint'
  | 'call';

export interface ProcessorFault {
  kind: FaultKind;
  address: number;
}

/** The processor calls a watcher in the middle of a run, while the call stack is still intact. */
export interface CpuWatcher {
  readonly variablesEnd: number;
  /** The address of the variable that holds the end of the heap. */
  readonly heapEndAt?: number;
  /** The stack has taken the addresses from `top` up, and those below `floor` were not free. */
  stackOverflowed(top: number, floor: number): void;
  watchdogExpired(watchdog: Watchdog): void;
  faulted(fault: ProcessorFault): void;
}

/** How kinds of processor differ, for the checks. */
export interface CpuTraits {
  /** Any pointer can read flash, so no text is looked for in the wrong memory. */
  hasOneAddressSpace: boolean;
  /** A wild jump is a fault and an interrupt with no handler a hang, so the program starts again only if it is reset. */
  trapsWildJumps: boolean;
  /** Cures for findings, as this processor's toolchain spells them: a sentence, and two calls. */
  advice: { saveRam: string; feedWatchdog: string; enableInterrupts: string };
}
