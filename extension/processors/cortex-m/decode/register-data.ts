// A5.3.12 to A5.3.15: shifts by a register, extensions, parallel sums and the miscellaneous operations.
import {
  bits,
  compute,
  extract,
  type ThumbInstruction,
  shiftByRegister,
  signExtend,
  undefinedInstruction,
} from '../instruction';
import { GE_BITS, R } from '../registers';
import { clamp, saturate } from './saturate';

const swapBytes = (value: number) => ((value & 0x00ff00ff) << 8) | ((value >>> 8) & 0x00ff00ff);
const rotate = (value: number, amount: number) => (value >>> amount) | (value << (32 - amount));

function reverseBits(value: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 32; bit++) reversed = (reversed << 1) | ((value >>> bit) & 1);
  return reversed;
}

/** REV, REV16, RBIT and REVSH. */
export const REVERSALS = [
  (value: number) => rotate(swapBytes(value), 16),
  swapBytes,
  reverseBits,
  (value: number) => signExtend(swapBytes(value), 16),
];

const laneOf = (value: number, lane: number, width: number, isSigned: boolean) =>
  isSigned ? signExtend(value >> (lane * width), width) : (value >>> (lane * width)) & ((1 << width) - 1);

export function registerData(code: number): ThumbInstruction {
  const [op1, op2, n, d, m] = [
    bits(code, 23, 20),
    bits(code, 7, 4),
    bits(code, 19, 16),
    bits(code, 11, 8),
    code & 15,
  ];
  if (bits(code, 15, 12) !== 15) return undefinedInstruction();
  if (op1 < 8 && op2 === 0) return shiftByRegister(op1 >> 1, d, n, m, (op1 & 1) === 1);
  if (op1 < 6 && op2 >= 8) return extension(op1, d, n, m, 8 * (op2 & 3));
  if (op1 >= 8 && op2 < 8) return parallel(op1 & 7, op2, d, n, m);
  if (op1 >> 2 === 0b10 && op2 >> 2 === 0b10) return miscellaneous(op1 & 3, op2 & 3, d, n, m);
  return undefinedInstruction();
}

/** SXTAH, UXTAH, SXTAB16, UXTAB16, SXTAB and UXTAB. With Rn as 15 they add nothing. */
function extension(op1: number, d: number, n: number, m: number, rotation: number): ThumbInstruction {
  const [isSigned, width, addend] = [(op1 & 1) === 0, op1 < 2 ? 16 : 8, n === 15 ? R.zero : n];
  const lane = (r: Int32Array, index: number) => laneOf(rotate(r[m], rotation), index, width, isSigned);
  if (op1 >> 1 === 1)
    return compute(d, (r) => ((r[addend] + lane(r, 0)) & 0xffff) | (((r[addend] >> 16) + lane(r, 2)) << 16));
  if (n === 15 && rotation === 0) return extract(isSigned, d, m, 0, width);
  return compute(d, (r) => r[addend] + lane(r, 0));
}

/** By op1: whether each lane, lowest first, adds or subtracts. ASX and SAX also exchange the halves of Rm. */
const LANE_SIGNS = [[1, 1, 1, 1], [1, 1], [-1, 1], [], [-1, -1, -1, -1], [-1, -1], [1, -1], []];
const Parallel = {
  plain: 0,
  saturating: 1,
  halving: 2,
};

/** A5.3.13 and A5.3.14: UADD8 and its kin. */
function parallel(op1: number, op2: number, d: number, n: number, m: number): ThumbInstruction {
  const [signs, isSigned] = [LANE_SIGNS[op1], op2 < 4];
  const kind = op2 & 3;
  if (signs.length === 0 || kind > Parallel.halving) return undefinedInstruction();
  const width = 32 / signs.length;
  const lowest = isSigned ? -(1 << (width - 1)) : 0;
  const mask = (1 << width) - 1;
  return compute(d, (r) => {
    const second = signs[0] === signs[1] ? r[m] : rotate(r[m], 16);
    let [result, ge] = [0, 0];
    signs.forEach((sign, lane) => {
      let sum = laneOf(r[n], lane, width, isSigned) + sign * laneOf(second, lane, width, isSigned);
      if (isSigned || sign < 0 ? sum >= 0 : sum > mask) ge |= (width === 8 ? 1 : 3) << ((lane * width) / 8);
      if (kind === Parallel.saturating) sum = clamp(sum, lowest, lowest + mask);
      result |= ((kind === Parallel.halving ? sum >> 1 : sum) & mask) << (lane * width);
    });
    if (kind === Parallel.plain) r[R.qge] = (r[R.qge] & ~GE_BITS) | (ge << 16);
    return result;
  });
}

/** A5.3.15. */
function miscellaneous(op1: number, op2: number, d: number, n: number, m: number): ThumbInstruction {
  if (op1 === 0) {
    // QADD, QDADD, QSUB, QDSUB
    const sign = op2 & 2 ? -1 : 1;
    return compute(d, (r) => saturate(r, r[m] + sign * (op2 & 1 ? saturate(r, 2 * r[n]) : r[n])));
  }
  if (op1 === 1) return compute(d, (r) => REVERSALS[op2](r[m]));
  if (op2 !== 0) return undefinedInstruction();
  if (op1 === 3) return compute(d, (r) => Math.clz32(r[m]));
  // SEL
  return compute(d, (r) => {
    let mask = 0;
    for (let lane = 0; lane < 4; lane++) if (bits(r[R.qge], 16 + lane)) mask |= 0xff << (8 * lane);
    return (r[n] & mask) | (r[m] & ~mask);
  });
}
