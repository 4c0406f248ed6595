// Chooses the size of a module's picture in a window.
import type { Module } from '../display/module';
import { DOT_COLUMNS, type Framing, type PictureLayout, layOutModule, pixelGrid } from './geometry';

/** The space for the picture, in device pixels. */
export interface AvailableSpace {
  width: number;
  height: number;
  pixelRatio: number;
}

export interface Zoom {
  /** With null, the board is shown if the text stays readable at the size that is left for it. */
  board: boolean | null;
  /** CSS pixels from one dot to the next, or null to fit the room. */
  dotPitch: number | null;
}

export const FIT: Zoom = { board: null, dotPitch: null };
export const LARGEST_DOT_PITCH = 12;
const LARGEST_FITTED_DOT_PITCH = 8;
const READABLE_DOT_PITCH = 2.5;

export function fitModule(module: Module, dotRows: number, room: AvailableSpace, zoom: Zoom): PictureLayout {
  const at = (pitchPx: number, framing: Framing) =>
    layOutModule(module, dotRows, pixelGrid(module, dotRows, pitchPx), framing);
  const largest = (framing: Framing) => {
    for (let pitchPx = Math.floor(LARGEST_FITTED_DOT_PITCH * room.pixelRatio); pitchPx > 1; pitchPx--) {
      const layout = at(pitchPx, framing);
      if (layout.outline.width <= room.width && layout.outline.height <= room.height) return layout;
    }
    return at(1, framing);
  };
  const isReadable = ({ grid }: PictureLayout) => grid.dotPitch[0] >= READABLE_DOT_PITCH * room.pixelRatio;

  const onBoard = largest('board');
  const glassOnly = largest('glass');
  const costsNothing = onBoard.grid.dotPitch[0] >= Math.max(2, glassOnly.grid.dotPitch[0]);
  const board = zoom.board ?? (isReadable(onBoard) || costsNothing);
  if (zoom.dotPitch !== null)
    return at(Math.max(1, Math.round(zoom.dotPitch * room.pixelRatio)), board ? 'board' : 'glass');
  if (board) return onBoard;
  if (glassOnly.grid.dotPitch[0] >= 2 * room.pixelRatio) return glassOnly;

  // Forty columns in a narrow window: larger dots read better than true spacing does.
  const grid = pixelGrid(module, dotRows, glassOnly.grid.dotPitch[0] + 1);
  for (let cellPitch = grid.cellPitch[0]; cellPitch > DOT_COLUMNS * grid.dotPitch[0]; cellPitch--) {
    const layout = layOutModule(
      module,
      dotRows,
      { ...grid, cellPitch: [cellPitch, grid.cellPitch[1]] },
      'dots',
    );
    if (layout.outline.width <= room.width) return layout;
  }
  return glassOnly;
}
