import { ALL_DOTS, TALL_CELL_ROWS } from '../display/cell-size';
import { drawRow } from '../display/describe';
import type { FoundGlyph, Language, Stretch, TextChange } from './glyph';
import { type Literal, readLiteral } from './literal';

interface Spelling {
  lowerCase: boolean;
  inString: boolean;
}

/** The fewest changes that give the glyph these dots, in source order. An array never gains or loses rows. */
export function rewriteGlyph(
  text: string,
  language: Language,
  glyph: FoundGlyph,
  rows: readonly number[],
): TextChange[] {
  const spelling = {
    lowerCase: prefersLowerCase(text, glyph),
    // Only in a byte string does one row begin where the last one ends.
    inString: glyph.literals.some(({ start }, at) => at > 0 && start === glyph.literals[at - 1].end),
  };
  const changes = glyph.literals.slice(0, rows.length).flatMap((place, at) => {
    const value = (glyph.rows[at] & ~ALL_DOTS) | (rows[at] & ALL_DOTS);
    if (value === glyph.rows[at]) return [];
    const written = language === 'lcd' ? drawRow(value) : respell(text, language, place, value, spelling);
    return differences(place.start, text.slice(place.start, place.end), written);
  });
  return language === 'lcd' ? [...changes, ...appendedRows(text, glyph, rows)] : changes;
}

const HEX_LETTER = /[0\\][xX][\d_']*([a-fA-F])/;

/** The case of the glyph's own hexadecimal digits, or failing that of the file's. */
function prefersLowerCase(text: string, { literals }: FoundGlyph): boolean {
  const own = literals.map(({ start, end }) => text.slice(start, end)).join();
  return /[a-f]/.test((HEX_LETTER.exec(own) ?? HEX_LETTER.exec(text))?.[1] ?? '');
}

function respell(
  text: string,
  language: Language,
  place: Stretch,
  value: number,
  { lowerCase, inString }: Spelling,
): string {
  const old = text.slice(place.start, place.end);
  const ownLetter = HEX_LETTER.exec(old)?.[1];
  const isLower = ownLetter ? /[a-f]/.test(ownLetter) : lowerCase;
  const inCase = (digits: string) => (isLower ? digits : digits.toUpperCase());
  const literal = inString ? undefined : readLiteral(text, place.start, place.end, language);
  if (!literal) {
    return /^\\[0-7]{3}$/.test(old)
      ? `\\${value.toString(8).padStart(3, '0')}`
      : `\\x${inCase(value.toString(16).padStart(2, '0'))}`;
  }
  const digits = fitDigits(text, language, literal, inCase(value.toString(literal.radix)));
  return text.slice(place.start, literal.digitsStart) + digits + text.slice(literal.digitsEnd, place.end);
}

/** Lays the digits over the old ones from the right, which keeps the width and the separators. */
function fitDigits(text: string, language: Language, literal: Literal, digits: string): string {
  const old = text.slice(literal.digitsStart, literal.digitsEnd);
  // A leading zero would make it octal in C, and an error in Python.
  const mayPad = literal.radix !== 10 || (language === 'rust' && old.startsWith('0'));
  if (!mayPad && digits.length < literal.digitCount) return digits;
  const padded = digits.padStart(literal.digitCount, '0');
  const extra = padded.length - literal.digitCount;
  let next = extra;
  return old.replace(/[\da-f]/gi, (digit) => {
    const widening = next === extra ? padded.slice(0, extra) : '';
    const replacement = padded[next++];
    return widening + (replacement.toLowerCase() === digit.toLowerCase() ? digit : replacement);
  });
}

function differences(offset: number, old: string, written: string): TextChange[] {
  const changes: TextChange[] = [];
  if (old.length !== written.length) {
    const shorter = Math.min(old.length, written.length);
    let [head, tail] = [0, 0];
    while (head < shorter && old[head] === written[head]) head++;
    while (head + tail < shorter && old.at(-1 - tail) === written.at(-1 - tail)) tail++;
    const text = written.slice(head, written.length - tail);
    return [{ start: offset + head, end: offset + old.length - tail, text }];
  }
  for (let at = 0; at < old.length; at++) {
    if (old[at] === written[at]) continue;
    const last = changes.at(-1);
    if (last?.end === offset + at) [last.end, last.text] = [last.end + 1, last.text + written[at]];
    else changes.push({ start: offset + at, end: offset + at + 1, text: written[at] });
  }
  return changes;
}

/** A block may leave its last rows out, and they are written once one of them has a dot. */
function appendedRows(text: string, glyph: FoundGlyph, rows: readonly number[]): TextChange[] {
  const unwritten = rows.slice(glyph.literals.length, TALL_CELL_ROWS);
  const added = unwritten.slice(0, unwritten.findLastIndex((row) => (row & ALL_DOTS) !== 0) + 1).map(drawRow);
  if (added.length === 0) return [];
  const brace = glyph.end - 1;
  const closing = indentBefore(text, brace);
  if (!closing.startsLine) {
    const inserted = `${closing.indent ? '' : ' '}${added.join(' ')} `;
    return [{ start: brace, end: brace, text: inserted }];
  }
  const lineStart = brace - closing.indent.length;
  const eol = text.endsWith('\r\n', lineStart) ? '\r\n' : text[lineStart - 1];
  const indent =
    glyph.literals.map(({ start }) => indentBefore(text, start)).findLast(({ startsLine }) => startsLine)
      ?.indent ?? `${closing.indent}  `;
  return [{ start: lineStart, end: lineStart, text: added.map((row) => indent + row + eol).join('') }];
}

function indentBefore(text: string, offset: number): { indent: string; startsLine: boolean } {
  let start = offset;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return {
    indent: text.slice(start, offset),
    startsLine: text[start - 1] === '\n' || text[start - 1] === '\r',
  };
}
