import { bits, type ThumbInstruction, ThumbOp, undefinedInstruction } from '../instruction';
import { decode16 } from './thumb16';
import { decode32 } from './thumb32';

/** A5.1. */
export const isWide = (first: number): boolean => first >= 0xe800;

/** `isBaseline` is for ARMv6-M, which has of the 32-bit instructions only BL, MSR, MRS and the barriers. */
export function decode(
  first: number,
  second: number,
  address: number,
  isBaseline: boolean,
): ThumbInstruction {
  if (!isWide(first)) {
    const narrow = decode16(first, address);
    return isBaseline && [ThumbOp.it, ThumbOp.cbz, ThumbOp.cbnz].includes(narrow.op)
      ? undefinedInstruction()
      : narrow;
  }
  const wide = decode32((first << 16) | second, address);
  const isControl = bits(first, 15, 7) === 0b111100111 && (second & 0xd000) === 0x8000;
  const known = !isBaseline || wide.op === ThumbOp.bl || isControl ? wide : undefinedInstruction();
  known.size = 4;
  return known;
}
