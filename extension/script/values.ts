import { InputError } from '../common/input-error';
import type { Glyph } from './syntax';

export const MAX_TEXT_LENGTH = 100_000;

/** Something with parts: the names in scope, a controller, a memory, a firmware's struct. */
export interface Container {
  /** Gives the member with this name or index, or undefined if there is none. */
  get(key: string | number): Value | undefined;
  /** Changes a part; false when it has none of that name that can change. */
  set?(key: string | number, value: Value): boolean;
  /** The names to suggest after a miss. */
  names?(): string[];
  /** The value to use beside an operator: a pointer's address, or a character array's text. */
  readonly plain?: number | string;
}

export type Value = number | string | Glyph | Container;

export const isGlyph = (value: Value): value is Glyph => typeof value === 'object' && 'rows' in value;
export const isContainer = (value: Value): value is Container => typeof value === 'object' && 'get' in value;

// A string carries a raw character code, such as \xDF, as a private-use character.
const RAW_BASE = 0xf700;

export const rawCode = (code: number) => String.fromCharCode(RAW_BASE + code);

export function rawCodeOf(character: string): number | undefined {
  const code = character.charCodeAt(0) - RAW_BASE;
  return code >= 0 && code <= 0xff ? code : undefined;
}

/** Text as a script would spell it between its quotes. */
export function escapeText(text: string): string {
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(/[\uF700-\uF7FF]/g, (raw) => `\\x${raw.charCodeAt(0).toString(16).slice(2).toUpperCase()}`);
}

export function nameValue(value: Value): string {
  if (typeof value === 'number') return String(value);
  if (typeof value === 'string') return `the text "${escapeText(value.slice(0, 40))}"`;
  return isGlyph(value) ? `the glyph ${value.name.text}` : 'something with parts';
}

export const plainOf = (value: Value): Value => (isContainer(value) ? (value.plain ?? value) : value);

export function asNumber(value: Value): number {
  if (typeof value === 'number') return value;
  throw new InputError(
    `Expected a number, but got ${nameValue(value)}.${isContainer(value) ? ' Pick one, as in ddram[0] or e1.ac.' : ''}`,
  );
}

export function asText(given: Value): string {
  const value = plainOf(given);
  if (typeof value === 'object')
    throw new InputError(`Expected text or a number, but got ${nameValue(value)}.`);
  return String(value);
}

export function asInteger(value: Value, what: string, max: number): number {
  const number = asNumber(value);
  if (Number.isInteger(number) && number >= 0 && number <= max) return number;
  throw new InputError(`${what} is a whole number from 0 to ${max}, not ${number}.`);
}

export const isTrue = (value: Value) => plainOf(value) !== 0 && plainOf(value) !== '';

export function limitLength(length: number): number {
  if (length <= MAX_TEXT_LENGTH) return length;
  throw new InputError(
    `This text would be longer than ${MAX_TEXT_LENGTH} characters. Is a loop adding to it for ever?`,
  );
}
