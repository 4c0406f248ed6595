import { ALL_DOTS, TALL_CELL_ROWS } from '../display/cell-size';
import { drawRow } from '../display/describe';
import type { FoundGlyph, SourceLanguage, TextRange, TextChange } from './glyph';
import { INKS, type Literal, PAPERS, readLiteral, readTextRow } from './literal';
import { binaryRow } from './rows';

interface Spelling {
  lowerCase: boolean;
  inString: boolean;
  /** In rows that are strings, these two characters stand for no dot and for a dot. */
  marks: string;
}

/** The fewest changes that give the glyph these dots, in source order. An array gains only the rows that its size leaves room for. */
export function rewriteGlyph(
  text: string,
  language: SourceLanguage,
  glyph: FoundGlyph,
  rows: readonly number[],
): TextChange[] {
  const spelling = {
    lowerCase: prefersLowerCase(text, glyph),
    marks: marksOf(text, glyph),
    // Only in a byte string does one row begin where the last one ends.
    inString: glyph.literals.some(({ start }, at) => at > 0 && start === glyph.literals[at - 1].end),
  };
  const changes = glyph.literals.slice(0, rows.length).flatMap((place, at) => {
    const value = (glyph.rows[at] & ~ALL_DOTS) | (rows[at] & ALL_DOTS);
    if (value === glyph.rows[at]) return [];
    const written = language === 'lcd' ? drawRow(value) : respell(text, language, place, value, spelling);
    return differences(place.start, text.slice(place.start, place.end), written);
  });
  if (language === 'lcd') return [...changes, ...appendedRows(text, glyph, rows)];
  const last = glyph.literals[glyph.literals.length - 1];
  const between = text.slice(glyph.literals.at(-2)?.end ?? last.start, last.start);
  const separator = /^\s*,\s*$/.test(between) ? between : ', ';
  const added = upToLastDot(rows.slice(glyph.literals.length, glyph.rows.length))
    .map((row) => separator + respell(text, language, last, row & ALL_DOTS, spelling))
    .join('');
  return added ? [...changes, { start: last.end, end: last.end, text: added }] : changes;
}

const upToLastDot = (rows: readonly number[]) =>
  rows.slice(0, rows.findLastIndex((row) => (row & ALL_DOTS) !== 0) + 1);

function marksOf(text: string, { literals }: FoundGlyph): string {
  const written = Array.from(literals.map(({ start, end }) => text.slice(start, end)).join(''));
  const [paper, ink] = [PAPERS, INKS].map((marks) => written.find((mark) => marks.includes(mark)));
  return (paper ?? (ink === '1' ? '0' : '.')) + (ink ?? (paper === '0' ? '1' : '#'));
}

const HEX_LETTER = /[0\\][xX][\d_']*([a-fA-F])/;

/** The case of the glyph's own hexadecimal digits, or failing that of the file's. */
function prefersLowerCase(text: string, { literals }: FoundGlyph): boolean {
  const own = literals.map(({ start, end }) => text.slice(start, end)).join();
  return /[a-f]/.test((HEX_LETTER.exec(own) ?? HEX_LETTER.exec(text))?.[1] ?? '');
}

function respell(
  text: string,
  language: SourceLanguage,
  place: TextRange,
  value: number,
  { lowerCase, inString, marks }: Spelling,
): string {
  const old = text.slice(place.start, place.end);
  if (readTextRow(text, place.start, place.end))
    return old[0] + binaryRow(value).replace(/./g, (dot) => marks[Number(dot)]) + old[0];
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
  // An assembler takes Eh for a name.
  const prefix = text.slice(place.start, literal.digitsStart) || (/^\d/.test(digits) ? '' : '0');
  return prefix + digits + text.slice(literal.digitsEnd, place.end);
}

/** Lays the digits over the old ones from the right, which keeps the width and the separators. */
function fitDigits(text: string, language: SourceLanguage, literal: Literal, digits: string): string {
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
  const added = upToLastDot(rows.slice(glyph.literals.length, TALL_CELL_ROWS)).map(drawRow);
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
