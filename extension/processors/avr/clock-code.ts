// The places in machine code where the clock that it was built for has left a number.
import type { UsartLayout } from './chips/layout';
import { isOutTo } from './opcodes';

const NOP = 0x0000;
const RJMP_NEXT = 0xc000;
const STS = 0x9200;
const U2X = 2;

const isLdi = (opcode: number) => opcode >> 12 === 0xe;
const constantOf = (opcode: number) => ((opcode >> 4) & 0xf0) | (opcode & 15);
const highRegisterOf = (opcode: number) => 16 + ((opcode >> 4) & 15);
const registerOf = (opcode: number) => (opcode >> 4) & 31;
const brneBack = (words: number) => 0xf401 | ((-words & 0x7f) << 3);

export const wordsOf = (flash: Uint8Array) =>
  new Uint16Array(Uint8Array.from(flash.subarray(0, flash.length & ~1)).buffer);

/** The number that the LDIs from `start` load, lowest byte first. */
function loadedAt(words: Uint16Array, start: number, bytes: number): number | undefined {
  const loads = words.subarray(Math.max(0, start), start + bytes);
  return loads.length === bytes && loads.every(isLdi)
    ? loads.reduceRight((value, opcode) => value * 256 + constantOf(opcode), 0)
    : undefined;
}

/** The cycles of each different loop that the compiler made of a `_delay_us` or `_delay_ms`. */
export function delayCycles(words: Uint16Array): number[] {
  const found = new Set<number>();
  words.forEach((opcode, at) => {
    const isDec = (opcode & 0xfe0f) === 0x940a;
    const isSbiwOne = (opcode & 0xffcf) === 0x9701;
    if (!isDec && !isSbiwOne && (opcode & 0xff0f) !== 0x5001) return;
    let end = at + 1;
    while ((words[end] & 0xff0f) === 0x4000) end++; // SBCI 0
    const bytes = isSbiwOne ? 2 : end - at;
    const count = words[end] === brneBack(end + 1 - at) ? loadedAt(words, at - bytes, bytes) : undefined;
    if (!count) return;
    let cycles = count * (bytes + 2) + bytes - 1;
    for (const pad of words.subarray(end + 1, end + 4)) {
      if (pad !== NOP && pad !== RJMP_NEXT) break;
      cycles += pad === NOP ? 1 : 2;
    }
    found.add(cycles);
  });
  return [...found];
}

/**
 * Built without optimisation, avr-libc's delays multiply at run time by F_CPU / 4e3 (ms) or F_CPU / 3e6 (us), and then
 * compare with 1 and with the counter's limit. Each of these floats is loaded into r18 to r21.
 */
export function unoptimisedDelayClocks(words: Uint16Array): number[] {
  const floats: number[] = [];
  words.forEach((opcode, at) => {
    const bits = isLdi(opcode) && highRegisterOf(opcode) === 18 ? loadedAt(words, at, 4) : undefined;
    if (bits !== undefined) floats.push(new Float32Array(Uint32Array.of(bits).buffer)[0]);
  });
  return floats.flatMap((limit, at) => {
    if (at < 2 || floats[at - 1] !== 1) return [];
    if (limit === 65535 && floats[at + 1] === 10) return [floats[at - 2] * 4e3];
    if (limit !== 255) return [];
    // Later versions also work out F_CPU / 4e6.
    const hasBoth = Math.abs(floats[at - 2] / floats[at - 3] - 0.75) < 1e-6;
    return hasBoth ? [floats[at - 2] * 4e6] : floats[at + 1] === 1000 ? [floats[at - 2] * 3e6] : [];
  });
}

/** What an Arduino core adds to the fraction of `millis()` at each overflow of timer 0, in 125ths of a millisecond. */
export function millisFraction(words: Uint16Array): number | undefined {
  const addedAt = (at: number) =>
    isLdi(words[at]) && words[at + 1] >> 10 === 3 ? constantOf(words[at]) : undefined; // LDI, ADD
  for (let at = 0; at < words.length; at++) {
    const fraction = (words[at + 2] & 0xff0f) === 0x370d ? addedAt(at) : undefined; // CPI 125
    if (fraction === undefined) continue;
    for (let next = at + 3; next < at + 80; next++)
      if (addedAt(next) === ((fraction - 125) & 0xff)) return fraction;
  }
  return undefined;
}

/** The cycles of one bit, where the program sets a serial port from constants. */
export function serialBitCycles(
  words: Uint16Array,
  { UBRRL, UBRRH, UCSRA, UCSRC }: UsartLayout,
): number | undefined {
  const [low, high, modes] = [UBRRL, UBRRH, UCSRA].map((address) => storedTo(words, address));
  // Where the two share an address, bit 7 chooses UCSRC.
  const highs = high.filter((value) => UBRRH !== UCSRC || (value ?? 0) < 0x80);
  const isKnown = (values: unknown[]) => values.length <= 1 && !values.includes(undefined);
  // SBI reaches UCSRA on the older processors.
  const setsU2x = UCSRA < 0x40 && words.includes(0x9a01 | ((UCSRA - 0x20) << 3));
  if (!low[0] || ![low, highs, modes].every(isKnown)) return undefined;
  return ((highs[0] ?? 0) * 256 + low[0] + 1) * (setsU2x || (modes[0] ?? 0) & U2X ? 8 : 16);
}

/** The different values that are stored to a register, with undefined for those that are no plain constant. */
function storedTo(words: Uint16Array, address: number): (number | undefined)[] {
  const values = new Set<number | undefined>();
  words.forEach((opcode, at) => {
    if (!isOutTo(opcode, address) && !((opcode & 0xfe0f) === STS && words[at + 1] === address)) return;
    const register = registerOf(opcode);
    // The compiler keeps zero in r1.
    values.add(
      register === 1
        ? 0
        : highRegisterOf(words[at - 1]) === register
          ? loadedAt(words, at - 1, 1)
          : undefined,
    );
  });
  return [...values];
}
