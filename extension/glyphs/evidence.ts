// Decides whether a list of bytes, or a table of such lists, holds glyphs.
import { ALL_DOTS, SHORT_CELL_ROWS } from '../display/cell-size';
import type { Literal } from './literal';
import { CELL_COLUMNS } from './rows';
import {
  couldBeDrawing,
  fitsFiveDots,
  isBlank,
  isPlainlyDrawing,
  isProgression,
  sharesUnusedBits,
} from './shapes';
import type { Meaning } from './vocabulary';

export interface GlyphEvidence {
  /** The rows of each would-be glyph. A table is judged as a whole, so that its blank entries count too. */
  entries: Literal[][];
  meaning: Meaning;
  /** The array is passed to createChar or the like. */
  isUploaded: boolean;
  /** The array is stored under a name, and not just used in an expression. */
  isDeclared: boolean;
  /** One list holds all the entries, end to end. */
  isFlat: boolean;
  hasRowPerLine: boolean;
  /** The array has far fewer values than its declared size. */
  isShort?: boolean;
  /** The rows are strings. */
  isText?: boolean;
  /** The words before the value. */
  head: string;
}

const NOT_INTEGERS = /\b(?:float|double|f32|f64|bool)\b/;
const WIDE_INTEGERS = /\b(?:int|long|short|size_t|u?int(?:16|32|64)_t|[ui](?:16|32|64|size))\b/;
const CGRAM_SLOTS = 8;

export const valuesOf = (literals: readonly Literal[]) => literals.map(({ value }) => value);

export function holdsGlyphs(evidence: GlyphEvidence, lcdKnown: boolean): boolean {
  const { entries, meaning, isFlat, head } = evidence;
  if (evidence.isUploaded && lcdKnown) return true;
  const patterns = entries.map(valuesOf);
  const height = patterns[0].length;
  const fits = patterns.every(fitsFiveDots);

  const isDrawnInBinary = fits && mostOf(entries, (rows) => mostOf(rows, isFiveBinaryDigits));
  if (evidence.isShort || evidence.isText)
    return lcdKnown && isDrawnInBinary && meaning !== 'something else' && !patterns.every(isBlank);
  if (isDrawnInBinary) {
    if (meaning !== 'something else') return !isFlat || lcdKnown || meaning !== 'unknown';
    // An array that is laid out as a picture is a glyph, even if it is the picture of an LED.
    return (
      evidence.hasRowPerLine && !isFlat && height !== 7 && height !== 10 && !patterns.some(isProgression)
    );
  }
  if (!lcdKnown || meaning === 'something else' || NOT_INTEGERS.test(head)) return false;
  // Zeros that are never uploaded are the program's state.
  if (patterns.every(isBlank)) return false;
  if (meaning === 'glyph' && fits) return !patterns.every(isProgression);
  if (!fits) {
    const dots = patterns.map((rows) => rows.map((row) => row & ALL_DOTS));
    return meaning === 'glyph' && patterns.every(sharesUnusedBits) && mostOf(dots, isPlainlyDrawing);
  }
  if (!evidence.isDeclared) return false;
  if (meaning === 'picture') return !patterns.every(isProgression);

  if (height !== SHORT_CELL_ROWS && !mostOf(patterns, isPlainlyDrawing)) return false;
  if (isFlat && entries.length > CGRAM_SLOTS) return mostOf(patterns, isPlainlyDrawing);
  const isDecimal = entries.every((rows) => rows.every(({ radix }) => radix === 10));
  if (isDecimal && (WIDE_INTEGERS.test(head) || height !== SHORT_CELL_ROWS)) return false;
  if (entries.every((rows) => rows.every(isNibble))) return false;
  const drawn = patterns.filter((rows) => !isBlank(rows));
  return drawn.length > 0 && mostOf(drawn, isDecimal || isFlat ? isPlainlyDrawing : couldBeDrawing);
}

const mostOf = <Item>(items: readonly Item[], test: (item: Item) => boolean) =>
  items.filter(test).length * 2 >= items.length;

/** Four binary digits are the coils of a stepper motor or the like. */
const isNibble = ({ radix, digitCount }: Literal) => radix === 2 && digitCount === 4;
const isFiveBinaryDigits = ({ radix, digitCount }: Literal) => radix === 2 && digitCount === CELL_COLUMNS;
