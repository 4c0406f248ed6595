import { InputError } from '../common/input-error';
import { type ArrayCandidate, candidatesIn } from './arrays';
import { type ListedGlyph, readBareRows } from './bare-rows';
import { findBlocks } from './blocks';
import { holdsGlyphs } from './evidence';
import type { NamedGlyph } from './glyph';
import { wholeCell } from './rows';
import { fitsFiveDots, sharesUnusedBits } from './shapes';

const isLikely = (candidate: ArrayCandidate) =>
  holdsGlyphs(candidate, true) ||
  (candidate.meaning !== 'something else' &&
    !candidate.isShort &&
    candidate.glyphs.every(({ rows }) => fitsFiveDots(rows)));

const isPossible = ({ glyphs }: ArrayCandidate) => glyphs.every(({ rows }) => sharesUnusedBits(rows));

/** The glyphs of a text whose language is unknown, but which is said to hold some. */
export function readAnyGlyphs(text: string): ListedGlyph[] {
  const blocks = findBlocks(text);
  if (blocks.length > 0) return blocks;
  const readings = (['c', 'python', 'rust'] as const).map((language) => candidatesIn(text, language));
  // A whole sketch brings its pin lists along, so those are taken only when there is nothing else.
  for (const accepts of [isLikely, isPossible]) {
    const fullest = readings
      .map((candidates) => candidates.filter(accepts).flatMap(({ glyphs }) => glyphs))
      .reduce((best, glyphs) => (glyphs.length > best.length ? glyphs : best));
    if (fullest.length > 0) return fullest.sort((a, b) => a.start - b.start);
  }
  return readBareRows(text);
}

/** Whole cells of five-bit rows, from whatever was on the clipboard. */
export function parsePastedGlyphs(text: string): NamedGlyph[] {
  const glyphs = readAnyGlyphs(text);
  if (glyphs.length === 0)
    throw new InputError(
      'There is no glyph in this text. Paste eight numbers from 0 to 31 (eleven for the 5x10 font), as an array or a plain list, or rows such as .###.',
    );
  return glyphs.map(({ name, rows }) => ({ name, rows: wholeCell(rows) }));
}
