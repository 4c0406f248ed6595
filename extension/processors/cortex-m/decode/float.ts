// A6.5 to A6.7: floating-point loads, stores and moves. The arithmetic is in float-data.ts.
import {
  bits,
  faulting,
  type ThumbInstruction,
  instruction,
  literalBase,
  ThumbOp,
  other,
  undefinedInstruction,
} from '../instruction';
import { R } from '../registers';
import { floatData, registerOf } from './float-data';

/** The bits of FPSCR that exist. */
const FPSCR_BITS = 0xf7c0009f;

const move = (run: ThumbInstruction['run']) => instruction(ThumbOp.float, { run });

export function floatingPoint(code: number, address: number): ThumbInstruction {
  if (bits(code, 25, 24) === 0b11) return undefinedInstruction();
  if (bits(code, 11, 9) !== 0b101) return faulting('coprocessor');
  if (bits(code, 25) && !bits(code, 4)) return floatData(code);
  if (bits(code, 28)) return undefinedInstruction();
  if (bits(code, 25)) return moveWord(code);
  return bits(code, 24, 21) === 0b0010 ? moveTwoWords(code) : loadOrStore(code, address);
}

/** A6.5: VLDR, VSTR, VLDM, VSTM, VPUSH and VPOP. */
function loadOrStore(code: number, address: number): ThumbInstruction {
  const [isIndexed, adds, writesBack, isLoad] = [
    bits(code, 24),
    bits(code, 23),
    bits(code, 21),
    bits(code, 20),
  ];
  const [n, imm8, isDouble] = [bits(code, 19, 16), code & 0xff, bits(code, 8)];
  const first = registerOf(code, 'd', isDouble);
  const isOne = isIndexed && !writesBack;
  const words = isOne ? 1 + isDouble : imm8 & ~isDouble;
  if ((!isOne && isIndexed === adds) || first + words > (R.count as number)) return undefinedInstruction();
  const offset = adds ? 4 * imm8 : -4 * imm8;
  return other(
    (core, r) => {
      core.useFloatingPoint();
      const base = n === 15 ? literalBase(address) : r[n];
      const start = isIndexed ? base + offset : base;
      for (let word = 0; word < words; word++) {
        if (isLoad) r[first + word] = core.loadAligned(start + 4 * word);
        else core.storeAligned(start + 4 * word, r[first + word]);
      }
      if (writesBack) r[n] = base + offset;
    },
    Math.min(15, 1 + words),
  );
}

/** A6.6: VMOV, VMRS and VMSR. */
function moveWord(code: number): ThumbInstruction {
  const [t, toCore, isScalar] = [bits(code, 15, 12), bits(code, 20), bits(code, 8)];
  if (bits(code, 23, 21) === 0b111 && !isScalar)
    return other((core, r) => {
      core.useFloatingPoint();
      if (!toCore) r[R.fpscr] = r[t] & FPSCR_BITS;
      else if (t === 15) r[R.flags] = r[R.fpscr] >>> 28;
      else r[t] = r[R.fpscr];
    });
  const s = registerOf(code, 'n', isScalar) + bits(code, 21);
  if (bits(code, 23, 21) > isScalar || s >= (R.count as number)) return undefinedInstruction();
  return move(toCore ? (_, r) => (r[t] = r[s]) : (_, r) => (r[s] = r[t]));
}

/** A6.7. */
function moveTwoWords(code: number): ThumbInstruction {
  const [t, t2, s] = [bits(code, 15, 12), bits(code, 19, 16), registerOf(code, 'm', bits(code, 8))];
  if (s + 2 > (R.count as number)) return undefinedInstruction();
  const [to, to2, from, from2] = bits(code, 20) ? [t, t2, s, s + 1] : [s, s + 1, t, t2];
  return move((_, r) => {
    r[to] = r[from];
    r[to2] = r[from2];
  });
}
