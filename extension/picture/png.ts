import { encode } from 'fast-png';
import { rasterise } from './raster';
import type { Shot } from './scene';

/** This scale is large enough for the gaps between dots to show. */
export const PNG_PIXELS_PER_MM = 10;

export function renderPng(shot: Shot): Uint8Array {
  return encode({ ...rasterise(shot, PNG_PIXELS_PER_MM), channels: 4, depth: 8 });
}
