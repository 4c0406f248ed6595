// The flags that a result leaves in SREG.
import { SregFlag } from './registers';

function flagsOf(result: number, overflow: number, carry: number): number {
  const negative = result >> 7;
  return (
    (carry ? SregFlag.C : 0) |
    (result ? 0 : SregFlag.Z) |
    (negative ? SregFlag.N : 0) |
    (overflow ? SregFlag.V : 0) |
    (negative ^ overflow ? SregFlag.S : 0)
  );
}

const table = (length: number, flags: (result: number, above: number) => number) =>
  Uint8Array.from({ length }, (_, index) => flags(index & 0xff, index >> 8));

/** By the result. */
export const LOGIC_FLAGS = table(0x100, (result) => flagsOf(result, 0, 0));
export const INC_FLAGS = table(0x100, (result) => flagsOf(result, Number(result === 0x80), 0));
export const DEC_FLAGS = table(0x100, (result) => flagsOf(result, Number(result === 0x7f), 0));
/** By the result, with the bit that was shifted out above it. */
export const SHIFT_FLAGS = table(0x200, (result, carry) => flagsOf(result, (result >> 7) ^ carry, carry));
/** By the result, and above it the carries into bits 7 and 8: V is set when they differ. */
const SUM_FLAGS = table(0x400, (result, carries) =>
  flagsOf(result, (carries ^ (carries >> 1)) & 1, carries >> 1),
);

/** The flags of an addition or a subtraction, whose `result` has not been cut to a byte. */
export const sumFlags = (a: number, b: number, result: number): number => {
  const carries = a ^ b ^ result;
  return SUM_FLAGS[(result & 0xff) | ((carries & 0x180) << 1)] | ((carries & 0x10) << 1);
};

/** The same for a register pair and a small constant, without H. */
export const wordFlags = (pair: number, result: number): number =>
  sumFlags(pair >> 8, 0, result >> 8) & ~(result & 0xff ? SregFlag.H | SregFlag.Z : SregFlag.H);
