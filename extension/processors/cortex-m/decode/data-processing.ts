// 32-bit data processing with a constant or a shifted register.
import {
  bits,
  compute,
  constant,
  extract,
  type ThumbInstruction,
  instruction,
  literalBase,
  ThumbOp,
  shiftedBy,
  signExtend,
  undefinedInstruction,
} from '../instruction';
import { R } from '../registers';
import { saturate } from './saturate';

const OPS = new Map([
  [0b0000, ThumbOp.and],
  [0b0001, ThumbOp.bic],
  [0b0010, ThumbOp.orr],
  [0b0011, ThumbOp.orn],
  [0b0100, ThumbOp.eor],
  [0b1000, ThumbOp.add],
  [0b1010, ThumbOp.adc],
  [0b1011, ThumbOp.sbc],
  [0b1101, ThumbOp.sub],
  [0b1110, ThumbOp.rsb],
]);
const PACK_HALFWORD = 0b0110;

const imm12Of = (code: number) => (bits(code, 26) << 11) | (bits(code, 14, 12) << 8) | (code & 0xff);
const imm5Of = (code: number) => (bits(code, 14, 12) << 2) | bits(code, 7, 6);

/** With Rd as 15 these are TST, TEQ, CMN and CMP, and with Rn as 15, MOV and MVN. */
function withOperand(code: number, operand: Partial<ThumbInstruction>): ThumbInstruction {
  const [op, n, d] = [OPS.get(bits(code, 24, 21)), bits(code, 19, 16), bits(code, 11, 8)];
  if (op === undefined) return undefinedInstruction();
  const setsFlags = bits(code, 20) === 1;
  return instruction(op, { d: d === 15 ? R.sink : d, n: n === 15 ? R.zero : n, setsFlags, ...operand });
}

/** A5.3.1, with ThumbExpandImm_C of A5.3.2. */
export function modifiedImmediate(code: number): ThumbInstruction {
  const imm12 = imm12Of(code);
  if (imm12 >> 10 === 0)
    return withOperand(code, {
      k: Math.imul(imm12 & 0xff, [1, 0x00010001, 0x01000100, 0x01010101][imm12 >> 8]),
    });
  return withOperand(code, {
    k: (0x80 | (imm12 & 0x7f)) << (32 - (imm12 >> 7)),
    isShifted: bits(code, 20) === 1,
  });
}

/** A5.3.11. */
export function shiftedRegister(code: number): ThumbInstruction {
  const [n, d, m, amount] = [bits(code, 19, 16), bits(code, 11, 8), code & 15, imm5Of(code)];
  if (bits(code, 24, 21) !== PACK_HALFWORD)
    return withOperand(code, { m, ...shiftedBy(bits(code, 5, 4), amount) });
  return bits(code, 5)
    ? compute(d, (r) => (r[n] & ~0xffff) | ((r[m] >> (amount || 31)) & 0xffff))
    : compute(d, (r) => (r[n] & 0xffff) | ((r[m] << amount) & ~0xffff));
}

/** A5.3.3. */
export function plainImmediate(code: number, address: number): ThumbInstruction {
  const [n, d, imm12, lsb, last] = [
    bits(code, 19, 16),
    bits(code, 11, 8),
    imm12Of(code),
    imm5Of(code),
    code & 31,
  ];
  const add = (k: number) =>
    n === 15 ? constant(d, literalBase(address) + k) : instruction(ThumbOp.add, { d, n, k });
  switch (bits(code, 24, 20)) {
    case 0b00000: // ADDW, ADR
      return add(imm12);
    case 0b01010: // SUBW, ADR
      return add(-imm12);
    case 0b00100: // MOVW
      return constant(d, (n << 12) | imm12);
    case 0b01100: // MOVT
      return compute(d, (r) => (r[d] & 0xffff) | (n << 28) | (imm12 << 16));
    case 0b10100:
    case 0b11100:
      return extract(!bits(code, 23), d, n, lsb, last + 1);
    case 0b10110: {
      // BFI, BFC
      const [mask, from] = [(-1 >>> (31 - last)) & (-1 << lsb), n === 15 ? R.zero : n];
      return compute(d, (r) => (r[d] & ~mask) | ((r[from] << lsb) & mask));
    }
    case 0b10000:
    case 0b10010:
    case 0b11000:
    case 0b11010:
      return saturation(code);
    default:
      return undefinedInstruction();
  }
}

/** SSAT, USAT, SSAT16 and USAT16. */
function saturation(code: number): ThumbInstruction {
  const [n, d, amount, isRight] = [bits(code, 19, 16), bits(code, 11, 8), imm5Of(code), bits(code, 21)];
  const highest = 2 ** (code & 31) - 1;
  const lowest = bits(code, 23) ? 0 : -highest - 1;
  const limit = (r: Int32Array, value: number) => saturate(r, value, lowest, highest);
  if (isRight && amount === 0)
    return compute(d, (r) => (limit(r, signExtend(r[n], 16)) & 0xffff) | (limit(r, r[n] >> 16) << 16));
  return compute(d, (r) => limit(r, isRight ? r[n] >> amount : r[n] << amount));
}
