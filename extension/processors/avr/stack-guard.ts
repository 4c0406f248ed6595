// Notices the stack passing the end of the variables and the heap, at a call or when a frame is made.
import type { CpuWatcher } from '../../machine/cpu';
import type { DataSpace } from './data-space';

/** From reading SP to writing its last half, the longest prologue of avr-gcc has this many words. */
const PROLOGUE_WORDS = 10;
const readsSpl = (opcode: number) => (opcode & 0xfe0f) === 0xb60d;
/** SUBI, SBIW and SUB. */
const subtracts = (opcode: number) => opcode >> 12 === 5 || opcode >> 8 === 0x97 || opcode >> 10 === 6;

export class StackGuard {
  /** The guard reports once. A program that moves SP to a stack of its own, as a scheduler does, is not judged. */
  readonly state = { isOff: false };
  /** 0 if there is no heap. */
  heapEndAt = 0;
  private watcher?: CpuWatcher;
  private variablesEnd = 0;

  constructor(private readonly space: DataSpace) {}

  watch(watcher: CpuWatcher): void {
    this.watcher = watcher;
    this.variablesEnd = watcher.variablesEnd;
    this.heapEndAt = watcher.heapEndAt ?? 0;
  }

  /** The lowest address that the stack may use. */
  get floor(): number {
    const { heapEndAt, variablesEnd } = this;
    const { data } = this.space;
    if (this.state.isOff) return 0;
    const heapEnd = heapEndAt && data[heapEndAt] | (data[heapEndAt + 1] << 8);
    return heapEnd > variablesEnd && heapEnd < data.length ? heapEnd : variablesEnd;
  }

  afterCall(): void {
    // SP points at the next free byte.
    const { SP } = this.space.cpu;
    if (SP + 1 < this.floor) this.tell(SP + 1);
  }

  /** `pc` is the instruction that has written SP, in words. */
  afterMove(pc: number): void {
    const { cpu, data } = this.space;
    const { floor } = this;
    // A frame that is larger than RAM takes SP below zero.
    const top = (cpu.SP < data.length ? cpu.SP : (cpu.SP << 16) >> 16) + 1;
    if (!floor || top >= floor) return;
    const before = cpu.progMem.subarray(Math.max(0, pc - PROLOGUE_WORDS), pc);
    const read = before.findLastIndex(readsSpl);
    if (read >= 0 && before.subarray(read).some(subtracts)) this.tell(top);
    else this.state.isOff = true;
  }

  private tell(top: number): void {
    const { floor } = this;
    this.state.isOff = true;
    this.watcher?.stackOverflowed(top, floor);
  }
}
