// The glyph editor's drawing tools, which work on a picture of one cell or several.
import { bitOf, CELL_COLUMNS, inChunks } from './rows';

export interface Picture {
  /** The cells are in reading order. A cell may lack its cursor row, and a cell with no glyph has no rows. */
  cells: number[][];
  columns: number;
}

/** Counts from the picture's top left, through whole cells and over the gaps between them. */
export interface Dot {
  x: number;
  y: number;
}

export type Tool = (picture: Picture) => Picture;

/** The cell that holds a dot, and the dot's place in it; undefined where nothing can be drawn. */
export function locate({ cells, columns }: Picture, cellRows: number, { x, y }: Dot) {
  if (x < 0 || y < 0 || x >= columns * CELL_COLUMNS) return undefined;
  const cell = Math.floor(y / cellRows) * columns + Math.floor(x / CELL_COLUMNS);
  const row = cells.at(cell)?.at(y % cellRows);
  if (row === undefined) return undefined;
  return { cell, x: x % CELL_COLUMNS, y: y % cellRows, lit: (row & bitOf(x)) !== 0 };
}

export function paint(picture: Picture, cellRows: number, dots: readonly Dot[], lit: boolean): Picture {
  const cells = picture.cells.map((rows) => [...rows]);
  for (const dot of dots) {
    const place = locate(picture, cellRows, dot);
    if (!place) continue;
    if (lit) cells[place.cell][place.y] |= bitOf(place.x);
    else cells[place.cell][place.y] &= ~bitOf(place.x);
  }
  return { ...picture, cells };
}

/** Gives both ends, and an unbroken run of dots between them. */
export function lineBetween(from: Dot, to: Dot): Dot[] {
  const steps = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y));
  const along = (start: number, end: number, step: number) =>
    start + Math.round(((end - start) * step) / Math.max(1, steps));
  return Array.from({ length: steps + 1 }, (_, step) => ({
    x: along(from.x, to.x, step),
    y: along(from.y, to.y, step),
  }));
}

/** A tool that sees the picture as plain lines of dots. A line that no cell has is left out of them. */
function onLines(change: (lines: boolean[][]) => boolean[][]): Tool {
  return (picture) => {
    const bands = inChunks(picture.cells, picture.columns);
    const heights = bands.map((band) => Math.max(...band.map((rows) => rows.length)));
    const dotsOf = (row = 0) => Array.from({ length: CELL_COLUMNS }, (_, x) => (row & bitOf(x)) !== 0);
    const lines = change(
      bands.flatMap((band, index) =>
        Array.from({ length: heights[index] }, (_, y) => band.flatMap((rows) => dotsOf(rows.at(y)))),
      ),
    );
    const cells = bands.flatMap((band, index) => {
      const top = heights.slice(0, index).reduce((sum, height) => sum + height, 0);
      return band.map((rows, column) =>
        rows.map((_, y) =>
          lines[top + y]
            .slice(column * CELL_COLUMNS, (column + 1) * CELL_COLUMNS)
            .reduce((row, lit) => row * 2 + Number(lit), 0),
        ),
      );
    });
    return { ...picture, cells };
  };
}

const rotated = <Item>(items: Item[], by: number) => [...items.slice(-by), ...items.slice(0, -by)];

export const invert = onLines((lines) => lines.map((line) => line.map((lit) => !lit)));
export const clear = onLines((lines) => lines.map((line) => line.map(() => false)));
export const flipHorizontally = onLines((lines) => lines.map((line) => [...line].reverse()));
export const flipVertically = onLines((lines) => [...lines].reverse());

/** Dots that leave one edge come back at the other, so that the opposite shift restores them. */
export const shift = (right: number, down: number) =>
  onLines((lines) => rotated(lines, down).map((line) => rotated(line, right)));

/** Cuts or pads the rows at the bottom. */
export const withHeight = (rows: readonly number[], height: number) =>
  Array.from({ length: height }, (_, y) => rows.at(y) ?? 0);
