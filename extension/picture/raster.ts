// A module as RGBA pixels, for the panel's canvas and for image files alike.
import type { Module } from '../display/module';
import { type DotOpacity, dotOpacity } from './contrast';
import { cellRect, DOT_COLUMNS, type PictureLayout, layOutModule, pixelGrid } from './geometry';
import { paletteOf } from './palette';
import { packOpaque, type Raster, rasteriseDrawing } from './raster-shapes';
import { dotLevels, drawBackdrop, type Shot } from './scene';

/** Blending weights are in 256ths, so that two channels fit in one multiplication. */
const OPAQUE = 256;
const ALTERNATE_BYTES = 0x00ff00ff;

/** Draws the board and bezel once; after that, only the dots whose shade has changed. */
export class Rasteriser {
  readonly raster: Raster;
  private readonly pixels: Uint32Array;
  private readonly glass: number;
  private readonly ink: number;
  private readonly paintedWeights: Uint16Array;

  constructor(
    module: Module,
    private readonly layout: PictureLayout,
    backlight: boolean,
  ) {
    const palette = paletteOf(module.look, backlight);
    const { width, height } = layout.outline;
    this.raster = rasteriseDrawing(drawBackdrop(module, layout, palette), width, height);
    this.pixels = new Uint32Array(this.raster.data.buffer);
    this.glass = packOpaque(palette.glass);
    this.ink = packOpaque(palette.ink);
    this.paintedWeights = new Uint16Array(layout.columns * layout.rows * layout.dotRows * DOT_COLUMNS);
  }

  /** Takes levels in the order of `dotLevels`, and returns whether any pixel changed. */
  paintDots(levels: Float32Array, { lit, unlit }: DotOpacity): boolean {
    const { layout, paintedWeights } = this;
    const [pitchX, pitchY] = layout.grid.dotPitch;
    let changed = false;
    let index = 0;
    for (let cell = 0; cell < layout.rows * layout.columns; cell++) {
      const { x, y } = cellRect(layout, cell % layout.columns, Math.floor(cell / layout.columns));
      for (let dotY = 0; dotY < layout.dotRows; dotY++) {
        for (let dotX = 0; dotX < DOT_COLUMNS; dotX++, index++) {
          const weight = Math.round(OPAQUE * (unlit + (lit - unlit) * levels[index]));
          if (weight === paintedWeights[index]) continue;
          paintedWeights[index] = weight;
          this.paintDot(x + dotX * pitchX, y + dotY * pitchY, weight);
          changed = true;
        }
      }
    }
    return changed;
  }

  /** A dot starts on a whole pixel. Its last column and row are paler by the share that the gap takes. */
  private paintDot(x: number, y: number, weight: number): void {
    const { pixels } = this;
    const { dot } = this.layout.grid;
    const wholeColumns = Math.floor(dot[0]);
    for (let row = 0; row < dot[1]; row++) {
      const rowWeight = weight * Math.min(1, dot[1] - row);
      const colour = blend(this.glass, this.ink, rowWeight | 0);
      const start = (y + row) * this.raster.width + x;
      const end = start + wholeColumns;
      for (let pixel = start; pixel < end; pixel++) pixels[pixel] = colour;
      pixels[end] = blend(this.glass, this.ink, (rowWeight * (dot[0] - wholeColumns)) | 0);
    }
  }
}

/** The whole board, at the scale nearest to `pixelsPerMm` that puts every dot on a whole pixel. */
export function layOutShot({ module, glass }: Shot, pixelsPerMm: number): PictureLayout {
  const dotPitchPx = Math.max(1, Math.round(module.geometry.dotPitch[0] * pixelsPerMm));
  return layOutModule(module, glass.dotRows, pixelGrid(module, glass.dotRows, dotPitchPx), 'board');
}

export function rasterise(shot: Shot, pixelsPerMm: number): Raster {
  const rasteriser = new Rasteriser(shot.module, layOutShot(shot, pixelsPerMm), shot.backlight);
  rasteriser.paintDots(dotLevels(shot.glass), dotOpacity(shot.module, shot.contrastV));
  return rasteriser.raster;
}

function blend(from: number, to: number, weight: number): number {
  const rest = OPAQUE - weight;
  const even = Math.imul(from & ALTERNATE_BYTES, rest) + Math.imul(to & ALTERNATE_BYTES, weight);
  const odd =
    Math.imul((from >>> 8) & ALTERNATE_BYTES, rest) + Math.imul((to >>> 8) & ALTERNATE_BYTES, weight);
  return ((even >>> 8) & ALTERNATE_BYTES) | (odd & ~ALTERNATE_BYTES);
}
