import type { SourceLanguage, TextRange } from './glyph';

/** A byte as written in source. */
export interface Literal extends TextRange {
  value: number;
  radix: number;
  /** Where the digits lie, between the prefix and the suffix. Separators may stand among them. */
  digitsStart: number;
  digitsEnd: number;
  digitCount: number;
}

const RADIX_BY_LETTER: Partial<Record<string, number>> = { x: 16, X: 16, b: 2, B: 2, o: 8, O: 8 };
const INTEGER_SUFFIX = /^_*(?:[ul]{1,3}|[ui](?:8|16|32|64|size))$/i;
const MAX_LENGTH = 40;

function digitValue(unit: number): number {
  if (unit >= 48 && unit <= 57) return unit - 48;
  const lower = unit | 32;
  return lower >= 97 && lower <= 102 ? lower - 87 : 16;
}

/** Reads a whole number from 0 to 255, or gives undefined for anything else. */
export function readLiteral(
  text: string,
  start: number,
  end: number,
  language: SourceLanguage,
): Literal | undefined {
  if (end - start > MAX_LENGTH) return undefined;
  if (language === 'asm') return readAssemblerLiteral(text, start, end);
  let radix = 10;
  let digitsStart = start;
  if (text[start] === 'B' && language === 'c') {
    radix = 2;
    digitsStart++;
  } else if (text[start] === '0' && end - start > 1) {
    const named = RADIX_BY_LETTER[text[start + 1]];
    if (named) {
      radix = named;
      digitsStart += 2;
    } else if ((language === 'c' || language === 'go') && /[\d']/.test(text[start + 1])) {
      radix = 8;
      digitsStart++;
    }
  }
  let value = 0;
  let digitCount = 0;
  let digitsEnd = digitsStart;
  for (let at = digitsStart; at < end; at++) {
    const digit = digitValue(text.charCodeAt(at));
    if (digit < radix) {
      value = value * radix + digit;
      digitCount++;
      digitsEnd = at + 1;
    } else if (text[at] !== (language === 'c' ? "'" : '_')) break;
  }
  if (digitCount === 0 || value > 0xff) return undefined;
  // Arduino's B-constants are macros, which exist for one to eight digits and take no suffix.
  if (text[start] === 'B' && (digitCount > 8 || digitsEnd < end)) return undefined;
  if (digitsEnd < end && !INTEGER_SUFFIX.test(text.slice(digitsEnd, end))) return undefined;
  return { start, end, value, radix, digitsStart, digitsEnd, digitCount };
}

/** Each pattern matches a prefix and the digits. Assemblers differ on what a leading zero means. */
const ASSEMBLER_FORMS: [RegExp, number][] = [
  [/^(0x|\$|&h?|h')([\da-f]+)'?$/i, 16],
  [/^()(\d[\da-f]*)h$/i, 16],
  [/^(0b|%|b'?)([01]+)'?$/i, 2],
  [/^()([01]+)b$/i, 2],
  [/^(d'|\.|)(0|[1-9]\d*)'?$/i, 10],
];

function readAssemblerLiteral(text: string, start: number, end: number): Literal | undefined {
  for (const [form, radix] of ASSEMBLER_FORMS) {
    const [, prefix = '', digits = ''] = form.exec(text.slice(start, end)) ?? [];
    if (!digits) continue;
    const value = parseInt(digits, radix);
    const digitsStart = start + prefix.length;
    const digitCount = digits.length;
    return value > 0xff
      ? undefined
      : { start, end, value, radix, digitsStart, digitsEnd: digitsStart + digitCount, digitCount };
  }
  return undefined;
}

/** The characters for a dot and for none in a row that is a string. */
export const INKS = '1#*Xx@Oo';
export const PAPERS = '0. _-';
const TEXT_ROW = new RegExp(`^(["'])[${INKS}${PAPERS}]{5}\\1$`);

/** A row such as "01110" or ".###.", given with its quotes. */
export function readTextRow(text: string, start: number, end: number): Literal | undefined {
  if (end - start !== 7 || !TEXT_ROW.test(text.slice(start, end))) return undefined;
  const [digitsStart, digitsEnd] = [start + 1, end - 1];
  let value = 0;
  for (const dot of text.slice(digitsStart, digitsEnd)) value = value * 2 + Number(INKS.includes(dot));
  return { start, end, value, radix: 2, digitsStart, digitsEnd, digitCount: 5 };
}

const STRING_BYTE = /\\x([\da-fA-F]{2})|\\([0-7]{1,3})|\\([abtnvfr\\'"])|[ -[\]-~]/y;
const NAMED_ESCAPES = 'abtnvfr';
const BELL = 7;

/** The bytes between a string's quotes. Each counts as hexadecimal, which is how it is written back. */
export function readStringBytes(
  text: string,
  inside: TextRange,
  language: SourceLanguage,
): Literal[] | undefined {
  const bytes: Literal[] = [];
  for (let start = inside.start; start < inside.end;) {
    STRING_BYTE.lastIndex = start;
    const match: (string | undefined)[] | null = STRING_BYTE.exec(text);
    if (!match) return undefined;
    const [, hex, octal, named] = match;
    // Rust has only \0, and in C a plain character could run into the escape before it.
    const end = octal && language === 'rust' ? start + 2 : STRING_BYTE.lastIndex;
    if (language === 'c' && text[start] !== '\\') return undefined;
    let value = text.charCodeAt(end - 1);
    if (hex) value = parseInt(hex, 16);
    else if (octal) value = parseInt(text.slice(start + 1, end), 8) & 0xff;
    else if (named && NAMED_ESCAPES.includes(named)) value = BELL + NAMED_ESCAPES.indexOf(named);
    bytes.push({
      start,
      end,
      value,
      radix: 16,
      digitsStart: start + 2,
      digitsEnd: end,
      digitCount: hex ? 2 : 0,
    });
    start = end;
  }
  return bytes;
}
