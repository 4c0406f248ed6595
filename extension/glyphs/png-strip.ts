// Works out where the cells of somebody else's picture lie, and which of its colours is the ink.
import { range } from '../common/range';
import { InputError } from '../common/input-error';
import { type Pixels, TRANSPARENT } from './png-pixels';
import { CELL_COLUMNS } from './rows';

/** Sizes are in pixels, except for `rows`. */
interface StripLayout {
  cells: number;
  rows: number;
  scale: number;
  gap: number;
}

const MAX_CELLS = 8;
/** Shades closer than this are one colour. */
const SAME_SHADE = 24;

const isAlike = (a: number, b: number) =>
  a === TRANSPARENT || b === TRANSPARENT ? a === b : Math.abs(a - b) < SAME_SHADE;

export function readStrip(pixels: Pixels): number[][] {
  const layout = layoutsFor(pixels).find((each) => fits(pixels, each));
  if (!layout)
    throw new InputError(
      `This picture of ${pixels.width}x${pixels.height} pixels is not a row of glyphs. Draw up to eight cells of 5x8 or 5x11 dots side by side, with every dot the same whole number of pixels.`,
    );
  const { cells, rows, scale, gap } = layout;
  const shades = range(cells).map((cell) =>
    range(rows).map((y) =>
      range(CELL_COLUMNS).map(
        (x) => pixels.shades[y * scale * pixels.width + cell * (CELL_COLUMNS * scale + gap) + x * scale],
      ),
    ),
  );
  const isInk = inkTest(shades, gap > 0 ? pixels.shades[CELL_COLUMNS * scale] : undefined);
  return shades.map((cell) =>
    cell.map((row) => row.reduce((bits, shade) => bits * 2 + Number(isInk(shade)), 0)),
  );
}

/** The likeliest first: a gap of one dot, then none, then any up to two dots. The last cell may have one too. */
function layoutsFor({ width, height }: Pixels): StripLayout[] {
  return [8, 11, 10, 7]
    .filter((rows) => height % rows === 0)
    .flatMap((rows) => {
      const scale = height / rows;
      return [...new Set([scale, ...range(2 * scale + 1)])].flatMap((gap) =>
        [width + gap, width]
          .map((span) => ({ cells: span / (CELL_COLUMNS * scale + gap), rows, scale, gap }))
          .filter(({ cells }) => Number.isInteger(cells) && cells <= MAX_CELLS)
          .filter(({ cells }) => gap === 0 || cells > 1 || width > CELL_COLUMNS * scale),
      );
    });
}

/** Whether every dot is of one colour, and all the gaps are. */
function fits({ width, shades }: Pixels, { scale, gap }: StripLayout): boolean {
  const cellWidth = CELL_COLUMNS * scale;
  return shades.every((shade, pixel) => {
    const [x, y] = [(pixel % width) % (cellWidth + gap), Math.floor(pixel / width)];
    return isAlike(shade, shades[x < cellWidth ? pixel - (y % scale) * width - (x % scale) : cellWidth]);
  });
}

function inkTest(cells: number[][][], gapShade?: number): (shade: number) => boolean {
  const all = cells.flat(2);
  const opaque = all.filter((shade) => shade !== TRANSPARENT);
  const [darkest, lightest] = [Math.min(...opaque), Math.max(...opaque)];
  if (opaque.length === 0 || isAlike(darkest, lightest)) {
    if (opaque.length < all.length || gapShade === TRANSPARENT) return (shade) => shade !== TRANSPARENT;
    return (shade) => (gapShade === undefined ? shade < 128 : !isAlike(shade, gapShade));
  }
  const isDark = (shade: number) => shade < (darkest + lightest) / 2;
  const gapIsPaper = gapShade !== undefined && (isAlike(gapShade, darkest) || isAlike(gapShade, lightest));
  const darkPaper = gapIsPaper ? isDark(gapShade) : looksLightOnDark(cells, isDark);
  return (shade) => shade !== TRANSPARENT && isDark(shade) !== darkPaper;
}

/** Paper covers most of a glyph, and usually its top corners or its cursor row. */
function looksLightOnDark(cells: number[][][], isDark: (shade: number) => boolean): boolean {
  const darkShare = (shades: number[]) => shades.filter(isDark).length / shades.length;
  const overall = darkShare(cells.flat(2));
  const corners = darkShare(cells.flatMap(([top]) => [top[0], top[CELL_COLUMNS - 1]]));
  const cursorRows = darkShare(cells.flatMap((cell) => cell[cell.length - 1]));
  if (corners > 0.5 && cursorRows > 0.5) return true;
  return overall > 0.5 && (corners > 0.5 || (cursorRows > 0.5 && overall < 0.8));
}
