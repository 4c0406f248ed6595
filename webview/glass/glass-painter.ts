import type { Module } from '../../extension/display/module';
import type { DotOpacity } from '../../extension/picture/contrast';
import type { PictureLayout } from '../../extension/picture/geometry';
import { Rasteriser } from '../../extension/picture/raster';

/** Puts one module's pixels, at one size, on a canvas. */
export class GlassPainter {
  /** There is a rasteriser for each state of the backlight, since a program may flash it. */
  private readonly rasterisers = new Map<boolean, Rasteriser>();
  private shown?: Rasteriser;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    readonly module: Module,
    readonly layout: PictureLayout,
  ) {
    canvas.width = layout.outline.width;
    canvas.height = layout.outline.height;
    // A canvas comes back blank after the graphics process has restarted.
    canvas.oncontextrestored = () => {
      if (this.shown) this.upload(this.shown, layout.outline);
    };
  }

  paint(levels: Float32Array, opacity: DotOpacity, backlight: boolean): void {
    const { module, layout } = this;
    const rasteriser = this.rasterisers.get(backlight) ?? new Rasteriser(module, layout, backlight);
    this.rasterisers.set(backlight, rasteriser);
    const changed = rasteriser.paintDots(levels, opacity);
    if (rasteriser !== this.shown) this.upload(rasteriser, layout.outline);
    else if (changed) this.upload(rasteriser, layout.activeArea);
    this.shown = rasteriser;
  }

  private upload({ raster }: Rasteriser, { x, y, width, height }: PictureLayout['outline']): void {
    const image = new ImageData(raster.data, raster.width, raster.height);
    this.canvas.getContext('2d')?.putImageData(image, 0, 0, x, y, width, height);
  }
}
