// The calls in progress, read from the stack when they are asked for. So they cost nothing while the program runs, and
// are those of whichever task has the processor.
import type { ShadowStack } from '../../machine/cpu';
import type { FirmwareImage, FrameRule } from '../../machine/image';
import type { CortexProcessor } from './processor';
import { bytesPopped, Return, STACKED } from './exceptions';
import { ThumbOp } from './instruction';
import { R } from './registers';

const MAX_DEPTH = 4096;
const PROLOGUE_BYTES = 32;
/** What a call may overwrite, by the procedure call standard. */
const SCRATCH = [0, 1, 2, 3, 12, R.lr];

/** r0 to r15, as far as they are known. */
type KnownRegisters = (number | undefined)[];

export interface Unwound extends ShadowStack {
  /** As each callee sees them, like the other columns. */
  readonly registers: KnownRegisters[];
}

interface UnwoundFrame {
  callSite: number;
  sp: number;
  vector: number;
  registers: KnownRegisters;
}

export class Unwinder {
  private readonly rules = new Map<number, FrameRule | undefined>();
  private readonly callSites = new Map<number, number | undefined>();
  private last?: { cycles: number; pc: number; sp: number; calls: Unwound };

  constructor(
    private readonly core: CortexProcessor,
    private readonly image: FirmwareImage,
  ) {}

  get calls(): Unwound {
    const { r, system } = this.core;
    const [cycles, pc, sp] = [system.cycles, r[R.pc], r[R.sp]];
    if (this.last?.cycles === cycles && this.last.pc === pc && this.last.sp === sp) return this.last.calls;
    const frames = this.unwind().reverse();
    const calls = {
      depth: frames.length,
      interrupts: frames.filter(({ vector }) => vector).length,
      callSites: frames.map(({ callSite }) => callSite),
      sps: frames.map((frame) => frame.sp),
      vectors: frames.map(({ vector }) => vector),
      registers: frames.map(({ registers }) => registers),
    };
    this.last = { cycles, pc, sp, calls };
    return calls;
  }

  /** Innermost first. The outermost function is given a caller at address 0, where there is no code. */
  private unwind(): UnwoundFrame[] {
    const { core } = this;
    const frames: UnwoundFrame[] = [];
    let registers: KnownRegisters = [];
    for (let register = 0; register < 16; register++) registers.push(core.r[register] >>> 0);
    let [address, vector] = [core.r[R.pc], core.r[R.ipsr]];
    while (address !== 0) {
      const caller = this.callerOf(address, registers);
      const frame = { callSite: 0, sp: caller[R.sp] ?? 0, vector: 0, registers };
      const link = caller[R.lr] ?? 0;
      frames.push(frame);
      if (vector && link >>> 28 === 0xf) {
        frame.vector = vector;
        vector = this.popException(link, caller);
        frame.callSite = caller[R.pc] ?? 0;
      } else {
        // A function that has made a call keeps its way back on the stack, so its frame cannot be empty.
        const leastSp = (registers[R.sp] ?? 0) + Number(registers[R.lr] === undefined);
        const isStuck = frames.length >= MAX_DEPTH || frame.sp < leastSp;
        frame.callSite = (isStuck ? undefined : this.callBefore(link)) ?? 0;
        for (const register of SCRATCH) caller[register] = undefined;
        // The way out of this handler is lost, but it is a handler all the same.
        if (frame.callSite === 0) frame.vector = vector;
      }
      [address, registers] = [frames.length > MAX_DEPTH ? 0 : frame.callSite, caller];
    }
    return frames;
  }

  private callerOf(address: number, registers: KnownRegisters): KnownRegisters {
    if (!this.rules.has(address))
      this.rules.set(address, this.image.debug?.frameAt?.(address) ?? this.ruleFromPrologue(address));
    const rule = this.rules.get(address);
    const base = rule && registers[rule.register];
    if (!rule || base === undefined) return [];
    const caller = registers.slice();
    const cfa = (caller[R.sp] = base + rule.offset);
    for (const [register, offset] of rule.saved)
      if (register < 15) caller[register] = this.wordAt(cfa + offset);
    return caller;
  }

  /** Takes the frame off `registers`, and gives the exception that was running before. */
  private popException(excReturn: number, registers: KnownRegisters): number {
    const { core } = this;
    const sp = excReturn & Return.processStack ? core.r[core.stackRegister(true)] : (registers[R.sp] ?? 0);
    STACKED.forEach((register, word) => (registers[register] = this.wordAt(sp + 4 * word)));
    const xpsr = this.wordAt(sp + 4 * STACKED.length) ?? 0;
    registers[R.sp] = sp + bytesPopped(excReturn, xpsr);
    return excReturn & Return.thread ? 0 : xpsr & 0x1ff;
  }

  /** For code with no .debug_frame, such as a library's: what it has pushed, and taken from SP, since its start. */
  private ruleFromPrologue(address: number): FrameRule | undefined {
    const start = this.image.symbols.find(
      (symbol) =>
        symbol.kind === 'function' && symbol.address <= address && address < symbol.address + symbol.size,
    )?.address;
    if (start === undefined) return undefined;
    const rule = { register: R.sp, offset: 0, saved: new Map<number, number>() };
    for (let at = start; at < Math.min(address, start + PROLOGUE_BYTES);) {
      const found = this.core.program.read(at);
      if (!found || found.op === ThumbOp.bl) break;
      const { op, d, n, k, size } = found;
      at += size;
      if (n !== (R.sp as number)) continue;
      if (op === ThumbOp.sub && d === n) rule.offset += k;
      for (let register = R.lr as number; op === ThumbOp.stm && register >= 0; register--)
        if ((k >> register) & 1) rule.saved.set(register, -(rule.offset += 4));
    }
    return rule;
  }

  /** A return address that no call precedes is the end of the stack. */
  private callBefore(link: number): number | undefined {
    if (!this.callSites.has(link)) {
      const { program } = this.core;
      const [wide, narrow] = [link - 5, link - 3];
      const site =
        program.read(wide)?.op === ThumbOp.bl
          ? wide
          : program.read(narrow)?.op === ThumbOp.blx
            ? narrow
            : undefined;
      this.callSites.set(link, link & 1 ? site : undefined);
    }
    return this.callSites.get(link);
  }

  private wordAt(address: number): number | undefined {
    const { memory } = this.core.system;
    const offset = memory.offsetOf(address, 4);
    return offset < 0 ? undefined : memory.read(offset, 4);
  }
}
