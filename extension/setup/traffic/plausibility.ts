// How much a stream of bytes looks like what programs send to a display, measured in bits saved.
// A right wiring makes the strobes cheap to describe: likely bytes, and the same ones again. A wrong one does not.

/** A symbol is RS above a byte. */
export const SYMBOL_RS = 0x100;
const SYMBOLS = 0x200;
/** How many observations the prior is worth. Small, so that text that repeats does not drown the instructions. */
const PRIOR_WEIGHT = 12;

const range = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);
const codesOf = (text: string) => Array.from(text, (character) => character.charCodeAt(0));
const BY_FREQUENCY = 'etaoinrslhdcumpfgywbvkxjqz';

/** Bytes, and the share of the traffic that they have between them. These are estimates; only their order of size matters. */
const INSTRUCTIONS: [number[], number][] = [
  [[0x80, 0xc0], 0.2],
  [[0x94, 0xd4, 0x90, 0xd0], 0.06],
  [[...range(0x81, 0xa7), ...range(0xc1, 0xe7)], 0.16],
  [[0x01, 0x06, 0x0c], 0.24],
  [[0x28, 0x38, 0x30, 0x33, 0x32], 0.2],
  [[0x02, 0x08, 0x18, 0x1c], 0.06],
  [[0x04, 0x07, 0x0d, 0x0e, 0x0f, 0x10, 0x14, 0x20, 0x22], 0.04],
  [range(0, 7).map((slot) => 0x40 + slot * 8), 0.04],
  [range(0, 0xff), 0.006],
];

const DATA: [number[], number][] = [
  [[0x20], 0.12],
  ...Array.from(BY_FREQUENCY, (letter, rank): [number[], number] => [codesOf(letter), 0.047 * 0.885 ** rank]),
  ...Array.from(BY_FREQUENCY, (letter, rank): [number[], number] => [
    codesOf(letter.toUpperCase()),
    0.014 * 0.91 ** rank,
  ]),
  [codesOf('0123456789'), 0.15],
  [codesOf('.,:!-%/=+'), 0.04],
  [range(0, 7), 0.04],
  [[0x00, 0x04, 0x0a, 0x0e, 0x11, 0x1f], 0.04],
  [range(0, 0x7f), 0.04],
  [[...range(0xb2, 0xc7), 0xdf, 0xe3, 0xff], 0.05],
  [[...range(0xa0, 0xb1), ...range(0xe0, 0xe6)], 0.015],
  [range(0, 0xff), 0.006],
];

const priors = new Map<number, Float64Array>();

/** The chance of each symbol when only the bits in `known` are looked at. */
function priorFor(known: number): Float64Array {
  let prior = priors.get(known);
  if (prior) return prior;
  priors.set(known, (prior = new Float64Array(SYMBOLS)));
  for (const [table, rs, share] of [
    [INSTRUCTIONS, 0, 0.35],
    [DATA, SYMBOL_RS, 0.65],
  ] as const) {
    for (const [bytes, weight] of table)
      for (const byte of bytes) prior[(rs | byte) & known] += (share * weight) / bytes.length;
  }
  return prior;
}

const counts = new Uint16Array(SYMBOLS);

/** The bits that it takes to describe the symbols, learning from them as they come. */
export function describingBits(symbols: ArrayLike<number>, known = SYMBOLS - 1): number {
  const prior = priorFor(known);
  counts.fill(0);
  let bits = 0;
  let chance = 1;
  let wasCounting = false;
  let [counted, countedOn] = [0, 0];
  for (let index = 0; index < symbols.length; index++) {
    const symbol = symbols[index];
    const usual = (counts[symbol]++ + PRIOR_WEIGHT * prior[symbol]) / (index + PRIOR_WEIGHT);
    // Test programs run through the alphabet or the whole font, and once they have begun they go on.
    // That is learnt too, or the "12" of a clock would cost anew each time that it is drawn.
    const countsUp = wasCounting ? (countedOn + 0.8) / ++counted : 0.01;
    const isCounting: boolean = index > 0 && symbol >= SYMBOL_RS && symbol === symbols[index - 1] + 1;
    if (wasCounting && isCounting) countedOn++;
    wasCounting = isCounting;
    chance *= usual * (1 - countsUp) + (wasCounting ? countsUp : 0);
    if (chance > 1e-200) continue;
    bits -= Math.log2(chance);
    chance = 1;
  }
  return bits - Math.log2(chance);
}

/** Nearly every program opens with one of each of these. */
const SET_UP = [[0x33, 0x30], [0x32, 0x28, 0x38], [0x28, 0x38], [0x0c, 0x0e, 0x0f], [0x01], [0x06]];
const SET_UP_LENGTH = 16;
const BITS_PER_STEP = 10;

/** What the opening saves by being a set-up. It counts only once a whole byte is known, as any bits fit some of it. */
export function setUpBits(symbols: Uint16Array, known: number): number {
  if (known !== SYMBOLS - 1) return 0;
  return BITS_PER_STEP * Math.max(0, setUpSteps(symbols) - 2);
}

export function setUpSteps(symbols: Uint16Array): number {
  const opening = symbols.subarray(0, SET_UP_LENGTH);
  return SET_UP.filter((bytes) => bytes.some((byte) => opening.includes(byte))).length;
}

export const hasSetUp = (symbols: Uint16Array) => setUpBits(symbols, SYMBOLS - 1) >= 2 * BITS_PER_STEP;

/** Whether RS is high for a character that can be read, or for the rows of a glyph. */
export const hasData = (symbols: Uint16Array) =>
  symbols.some(
    (symbol, index) => symbol >= SYMBOL_RS + 0x20 || (symbol >= SYMBOL_RS && symbols[index - 1] >> 6 === 1),
  );

/** Anything that repeats is cheap to describe, so the bytes must also be ones that a display is sent, with text among them. */
export function looksLikeTraffic(symbols: Uint16Array): boolean {
  const prior = priorFor(SYMBOLS - 1);
  const distinct = [...new Set(symbols)];
  const usual = distinct.filter((symbol) => prior[symbol] > 4e-4);
  return (
    hasSetUp(symbols) ||
    (usual.length >= distinct.length * 0.75 &&
      usual.filter((symbol) => symbol > SYMBOL_RS + 0x20).length >= 3)
  );
}

/** The bits that one line takes by itself, given its last two levels. A slow line or a clock takes next to none. */
export function loneBits(samples: readonly number[], line: number): number {
  const seen = new Uint16Array(8);
  let history = 0;
  let bits = 0;
  for (const sample of samples) {
    const level = (sample >>> line) & 1;
    bits -= Math.log2((seen[history * 2 + level] + 0.5) / (seen[history * 2] + seen[history * 2 + 1] + 1));
    seen[history * 2 + level]++;
    history = (history * 2 + level) & 3;
  }
  return bits;
}
