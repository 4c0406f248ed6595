import { Q_BIT, R } from '../registers';

export const clamp = (value: number, lowest: number, highest: number): number =>
  Math.max(lowest, Math.min(highest, value));

/** A2.2.1, SignedSatQ and UnsignedSatQ: sets Q if the value does not fit. */
export function saturate(r: Int32Array, value: number, lowest = -(2 ** 31), highest = 2 ** 31 - 1): number {
  if (value < lowest || value > highest) r[R.qge] |= Q_BIT;
  return clamp(value, lowest, highest);
}

/** Sets Q in the same way, but lets the value wrap round. */
export function noteOverflow(r: Int32Array, value: number): number {
  saturate(r, value);
  return value;
}
