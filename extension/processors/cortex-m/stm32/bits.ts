export const bit = (position: number) => 2 ** position;

/** Bits `high` to `low` of a register, as the reference manuals write them. */
export const field = (word: number, high: number, low: number) => (word >>> low) % 2 ** (high - low + 1);

/** The mask of bits `high` to `low`, like the `_Msk` constants of ST's device headers. */
export const bitRange = (high: number, low: number) => bit(high + 1) - bit(low);

/** The value of the field that a mask covers, like `_FLD2VAL` in CMSIS. */
export const fieldOf = (word: number, mask: number) => (word & mask) >>> (31 - Math.clz32(mask & -mask));

export const flagIf = (condition: boolean, flag: number) => (condition ? flag : 0);

export function range(count: number): number[] {
  const all = [];
  for (let index = 0; index < count; index++) all.push(index);
  return all;
}
