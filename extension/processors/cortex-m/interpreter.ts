// Runs the common instructions from their packed form. It calls no hook and raises no fault: whatever could reach a
// peripheral, or leave the program, is left to `execute`.
/* eslint-disable @typescript-eslint/no-unsafe-enum-comparison -- The fields are cut out of a packed word. */
import { Bound, type CortexCore } from './core';
import { AccessMode, ThumbOp, Shift } from './instruction';
import { Packed, type DecodedProgram } from './program';
import { advanceIt, CONDITIONS, ControlBit, ApsrFlag, R, REFILL_CYCLES } from './registers';

/** Keeps the count of cycles a small integer. */
const MOST_CYCLES = 1 << 28;

const signAndZero = (result: number) => ((result >>> 31) << 3) | (result === 0 ? ApsrFlag.z : 0);

/** A2.2.1, AddWithCarry. */
const sumFlags = (x: number, y: number, sum: number) =>
  signAndZero(sum) | ((((x & y) | ((x | y) & ~sum)) >>> 31) << 1) | (((x ^ sum) & (y ^ sum)) >>> 31);

/**
 * Runs one instruction or more, up to the system's `limit` or a mark. Gives true if it has stopped before one that it
 * cannot run, whose condition has passed.
 */
export function interpret(
  core: CortexCore,
  program: DecodedProgram,
  marks: Uint8Array,
  mask: number,
): boolean {
  const { r, system, bounds } = core;
  const allowed = Math.max(0, Math.min(system.limit - system.time.cycles, MOST_CYCLES)) | 0;
  bounds[Bound.stackFloor] = core.stackFloor;
  bounds[Bound.codeStart] = program.start;
  bounds[Bound.cycles] = allowed;
  const isStuck = run(
    core,
    r,
    bounds,
    core.words,
    core.halves,
    core.bytes,
    program.packed,
    program.actions,
    marks,
    mask,
  );
  system.time.cycles += allowed - bounds[Bound.cycles];
  return isStuck;
}

