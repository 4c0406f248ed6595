// Decodes a small PNG of any colour type into the brightness of each pixel.
import { decode, type DecodedPng, hasPngSignature } from 'fast-png';
import { Unzlib } from 'fflate';
import { InputError } from '../common/input-error';

export const TRANSPARENT = -1;

export interface Pixels {
  width: number;
  height: number;
  /** A shade goes from 0 for black to 255 for white, or is `TRANSPARENT`. */
  shades: Int16Array;
  text: Partial<Record<string, string>>;
}

const MAX_PNG_BYTES = 4 * 1024 * 1024;
const MAX_SIDE = 4096;
const MAX_PIXELS = 2_000_000;
const SIGNATURE_BYTES = 8;
const [WIDTH_AT, HEIGHT_AT, DEPTH_AT, COLOUR_TYPE_AT, INTERLACE_AT, HEADER_END] = [16, 20, 24, 25, 28, 33];
/** The channels of a pixel, indexed by PNG colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];
const INTERLACE_PASSES = 7;
/** A chunk's length, type and checksum. */
const CHUNK_FRAME_BYTES = 12;
const NEEDED_CHUNKS = ['IHDR', 'PLTE', 'tRNS', 'IDAT', 'tEXt', 'IEND'];
const INFLATE_STEP_BYTES = 1024;

const damaged = () => new InputError('This PNG is damaged or cut short. Save it again from a paint program.');

export function readPixels(bytes: Uint8Array): Pixels {
  if (!hasPngSignature(bytes)) throw new InputError('This is not a PNG. Save the picture as PNG first.');
  if (bytes.length < HEADER_END) throw damaged();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [width, height] = [view.getUint32(WIDTH_AT), view.getUint32(HEIGHT_AT)];
  if (width === 0 || height === 0) throw damaged();
  if (Math.max(width, height) > MAX_SIDE || width * height > MAX_PIXELS || bytes.length > MAX_PNG_BYTES)
    throw new InputError(
      `This picture of ${width}x${height} pixels is too large for glyphs. Crop or scale it to 5x8 pixels a glyph.`,
    );
  const [depth, isInterlaced] = [bytes[DEPTH_AT], bytes[INTERLACE_AT] === 1];
  // fast-png would silently misread such a picture.
  if (isInterlaced && depth < 8)
    throw new InputError('This PNG is interlaced and has under 8 bits a pixel. Save it without interlacing.');
  try {
    const png = decode(neededChunks(bytes, view, width, height), { checkCrc: true });
    return { width, height, shades: shadesOf(png), text: png.text };
  } catch {
    throw damaged();
  }
}

/** The decoder inflates without limit, so it gets only chunks that are known to stay small. */
function neededChunks(bytes: Uint8Array, view: DataView, width: number, height: number): Uint8Array {
  const kept = new Uint8Array(bytes.length);
  kept.set(bytes.subarray(0, SIGNATURE_BYTES));
  let keptBytes = SIGNATURE_BYTES;
  const pixelBytes = Math.ceil((width * bytes[DEPTH_AT] * CHANNELS[bytes[COLOUR_TYPE_AT]]) / 8) * height;
  let inflatedBytes = 0;
  const inflater = new Unzlib(({ length }) => (inflatedBytes += length));
  for (let at = SIGNATURE_BYTES, type = ''; type !== 'IEND';) {
    const chunk = bytes.subarray(at, at + view.getUint32(at) + CHUNK_FRAME_BYTES);
    type = String.fromCharCode(...chunk.subarray(4, 8));
    if ((type === 'IHDR') !== (at === SIGNATURE_BYTES)) throw damaged();
    at += chunk.length;
    if (!NEEDED_CHUNKS.includes(type)) continue;
    kept.set(chunk, keptBytes);
    keptBytes += chunk.length;
    const data = chunk.subarray(8, -4);
    for (let from = 0; type === 'IDAT' && from < data.length; from += INFLATE_STEP_BYTES) {
      inflater.push(data.subarray(from, from + INFLATE_STEP_BYTES));
      // Each row also has a filter byte, for each pass of an interlaced picture.
      if (inflatedBytes > pixelBytes + INTERLACE_PASSES * height) throw damaged();
    }
  }
  if (inflatedBytes < pixelBytes + height) throw damaged();
  return kept.subarray(0, keptBytes);
}

function shadesOf({ width, height, depth, channels, data, palette, transparency }: DecodedPng): Int16Array {
  const full = 2 ** depth - 1;
  const bytesPerRow = Math.ceil((width * depth) / 8);
  const samplesAt = (x: number, y: number) => {
    if (depth < 8)
      return [(data[y * bytesPerRow + ((x * depth) >> 3)] >> (8 - depth - ((x * depth) & 7))) & full];
    const samples: number[] = [];
    for (let channel = 0; channel < channels; channel++)
      samples.push(data[(y * width + x) * channels + channel]);
    return samples;
  };
  return new Int16Array(width * height).map((_, pixel) => {
    const samples = samplesAt(pixel % width, Math.floor(pixel / width));
    if (palette) return shadeOf(palette[samples[0]], 0xff);
    const isKeyedOut = transparency?.length && samples.every((sample, at) => sample === transparency[at]);
    return isKeyedOut ? TRANSPARENT : shadeOf(samples, full);
  });
}

/** Grey or red, green and blue, each with or without alpha. */
function shadeOf(samples: number[], full: number): number {
  if (samples.length % 2 === 0 && samples[samples.length - 1] < full / 2) return TRANSPARENT;
  const grey = samples.length < 3 ? samples[0] : 0.3 * samples[0] + 0.59 * samples[1] + 0.11 * samples[2];
  return Math.round((grey / full) * 0xff);
}
