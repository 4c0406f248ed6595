// Converts Unicode to character codes and back.
import { FIRST_ROM_CODE, type Rom } from './rom';

const SLOT_SIGNS = '⓪①②③④⑤⑥⑦';

/** Characters with the same picture as one that a ROM may have. */
const EQUIVALENTS = new Map([
  ['\u00A0', ' '],
  ['\u202F', ' '],
  ['\u3099', '\u309B'],
  ['\u309A', '\u309C'],
]);

const CYRILLIC = /\p{Script=Cyrillic}/u;
const LETTER = /\p{L}/u;
const KANA = /[\uFF66-\uFF9D]/;

/** The codes that show one composed character, or undefined when the ROM lacks it. */
export function encodeCharacter(rom: Rom, character: string): number[] | undefined {
  if (SLOT_SIGNS.includes(character)) return [SLOT_SIGNS.indexOf(character)];
  const lookUp = (part: string) => rom.codes.get(EQUIVALENTS.get(part) ?? part);
  const code = lookUp(character);
  if (code !== undefined) return [code];
  // Voiced kana take two cells: the letter, then its mark.
  const parts = Array.from(character.normalize('NFD'), lookUp);
  return parts.every((part) => part !== undefined) ? parts : undefined;
}

export const slotOf = (code: number, tallFont: boolean) => (tallFont ? (code >> 1) & 3 : code & 7);

/** Gives the character that a code shows, with no regard to its neighbours. */
export function decodeCode(rom: Rom, code: number, tallFont = false): string {
  if (code < FIRST_ROM_CODE) return SLOT_SIGNS[slotOf(code, tallFont)];
  const { depicts, rows } = rom.characters[code];
  return depicts.at(0) ?? (rows.some(Boolean) ? '\uFFFD' : ' ');
}

/** Gives the text that a person reads, a character for each code. A shape with two readings takes the one that fits its word. */
export function decodeText(rom: Rom, codes: readonly number[], tallFont = false): string[] {
  const text = codes.map((code) => decodeCode(rom, code, tallFont));
  const depicts = codes.map((code) => rom.characters[code].depicts);
  const asCyrillic = depicts.map((readings) => readings.find((reading) => CYRILLIC.test(reading)));
  for (let start = 0, end = 0; start < text.length; start = ++end) {
    while (end < text.length && LETTER.test(text[end])) end++;
    if (!text.slice(start, end).some((letter) => CYRILLIC.test(letter))) continue;
    for (let index = start; index < end; index++) text[index] = asCyrillic[index] ?? text[index];
  }
  // A00's voicing mark is everybody's degree sign.
  return text.map((character, index) =>
    depicts[index].includes('°') && !KANA.test(text[index - 1] ?? '') ? '°' : character,
  );
}
