// A stretch of code, decoded as it is reached and packed for the interpreter.
import { decode, isWide } from './decode/decode';
import { Fault } from './fault';
import { ALWAYS, type ThumbInstruction, instruction, ThumbOp, other } from './instruction';
import type { CortexMemory } from './memory';
import { R } from './registers';

/** How an instruction is packed in its first word. The second is k. The first four are masks, and the rest places. */
export const enum Packed {
  op = 0x1f,
  isWide = 0x20,
  setsFlags = 0x40,
  isShifted = 0x80,
  d = 8,
  n = 13,
  m = 18,
  mode = 23,
  cycles = 28,
}

const NOP = 0xbf00;

export class DecodedProgram {
  /** Two words for each halfword of code. */
  readonly packed: Int32Array;
  /** For the instructions that bring a function, whose k is its place here. */
  readonly actions: ThumbInstruction['run'][] = [];
  readonly instructions: (ThumbInstruction | undefined)[];

  /** `length` is in halfwords. */
  constructor(
    private readonly memory: CortexMemory,
    private readonly isBaseline: boolean,
    public start: number,
    readonly length: number,
  ) {
    this.packed = new Int32Array(2 * length);
    this.instructions = new Array<undefined>(length).fill(undefined);
  }

  holds(address: number): boolean {
    return (address - this.start) >>> 1 < this.length;
  }

  /** For a program of one instruction, which is put to use again. */
  moveTo(address: number): void {
    this.start = address;
    this.actions.length = 0;
    this.prepare(address);
  }

  /** As the manual has it. Undefined where there is no memory. */
  read(address: number): ThumbInstruction | undefined {
    const first = this.halfwordAt(address);
    const second = first !== undefined && isWide(first) ? this.halfwordAt(address + 2) : 0;
    return first === undefined || second === undefined
      ? undefined
      : decode(first, second, address, this.isBaseline);
  }

  prepare(address: number): void {
    const found = this.read(address);
    if (!found) throw new Fault('fetch', address);
    const at = (address - this.start) >> 1;
    const ready = (this.instructions[at] = Object.assign(this.simplify(found, address), {
      size: found.size,
    }));
    const { op, setsFlags, isShifted, d, n, m, mode, cycles, size, k } = ready;
    const switches =
      (size === 4 ? Packed.isWide : 0) |
      (setsFlags ? Packed.setsFlags : 0) |
      (isShifted ? Packed.isShifted : 0);
    const registers = (d << Packed.d) | (n << Packed.n) | (m << Packed.m);
    this.packed[2 * at] = op | switches | registers | (mode << Packed.mode) | (cycles << Packed.cycles);
    this.packed[2 * at + 1] =
      op === ThumbOp.compute || op === ThumbOp.float ? this.actions.push(ready.run) - 1 : k;
  }

  /** The word that an instruction loads from a pool of constants in flash. */
  literalOf({ op, n, k }: ThumbInstruction): number | undefined {
    const offset = op === ThumbOp.ldr && n === (R.zero as number) ? this.memory.offsetOf(k, 4) : -1;
    return offset >= this.memory.flashOffset ? this.memory.read(offset, 4) : undefined;
  }

  private simplify(found: ThumbInstruction, address: number): ThumbInstruction {
    const { op, d, k, mode, cycles } = found;
    const literal = this.literalOf(found);
    if (literal !== undefined) return instruction(ThumbOp.orr, { d, k: literal | 0, cycles });
    // Newer compilers put a NOP in an empty loop.
    const isEmptyLoop = k === address || (k === address - 2 && this.halfwordAt(k) === NOP);
    return op === ThumbOp.b && mode === ALWAYS && isEmptyLoop ? other((core) => core.spin(k)) : found;
  }

  private halfwordAt(address: number): number | undefined {
    const offset = this.memory.offsetOf(address, 2);
    return offset < 0 ? undefined : this.memory.read(offset, 2);
  }
}
