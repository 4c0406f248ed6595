// A5.3.16 and A5.3.17: multiplication and division.
import { Fault } from '../fault';
import {
  bits,
  compute,
  type ThumbInstruction,
  instruction,
  ThumbOp,
  other,
  undefinedInstruction,
} from '../instruction';
import { R } from '../registers';
import { noteOverflow } from './saturate';

/** A division takes 2 to 12, by its operands. */
const DIVIDE_CYCLES = 7;
const WORD = 2 ** 32;

const half = (value: number, isTop: number) => (isTop ? value >> 16 : (value << 16) >> 16);

/** The two products of SMUAD and its kin, added or subtracted. */
const dual = (x: number, y: number, swaps: number, sign: number) =>
  half(x, 0) * half(y, swaps) + sign * half(x, 1) * half(y, swaps ^ 1);

/** The upper word of a product. The rounding of the double is far less than the half word that is allowed for. */
const highWord = (x: number, y: number) => Math.round((x * y - (Math.imul(x, y) >>> 0)) / WORD);

export function multiply(code: number): ThumbInstruction {
  const [op2, n, d, m] = [bits(code, 7, 4), bits(code, 19, 16), bits(code, 11, 8), code & 15];
  const a = bits(code, 15, 12) === 15 ? R.zero : bits(code, 15, 12);
  const op1 = bits(code, 22, 20);
  if (op2 > (op1 === 1 ? 3 : 1)) return undefinedInstruction();
  switch (op1) {
    case 0: // MLA, MUL, MLS
      return op2
        ? compute(d, (r) => r[a] - Math.imul(r[n], r[m]))
        : instruction(ThumbOp.mla, { d, n, m, mode: a });
    case 1: // SMLAxy, SMULxy
      return compute(d, (r) => noteOverflow(r, half(r[n], op2 & 2) * half(r[m], op2 & 1) + r[a]));
    case 2: // SMLAD, SMUAD
    case 4: // SMLSD, SMUSD
      return compute(d, (r) => noteOverflow(r, dual(r[n], r[m], op2, op1 === 2 ? 1 : -1) + r[a]));
    case 3: // SMLAWy, SMULWy
      return compute(d, (r) => noteOverflow(r, Math.floor((r[n] * half(r[m], op2)) / 0x10000) + r[a]));
    case 5: // SMMLA, SMMUL
    case 6: // SMMLS
      return compute(d, (r) => {
        const sign = op1 === 5 ? 1 : -1;
        const low = sign * (Math.imul(r[n], r[m]) >>> 0) + op2 * 2 ** 31;
        return r[a] + sign * highWord(r[n], r[m]) + Math.floor(low / WORD);
      });
    default: // USADA8, USAD8
      return compute(d, (r) =>
        [0, 8, 16, 24].reduce(
          (sum, at) => sum + Math.abs(((r[n] >> at) & 0xff) - ((r[m] >> at) & 0xff)),
          r[a],
        ),
      );
  }
}

export function longMultiplyOrDivide(code: number): ThumbInstruction {
  const [op2, n, lo, hi, m] = [
    bits(code, 7, 4),
    bits(code, 19, 16),
    bits(code, 15, 12),
    bits(code, 11, 8),
    code & 15,
  ];
  const op1 = bits(code, 22, 20);
  const operand = op1 & 2 ? (value: number) => value >>> 0 : (value: number) => value;
  /** The parts may be any whole numbers: the low one carries into the high one. */
  const long = (low: (r: Int32Array) => number, high: (r: Int32Array) => number) =>
    compute(hi, (r) => {
      const [sum, upper] = [low(r), high(r)];
      r[lo] = sum;
      return upper + Math.floor(sum / WORD);
    });
  const productLow = (r: Int32Array) => Math.imul(r[n], r[m]) >>> 0;
  const productHigh = (r: Int32Array) => highWord(operand(r[n]), operand(r[m]));
  const accumulate = (addend: (r: Int32Array) => number) =>
    long(
      (r) => (r[lo] >>> 0) + addend(r),
      (r) => r[hi],
    );

  if ((op1 === 1 || op1 === 3) && op2 === 15)
    return other((core, r) => {
      if (r[m] === 0 && core.trapsDivisionByZero) throw new Fault('divide');
      r[hi] = r[m] === 0 ? 0 : operand(r[n]) / operand(r[m]);
    }, DIVIDE_CYCLES);
  // SMULL, UMULL; SMLAL, UMLAL; UMAAL
  if ((op1 === 0 || op1 === 2) && op2 === 0) return long(productLow, productHigh);
  if ((op1 === 4 || op1 === 6) && op2 === 0)
    return long(
      (r) => productLow(r) + (r[lo] >>> 0),
      (r) => productHigh(r) + r[hi],
    );
  if (op1 === 6 && op2 === 6) return long((r) => productLow(r) + (r[lo] >>> 0) + (r[hi] >>> 0), productHigh);
  // SMLALxy; SMLALD, SMLSLD
  if (op1 === 4 && op2 >> 2 === 0b10) return accumulate((r) => half(r[n], op2 & 2) * half(r[m], op2 & 1));
  if (op1 >> 1 === 0b10 && op2 >> 1 === 0b110)
    return accumulate((r) => dual(r[n], r[m], op2 & 1, op1 & 1 ? -1 : 1));
  return undefinedInstruction();
}