/** It looks only into arrays. Were an object to change its shape, the engine could go on recompiling this for good. */
function run(
  core: CortexCore,
  r: Int32Array,
  bounds: Int32Array,
  words: Int32Array,
  halves: Uint16Array,
  bytes: Uint8Array,
  packed: Int32Array,
  actions: DecodedProgram['actions'],
  marks: Uint8Array,
  mask: number,
): boolean {
  const start = bounds[Bound.codeStart];
  const length = packed.length >> 1;
  let left = bounds[Bound.cycles];
  let at = (r[R.pc] - start) >> 1;
  let flags = r[R.flags];
  let it = r[R.it];
  let isStuck = true;

  running: for (;;) {
    let word = packed[2 * at];
    let next = (at + 1 + ((word >> 5) & 1)) | 0;
    let nextIt = 0;
    const d = (word >> Packed.d) & 31;
    if (it !== 0) {
      if (word === 0) break;
      nextIt = advanceIt(it);
      if (((CONDITIONS[it >> 4] >> flags) & 1) === 0) word = SKIPPED;
      else if ((word & Packed.isWide) === 0 && d !== (R.sink as number)) word &= ~Packed.setsFlags;
    }
    const x = r[(word >> Packed.n) & 31];
    let y = r[(word >> Packed.m) & 31];
    // The flags that a logical operation keeps, with the shifter's carry.
    let kept = flags & (ApsrFlag.c | ApsrFlag.v);
    const k = packed[2 * at + 1];
    if ((word & Packed.isShifted) === 0) y |= k;
    else if (((word >> Packed.m) & 31) === (R.zero as number)) {
      y = k;
      kept = (kept & ApsrFlag.v) | ((k >>> 31) << 1);
    } else {
      // A7.4.2, Shift_C. All but the last step are taken first, which leaves the carry at the edge.
      const amount = k & Shift.byRegister ? r[k & 15] & 0xff : k & 0xff;
      const type = k & Shift.type;
      if (amount !== 0) {
        let carry: number;
        if (type === Shift.lsl) {
          y = amount > 32 ? 0 : y << (amount - 1);
          carry = y >>> 31;
          y <<= 1;
        } else if (type === Shift.lsr) {
          y = amount > 32 ? 0 : (y >>> (amount - 1)) | 0;
          carry = y & 1;
          y = (y >>> 1) | 0;
        } else if (type === Shift.asr) {
          y >>= amount > 32 ? 31 : amount - 1;
          carry = y & 1;
          y >>= 1;
        } else if (type === Shift.ror) {
          y = (y >>> amount) | (y << (32 - amount));
          carry = y >>> 31;
        } else {
          carry = y & 1;
          y = (y >>> 1) | ((flags >> 1) << 31);
        }
        kept = (kept & ApsrFlag.v) | (carry << 1);
      }
    }
    const mode = (word >> Packed.mode) & 31;
    const op = word & Packed.op;
    let result: number;

    switch (op) {
      case ThumbOp.add:
        r[d] = result = (x + y) | 0;
        if (word & Packed.setsFlags) flags = sumFlags(x, y, result);
        break;
      case ThumbOp.adc:
        r[d] = result = (x + y + ((flags >> 1) & 1)) | 0;
        if (word & Packed.setsFlags) flags = sumFlags(x, y, result);
        break;
      case ThumbOp.sub:
        r[d] = result = (x - y) | 0;
        if (word & Packed.setsFlags) flags = sumFlags(x, ~y, result);
        break;
      case ThumbOp.sbc:
        r[d] = result = (x + ~y + ((flags >> 1) & 1)) | 0;
        if (word & Packed.setsFlags) flags = sumFlags(x, ~y, result);
        break;
      case ThumbOp.rsb:
        r[d] = result = (y - x) | 0;
        if (word & Packed.setsFlags) flags = sumFlags(~x, y, result);
        break;
      case ThumbOp.and:
        r[d] = result = x & y;
        if (word & Packed.setsFlags) flags = kept | signAndZero(result);
        break;
      case ThumbOp.bic:
        r[d] = result = x & ~y;
        if (word & Packed.setsFlags) flags = kept | signAndZero(result);
        break;
      case ThumbOp.orr:
        r[d] = result = x | y;
        if (word & Packed.setsFlags) flags = kept | signAndZero(result);
        break;
      case ThumbOp.orn:
        r[d] = result = x | ~y;
        if (word & Packed.setsFlags) flags = kept | signAndZero(result);
        break;
      case ThumbOp.eor:
        r[d] = result = x ^ y;
        if (word & Packed.setsFlags) flags = kept | signAndZero(result);
        break;
      case ThumbOp.mla:
        r[d] = result = (Math.imul(x, y) + r[mode]) | 0;
        if (word & Packed.setsFlags) flags = kept | signAndZero(result);
        break;
      case ThumbOp.ubfx:
        r[d] = (x << mode) >>> y;
        break;
      case ThumbOp.sbfx:
        r[d] = (x << mode) >> y;
        break;

      case ThumbOp.ldr: {
        let offset = (x + y - bounds[Bound.ramStart]) | 0;
        if (offset < 0 || offset >= bounds[Bound.ramSize]) {
          offset = (x + y - bounds[Bound.flashStart]) | 0;
          if (offset < 0 || offset >= bounds[Bound.flashSize]) break running;
          offset = (offset + bounds[Bound.flashOffset]) | 0;
        }
        if (offset & 3) break running;
        r[d] = words[offset >> 2];
        break;
      }
      case ThumbOp.str: {
        const offset = (x + y - bounds[Bound.ramStart]) | 0;
        if (offset < 0 || offset >= bounds[Bound.writableSize] || offset & 3) break running;
        words[offset >> 2] = r[d];
        break;
      }
      case ThumbOp.load: {
        const address = mode & AccessMode.after ? x : (x + y) | 0;
        let offset = (address - bounds[Bound.ramStart]) | 0;
        if (offset < 0 || offset >= bounds[Bound.ramSize]) {
          offset = (address - bounds[Bound.flashStart]) | 0;
          if (offset < 0 || offset >= bounds[Bound.flashSize]) break running;
          offset = (offset + bounds[Bound.flashOffset]) | 0;
        }
        const size = mode & AccessMode.size;
        if (offset & ((1 << size) - 1)) break running;
        if (mode & AccessMode.writeBack) r[(word >> Packed.n) & 31] = x + y;
        if (size === AccessMode.byte)
          r[d] = mode & AccessMode.signed ? (bytes[offset] << 24) >> 24 : bytes[offset];
        else if (size === AccessMode.word) r[d] = words[offset >> 2];
        else r[d] = mode & AccessMode.signed ? (halves[offset >> 1] << 16) >> 16 : halves[offset >> 1];
        break;
      }
      case ThumbOp.store: {
        const offset = ((mode & AccessMode.after ? x : (x + y) | 0) - bounds[Bound.ramStart]) | 0;
        const size = mode & AccessMode.size;
        if (offset < 0 || offset >= bounds[Bound.writableSize] || offset & ((1 << size) - 1)) break running;
        if (size === AccessMode.byte) bytes[offset] = r[d];
        else if (size === AccessMode.word) words[offset >> 2] = r[d];
        else halves[offset >> 1] = r[d];
        if (mode & AccessMode.writeBack) r[(word >> Packed.n) & 31] = x + y;
        break;
      }
      case ThumbOp.ldm: {
        const offset = ((mode & AccessMode.after ? x : (x - 4 * d) | 0) - bounds[Bound.ramStart]) | 0;
        if (offset < 0 || offset > bounds[Bound.ramSize] - 4 * d || offset & 3) break running;
        let index = offset >> 2;
        if (y >> R.pc) {
          const target = (words[index + d - 1] - start) | 0;
          if ((target & 1) === 0 || target >>> 1 >= length) break running;
          next = target >> 1;
          left = (left - REFILL_CYCLES) | 0;
        }
        if (mode & AccessMode.writeBack)
          r[(word >> Packed.n) & 31] = mode & AccessMode.after ? x + 4 * d : x - 4 * d;
        for (; y !== 0; y &= y - 1) r[31 - Math.clz32(y & -y)] = words[index++];
        break;
      }
      case ThumbOp.stm: {
        const offset = ((mode & AccessMode.after ? x : (x - 4 * d) | 0) - bounds[Bound.ramStart]) | 0;
        const floor = mode & AccessMode.after ? 0 : bounds[Bound.stackFloor];
        if (offset < floor || offset > bounds[Bound.writableSize] - 4 * d || offset & 3) break running;
        for (let index = offset >> 2; y !== 0; y &= y - 1) words[index++] = r[31 - Math.clz32(y & -y)];
        if (mode & AccessMode.writeBack)
          r[(word >> Packed.n) & 31] = mode & AccessMode.after ? x + 4 * d : x - 4 * d;
        break;
      }

      case ThumbOp.b:
        if (((CONDITIONS[mode] >> flags) & 1) === 0) break;
        next = (y - start) >> 1;
        left = (left - REFILL_CYCLES) | 0;
        break;
      case ThumbOp.cbz:
      case ThumbOp.cbnz:
        if ((x === 0) !== (op === ThumbOp.cbz)) break;
        next = (y - start) >> 1;
        left = (left - REFILL_CYCLES) | 0;
        break;
      case ThumbOp.bl:
        r[R.lr] = start + (next << 1) + 1;
        next = (y - start) >> 1;
        left = (left - REFILL_CYCLES) | 0;
        break;
      case ThumbOp.bx:
      case ThumbOp.blx:
        if ((y & 1) === 0 || (y - start) >>> 1 >= length) break running;
        if (op === ThumbOp.blx) r[R.lr] = start + (next << 1) + 1;
        next = (y - start) >> 1;
        left = (left - REFILL_CYCLES) | 0;
        break;
      case ThumbOp.it:
        nextIt = y;
        break;

      case ThumbOp.float:
      case ThumbOp.compute:
        if (op === ThumbOp.float && (r[R.control] & ControlBit.floatActive) === 0) break running;
        actions[k](core, r);
        break;
      case ThumbOp.skipped:
        break;
      default:
        break running;
    }

    at = next;
    it = nextIt;
    left = (left - (word >>> Packed.cycles)) | 0;
    if (left <= 0 || at >>> 0 >= length || (marks[at] & mask) !== 0) {
      isStuck = false;
      break;
    }
  }

  r[R.pc] = start + (at << 1);
  r[R.flags] = flags;
  r[R.it] = it;
  bounds[Bound.cycles] = left;
  return isStuck;
}

/** An instruction of an IT block whose condition fails still takes a cycle. */
const SKIPPED = ThumbOp.skipped | (1 << Packed.cycles);
