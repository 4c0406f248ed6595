// What stepping, lines and variables need of a processor. Code addresses count bytes.
import type { Board } from '../board/board';
import type { Pinout } from '../board/mcu';
import type { Restore } from '../common/snapshot';
import type { AddressRange, FirmwareImage, MemorySpace, RegisterReader, Variable } from './image';

/** Where control can go from one instruction. */
export interface Flow {
  /** The instruction's length in bytes. */
  size: 2 | 4;
  /** Where a jump, branch or skip may go, or what a call calls. */
  target?: number;
  isCall: boolean;
  /** Whether it only loads a register. The compiler moves these far from the rest of their line. */
  isSetUp: boolean;
}

export interface Code {
  readonly codeStart: number;
  /** Just past the last address. */
  readonly codeEnd: number;
  flowAt(address: number): Flow;
}

/** Tables by address, such as the marks, have a place for each two bytes of code. */
export const wordOf = (code: Code, address: number): number => (address - code.codeStart) >> 1;
export const wordCount = (code: Code): number => wordOf(code, code.codeEnd);

/** The calls in progress, outermost first. */
export interface ShadowStack {
  readonly depth: number;
  /** How many of the frames are interrupts. */
  readonly interrupts: number;
  /** The address of the call, or of the interrupted instruction. */
  readonly callSites: ArrayLike<number>;
  /** SP at the callee's entry. */
  readonly sps: ArrayLike<number>;
  /** 0 for a plain call. */
  readonly vectors: ArrayLike<number>;
}

export interface CpuRegister extends Variable {
  /** Its value as the Variables view shows it. */
  describe(): string;
}

/** What an instruction does to memory, as far as its own bytes say. */
export interface Effect {
  /** The address of a variable. */
  reads?: number;
  writes?: number;
  /** Whether it reads a peripheral, or through a pointer. */
  readsOther?: boolean;
  /** Whether control never goes on to the next instruction. */
  leaves?: boolean;
}

export interface Watchdog {
  timeOutNs: number;
  setAtCycles: number;
  /** Whether the program has restarted it since it was set. */
  wasFed: boolean;
  /** Whether it is on only because of the last reset. */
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

/** Told in the middle of a run, with the calls still as they were. */
export interface CpuWatcher {
  readonly variablesEnd: number;
  /** The address of the variable that holds the end of the heap. */
  readonly heapEndAt?: number;
  /** The stack has taken the addresses from `top` up, and those below `floor` were not free. */
  stackOverflowed(top: number, floor: number): void;
  watchdogExpired(watchdog: Watchdog): void;
  faulted(fault: ProcessorFault): void;
}

/** How kinds of processor differ, for the debugger and the checks. */
export interface CpuTraits {
  /** Scales the cycles of one advance, and those between checkpoints. 1 for an AVR. */
  pace: number;
  /** Any pointer can read flash, so no text is looked for in the wrong memory. */
  hasOneAddressSpace: boolean;
  /** A wild jump is a fault and an interrupt with no handler a hang, so the program starts again only if it is reset. */
  trapsWildJumps: boolean;
  /** Cures for findings, as this processor's toolchain spells them: a sentence, and two calls. */
  advice: { saveRam: string; feedWatchdog: string; enableInterrupts: string };
}

export interface Cpu extends Code {
  readonly traits: CpuTraits;
  readonly cycles: number;
  /** For a processor that is costly to run: how many of them it has had to run since it was made. */
  readonly busyCycles?: number;
  /** `run` returns when the clock changes. */
  readonly clockHz: number;
  readonly pc: number;
  /** Waiting for an interrupt, with `pc` at the instruction that follows. */
  readonly asleep: boolean;
  /** Why it can do nothing more. `blank` is unprogrammed flash. */
  readonly halted: 'loop' | 'sleep' | 'blank' | undefined;
  readonly calls: ShadowStack;
  /** Tells the tasks of an operating system apart. 0 where none is running. */
  readonly task: number;
  readonly registers: readonly CpuRegister[];
  readonly ram: AddressRange;
  /** Where the program begins after a reset. */
  readonly startAddress: number;
  /** The interrupts that can be raised. */
  readonly vectors: readonly number[];
  readonly takesInterrupts: boolean;
  readonly lastInterruptCycles: number;

  /**
   * Runs until `untilCycles`, an instruction with `marks[wordOf(pc)] & mask`, a call of `interruptRun`, or a halt.
   * Marks keep to the low seven bits, and ones that have changed come in a new array.
   */
  run(untilCycles: number, marks: Uint8Array, mask: number): void;
  interruptRun(): void;
  save(): Restore;
  /** The bytes themselves, which may be written. Fewer where the memory ends. */
  bytesAt(memory: MemorySpace, address: number, size: number): Uint8Array;
  /** The registers by their DWARF numbers, as far as they are known in a frame. `calleeSp` allows a guess at its frame pointer. */
  registersIn(frame: { live: boolean; entrySp?: number; calleeSp?: number }): RegisterReader;
  /** As the handler is written in the source. */
  handlerName(vector: number): string;
  /** Undefined if the program has none. */
  handlerAt(vector: number): number | undefined;
  effectAt(address: number): Effect;
  /** At a function's entry, where all its arguments are of a pointer's size. After a return, 0 is the result. */
  argument(index: number): number;
  watch(watcher: CpuWatcher): void;
}

/** A kind of processor. */
export interface Target {
  readonly name: string;
  readonly pinout: Pinout;
  readonly defaultClockHz: number;
  /** Programs one, and seats it on the board. */
  start(board: Board, image: FirmwareImage, clockHz: number): Cpu;
}
