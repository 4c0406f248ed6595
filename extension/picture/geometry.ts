// Lays out the parts of a module. The board, view area and dots are from its datasheet, and the bezel is a typical one.
import type { Module, SizeMm } from '../display/module';

export const DOT_COLUMNS = 5;

export interface Point {
  x: number;
  y: number;
}

export interface Rect extends Point {
  width: number;
  height: number;
}

/** The units of a layout: millimetres, or pixels with every dot on a whole one. */
export interface Grid {
  unitsPerMm: number;
  wholeUnits: boolean;
  dot: SizeMm;
  dotPitch: SizeMm;
  cellPitch: SizeMm;
}

/** How much of the module a picture holds. `dots` gives up the margins to fit a narrow window. */
export type Framing = 'board' | 'glass' | 'dots';

export interface PictureLayout {
  grid: Grid;
  framing: Framing;
  columns: number;
  rows: number;
  dotRows: number;
  /** The whole picture, from 0, 0: the board, or the bezel when the board is left out. */
  outline: Rect;
  bezel: Rect;
  viewArea: Rect;
  activeArea: Rect;
}

export function millimetreGrid({ geometry }: Module): Grid {
  const { dot, dotPitch, characterPitch } = geometry;
  return { unitsPerMm: 1, wholeUnits: false, dot, dotPitch, cellPitch: characterPitch };
}

/** Pitches are whole pixels, so that every dot is drawn alike and no moire can form. Gaps keep their share. */
export function pixelGrid({ geometry }: Module, dotRows: number, dotPitchPx: number): Grid {
  const unitsPerMm = dotPitchPx / geometry.dotPitch[0];
  const [x, y] = [DOT_COLUMNS, dotRows].map((dots, axis) => {
    const pitch = Math.round(geometry.dotPitch[axis] * unitsPerMm);
    const spaceMm = geometry.characterPitch[axis] - dots * geometry.dotPitch[axis];
    return {
      pitch,
      dot: (pitch * geometry.dot[axis]) / geometry.dotPitch[axis],
      cell: dots * pitch + Math.max(1, Math.round(spaceMm * unitsPerMm)),
    };
  });
  return {
    unitsPerMm,
    wholeUnits: true,
    dot: [x.dot, y.dot],
    dotPitch: [x.pitch, y.pitch],
    cellPitch: [x.cell, y.cell],
  };
}

/** Converts millimetres to a length on the grid. */
export function lengthOn(grid: Grid, mm: number): number {
  return grid.wholeUnits ? Math.max(1, Math.round(mm * grid.unitsPerMm)) : mm * grid.unitsPerMm;
}

/** Long boards have two columns of pads at the left end; the rest have one row along the top. */
export const hasSideHeader = ({ columns, geometry }: Module) =>
  columns === 40 && geometry.board[0] - geometry.viewArea[0] > 24;

export function layOutModule(module: Module, dotRows: number, grid: Grid, framing: Framing): PictureLayout {
  const [width, height] = activeSize(module, dotRows, grid);
  const [glass, bezel, board] = marginsMm(module, dotRows, framing).map(([x, y]): SizeMm =>
    x === 0 ? [0, 0] : [lengthOn(grid, x), lengthOn(grid, y)],
  );
  const activeArea = {
    x: glass[0] + bezel[0] + board[0],
    y: glass[1] + bezel[1] + board[1],
    width: grid.wholeUnits ? Math.ceil(width) : width,
    height: grid.wholeUnits ? Math.ceil(height) : height,
  };
  const viewArea = grow(activeArea, ...glass);
  const bezelArea = grow(viewArea, ...bezel);
  const outline = { ...grow(bezelArea, ...board), x: 0, y: 0 };
  const { columns, rows } = module;
  return { grid, framing, columns, rows, dotRows, outline, bezel: bezelArea, viewArea, activeArea };
}

export function cellRect({ grid, activeArea, dotRows }: PictureLayout, column: number, row: number): Rect {
  const [width, height] = cellSize(grid, dotRows);
  return {
    x: activeArea.x + column * grid.cellPitch[0],
    y: activeArea.y + row * grid.cellPitch[1],
    width,
    height,
  };
}

export function dotRect(
  layout: PictureLayout,
  column: number,
  row: number,
  dotX: number,
  dotY: number,
): Rect {
  const { x, y } = cellRect(layout, column, row);
  const { dot, dotPitch } = layout.grid;
  return { x: x + dotX * dotPitch[0], y: y + dotY * dotPitch[1], width: dot[0], height: dot[1] };
}

/** The pixel in the middle of a dot. */
export function dotCentre(...dot: Parameters<typeof dotRect>): Point {
  const { x, y, width, height } = dotRect(...dot);
  return { x: Math.floor(x + width / 2), y: Math.floor(y + height / 2) };
}

export const isDotLit = (dotRow: number, dotX: number) => ((dotRow >> (DOT_COLUMNS - 1 - dotX)) & 1) === 1;

export function grow({ x, y, width, height }: Rect, byX: number, byY = byX): Rect {
  return { x: x - byX, y: y - byY, width: width + 2 * byX, height: height + 2 * byY };
}

function cellSize({ dot, dotPitch }: Grid, dotRows: number): SizeMm {
  return [(DOT_COLUMNS - 1) * dotPitch[0] + dot[0], (dotRows - 1) * dotPitch[1] + dot[1]];
}

function activeSize({ columns, rows }: Module, dotRows: number, grid: Grid): SizeMm {
  const [width, height] = cellSize(grid, dotRows);
  return [(columns - 1) * grid.cellPitch[0] + width, (rows - 1) * grid.cellPitch[1] + height];
}

/** The widths of the bare glass, the bezel and the board around the dots. */
function marginsMm(module: Module, dotRows: number, framing: Framing): [SizeMm, SizeMm, SizeMm] {
  const { board, viewArea } = module.geometry;
  const between = (outer: SizeMm, inner: SizeMm): SizeMm => [
    (outer[0] - inner[0]) / 2,
    (outer[1] - inner[1]) / 2,
  ];
  const glass = between(viewArea, activeSize(module, dotRows, millimetreGrid(module)));
  const none: SizeMm = [0, 0];
  if (framing === 'dots') return [[0.8, glass[1]], [0.5, 1.6], none];
  if (framing === 'glass') return [glass, [2.2, 2.2], none];
  const [side, top] = between(board, viewArea);
  const bezel: SizeMm = [Math.min(8.5, side - (hasSideHeader(module) ? 9.5 : 2)), top * 0.42];
  return [glass, bezel, [side - bezel[0], top - bezel[1]]];
}
