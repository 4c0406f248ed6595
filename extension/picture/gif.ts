import { applyPalette, GIFEncoder, type Palette, quantize } from 'gifenc';
import { dotOpacity } from './contrast';
import { layOutShot, Rasteriser } from './raster';
import { dotLevels, type Shot } from './scene';

const PIXELS_PER_MM = 6;
const TRANSPARENT = 255;
/** Each frame is drawn over the one before, so it needs only the pixels that changed. */
const KEEP_PREVIOUS = 1;

export interface GifFrame extends Shot {
  /** Whether a blinking cell is in its solid phase. */
  blink: boolean;
  durationMs: number;
}

/** Yields its progress after each frame. */
export function* encodeGif(stills: readonly GifFrame[]): Generator<number, Uint8Array> {
  const gif = GIFEncoder();
  let context: { key: string; rasteriser: Rasteriser; palette: Palette; shown?: Uint8Array } | undefined;
  for (const [index, still] of stills.entries()) {
    const levels = dotLevels(still.glass, Number(still.blink));
    const opacity = dotOpacity(still.module, still.contrastV);
    const key = `${String(still.backlight)} ${still.glass.dotRows}`;
    if (context?.key !== key) {
      const rasteriser = new Rasteriser(still.module, layOutShot(still, PIXELS_PER_MM), still.backlight);
      // The palette has to hold the shades of lit and unlit dots, whatever this frame shows.
      rasteriser.paintDots(
        levels.map((_, dot) => (dot >> 3) & 1),
        opacity,
      );
      const colours = quantize(rasteriser.raster.data, TRANSPARENT);
      context = { key, rasteriser, palette: colours };
    }
    const { rasteriser, palette, shown } = context;
    const { data, width, height } = rasteriser.raster;
    rasteriser.paintDots(levels, opacity);
    const indices = applyPalette(data, palette);
    context.shown = indices;
    const changed = indices.map((colour, pixel) =>
      data[pixel * 4 + 3] < 128 || shown?.[pixel] === colour ? TRANSPARENT : colour,
    );
    const padded = [...palette, ...Array<number[]>(256 - palette.length).fill([0, 0, 0])];
    gif.writeFrame(changed, width, height, {
      palette: padded,
      delay: still.durationMs,
      transparent: true,
      transparentIndex: TRANSPARENT,
      dispose: KEEP_PREVIOUS,
    });
    yield (index + 1) / stills.length;
  }
  gif.finish();
  return gif.bytes();
}
