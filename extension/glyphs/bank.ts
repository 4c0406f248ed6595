import { ALL_DOTS } from '../display/cell-size';
import { type FoundGlyph, isTall, type TextChange } from './glyph';

export const dotsOf = (rows: readonly number[]) => rows.map((row) => row & ALL_DOTS);
export const sameDots = (a: readonly number[], b: readonly number[]) => dotsOf(a).join() === dotsOf(b).join();

/** The glyphs of a file in runs that fit one CGRAM: eight of 5x8, or four of 5x10. */
export function banksOf(glyphs: readonly FoundGlyph[]): FoundGlyph[][] {
  const banks: FoundGlyph[][] = [];
  for (const glyph of glyphs) {
    const last = banks.at(-1);
    const tall = isTall(glyph.rows);
    if (last && isTall(last[0].rows) === tall && last.length < (tall ? 4 : 8)) last.push(glyph);
    else banks.push([glyph]);
  }
  return banks;
}

/** A glyph that is being edited, followed through changes to the text. */
export class TrackedGlyph {
  /** Where its rows begin, or undefined once that place has been typed over. */
  offset?: number;

  constructor(private last: FoundGlyph) {
    this.offset = last.start;
  }

  get name(): string {
    return this.last.name;
  }

  /** The changes are those of one edit, in the offsets from before it. */
  move(changes: readonly TextChange[]): void {
    const { offset } = this;
    if (offset === undefined) return;
    // An entry of a flat table begins with its first digit, and a change within that number leaves it in place.
    const firstRowEnd = offset + (this.last.literals.at(0)?.end ?? this.last.start) - this.last.start;
    const lost = changes.some(
      ({ start, end }) => (start < offset && end > offset) || (start === offset && end > firstRowEnd),
    );
    const before = changes.filter(
      ({ start, end, text }) => end <= offset && (start < offset || /\W/.test(text)),
    );
    this.offset = lost
      ? undefined
      : before.reduce((sum, { start, end, text }) => sum + text.length - (end - start), offset);
  }

  /** The glyph as it is now, or undefined while it is broken or gone. */
  find(glyphs: readonly FoundGlyph[]): FoundGlyph | undefined {
    const { name, rows } = this.last;
    const inPlace = glyphs.find(({ start }) => start === this.offset);
    const namesakes = glyphs.filter((glyph) => glyph.name === name);
    // A table's entries are named by position, so after a deletion the name alone would point at a neighbour.
    const moved =
      namesakes.length === 1 && (!name.endsWith(']') || sameDots(namesakes[0].rows, rows))
        ? namesakes[0]
        : undefined;
    const found = inPlace && (inPlace.name === name || sameDots(inPlace.rows, rows)) ? inPlace : moved;
    if (found) [this.last, this.offset] = [found, found.start];
    return found;
  }
}
