// Shapes to pixels, with soft edges taken from each pixel's distance to the outline.
import { mix, type Rgb, smoothStep } from './colour';
import type { Drawing, Outline, Shape } from './shape';

/** RGBA bytes by rows, with straight alpha: what `ImageData` and PNG hold. */
export interface Raster {
  width: number;
  height: number;
  data: Uint8ClampedArray<ArrayBuffer>;
}

/** An opaque colour as the word that its four bytes make on this processor. */
export const packOpaque = (colour: Rgb) => new Uint32Array(Uint8Array.of(...colour, 255).buffer)[0];

export function rasteriseDrawing({ shapes, holes }: Drawing, width: number, height: number): Raster {
  const raster = { width, height, data: new Uint8ClampedArray(width * height * 4) };
  for (const shape of shapes) fill(raster, shape);
  for (const hole of holes) {
    scan(raster, hole, 0, (_, from, to, coverage) => {
      for (let pixel = from; pixel < to; pixel++) raster.data[pixel * 4 + 3] *= 1 - coverage;
    });
  }
  return raster;
}

function fill(raster: Raster, shape: Shape): void {
  const { data } = raster;
  const { rect, colourBelow, opacity = 1 } = shape;
  const words = new Uint32Array(data.buffer);
  let { colour } = shape;
  let colourY = -1;
  scan(raster, shape, shape.feather ?? 0, (y, from, to, coverage) => {
    if (colourBelow && y !== colourY) {
      colour = mix(shape.colour, colourBelow, (y + 0.5 - rect.y) / rect.height);
      colourY = y;
    }
    const alpha = coverage * opacity;
    if (alpha === 1 && to - from > 1) {
      words.fill(packOpaque(colour), from, to);
      return;
    }
    for (let byte = from * 4; byte < to * 4; byte += 4) {
      const total = alpha + (data[byte + 3] / 255) * (1 - alpha);
      const share = alpha / total;
      data[byte] += (colour[0] - data[byte]) * share;
      data[byte + 1] += (colour[1] - data[byte + 1]) * share;
      data[byte + 2] += (colour[2] - data[byte + 2]) * share;
      data[byte + 3] = total * 255;
    }
  });
}

/** Visits an outline as runs of pixels that it covers equally. `from` and `to` count from the raster's start. */
function scan(
  { width, height }: Raster,
  { rect, radius: wantedRadius = 0 }: Outline,
  feather: number,
  visit: (y: number, from: number, to: number, coverage: number) => void,
): void {
  const [halfWidth, halfHeight] = [rect.width / 2, rect.height / 2];
  const radius = Math.min(wantedRadius, halfWidth, halfHeight);
  const left = Math.max(0, Math.floor(rect.x));
  const right = Math.min(width, Math.ceil(rect.x + rect.width));
  const bottom = Math.min(height, Math.ceil(rect.y + rect.height));
  // Away from the ends, coverage depends on the row alone.
  const end = Math.ceil(Math.max(radius, feather)) + 2;
  for (let y = Math.max(0, Math.floor(rect.y)); y < bottom; y++) {
    const dy = Math.abs(y + 0.5 - rect.y - halfHeight) - halfHeight + radius;
    for (let x = left, next; x < right; x = next) {
      next = x >= left + end && x < right - end ? right - end : x + 1;
      const dx = Math.abs(x + 0.5 - rect.x - halfWidth) - halfWidth + radius;
      const depth = radius - (dx > 0 && dy > 0 ? Math.sqrt(dx * dx + dy * dy) : Math.max(dx, dy));
      const coverage = feather > 0 ? smoothStep(0, feather, depth) : Math.min(1, depth + 0.5);
      if (coverage > 0) visit(y, y * width + x, y * width + next, coverage);
    }
  }
}
