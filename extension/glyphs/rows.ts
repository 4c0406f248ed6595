import { ALL_DOTS, SHORT_CELL_ROWS, TALL_CELL_ROWS } from '../display/cell-size';
import { isTall } from './glyph';

export const CELL_COLUMNS = 5;
/** A 5x10 character takes this many bytes of CGRAM, of which eleven show. */
export const TALL_SLOT_BYTES = 16;

/** The dots of a whole cell: eight rows, or eleven for the 5x10 font. */
export const wholeCell = (rows: readonly number[]) =>
  Array.from(
    { length: isTall(rows) ? TALL_CELL_ROWS : SHORT_CELL_ROWS },
    (_, row) => (rows.at(row) ?? 0) & ALL_DOTS,
  );

/** The bit for a dot, counted from the left through as many cells as need be. */
export const bitOf = (x: number) => 1 << (CELL_COLUMNS - 1 - (x % CELL_COLUMNS));

export const binaryRow = (row: number) => (row & ALL_DOTS).toString(2).padStart(CELL_COLUMNS, '0');

export function readDrawnRow(dots: string): number {
  let row = 0;
  for (const dot of dots) row = row * 2 + Number(dot === '#');
  return row;
}

/** People leave out the cursor row, which makes 7 and 10. */
export const isOneGlyphLong = (count: number) => count === 8 || count === 7 || count === 10 || count === 11;

export const inChunks = <Item>(items: readonly Item[], size: number) =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
