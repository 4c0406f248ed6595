export const bit = (position: number) => 2 ** position;

/** Bits `high` to `low` of a register, as the reference manuals write them. */
export const field = (word: number, high: number, low: number) => (word >>> low) % 2 ** (high - low + 1);

export const flagIf = (condition: boolean, flag: number) => (condition ? flag : 0);

export function range(count: number): number[] {
  const all = [];
  for (let index = 0; index < count; index++) all.push(index);
  return all;
}
