// Describes a picture of a module, for both the SVG and the raster renderer.
import type { Glass } from '../display/glass';
import type { Module } from '../display/module';
import { drawBezel } from './bezel';
import { drawBoard } from './board';
import { DOT_COLUMNS, isDotLit, type PictureLayout } from './geometry';
import type { Palette } from './palette';
import type { Drawing } from './shape';

/** What a module shows at one moment. */
export interface Shot {
  module: Module;
  glass: Glass;
  backlight: boolean;
  /** VDD-V0, where that is not the module's figure at room temperature. */
  contrastV?: number;
}

/** Draws everything but the dots. */
export function drawBackdrop(module: Module, layout: PictureLayout, palette: Palette): Drawing {
  const { shapes, holes } =
    layout.framing === 'board' ? drawBoard(module, layout) : { shapes: [], holes: [] };
  return { shapes: [...shapes, ...drawBezel(layout, palette)], holes };
}

/**
 * How far each dot is driven, from 0 to 1, cell by cell in reading order and likewise within a cell.
 * `blink` is how much of a blinking cell's other phase shows.
 */
export function dotLevels({ cells, dotRows }: Glass, blink = 0): Float32Array {
  const levels = new Float32Array(cells.length * cells[0].length * dotRows * DOT_COLUMNS);
  let index = 0;
  for (const row of cells) {
    for (const { dots, blinkDots = dots } of row) {
      for (let dotY = 0; dotY < dotRows; dotY++) {
        for (let dotX = 0; dotX < DOT_COLUMNS; dotX++) {
          const steady = isDotLit(dots[dotY], dotX) ? 1 : 0;
          const blinking = isDotLit(blinkDots[dotY], dotX) ? 1 : 0;
          levels[index++] = steady + (blinking - steady) * blink;
        }
      }
    }
  }
  return levels;
}
