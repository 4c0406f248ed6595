/** Red, green and blue, each from 0 to 255. */
export type Rgb = readonly [red: number, green: number, blue: number];

export const rgb = (packed: number): Rgb => [packed >> 16, (packed >> 8) & 0xff, packed & 0xff];

export const BLACK = rgb(0x000000);
export const WHITE = rgb(0xffffff);

const combine = (a: Rgb, b: Rgb, channel: (a: number, b: number) => number): Rgb => [
  Math.round(channel(a[0], b[0])),
  Math.round(channel(a[1], b[1])),
  Math.round(channel(a[2], b[2])),
];

export const mix = (from: Rgb, to: Rgb, amount: number) => combine(from, to, (a, b) => a + (b - a) * amount);

/** Gives the colour of a light after it has passed through a coloured filter. */
export const filtered = (light: Rgb, filter: Rgb) => combine(light, filter, (a, b) => (a * b) / 255);

export const cssColour = (colour: Rgb) =>
  `#${colour.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;

/** An S-curve from 0 at `from` to 1 at `to`. */
export function smoothStep(from: number, to: number, value: number): number {
  const part = Math.min(1, Math.max(0, (value - from) / (to - from)));
  return part * part * (3 - 2 * part);
}
