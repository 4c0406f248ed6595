// Encodes a script's text as the bytes that go on the bus.
import { codePointOf } from '../common/format';
import { InputError } from '../common/input-error';
import { getRom, type Rom, ROM_IDS } from '../display/rom';
import { encodeCharacter } from '../display/text';
import { escapeText, rawCodeOf } from './values';

const utf8 = new TextEncoder();

/** The bytes of a C string literal. */
export function rawBytes(text: string): number[] {
  return Array.from(text).flatMap((character) => rawCodeOf(character) ?? Array.from(utf8.encode(character)));
}

/** The codes that show a character, or undefined when the ROM lacks it. */
export function romCodes(rom: Rom, character: string): number[] | undefined {
  const raw = rawCodeOf(character);
  return raw === undefined ? encodeCharacter(rom, character) : [raw];
}

/** `'A'` as a number: ASCII is itself, and anything else is its code in the ROM. */
export function characterValue(rom: Rom, character: string): number {
  const code = character < '\x80' ? character.charCodeAt(0) : romCodes(rom, character)?.[0];
  if (code === undefined) throw new InputError(describeMissing(rom, character));
  return code;
}

export function describeMissing(rom: Rom, character: string): string {
  const lacks = `The ${rom.title} ROM has no '${character === '\\' ? character : escapeText(character)}' (${codePointOf(character)}).`;
  if (character < ' ') return `${lacks} A display knows no control characters: move with 'at'.`;
  const other = ROM_IDS.find((id) => encodeCharacter(getRom(id), character));
  return `${lacks} Draw it with: glyph name for "${escapeText(character)}" { … }${other ? `, or use a module with 'rom ${other}'.` : ''}`;
}
