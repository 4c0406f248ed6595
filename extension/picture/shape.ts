import type { Rgb } from './colour';
import type { Point, Rect } from './geometry';

/** A rounded rectangle: the one thing that the rasteriser and the SVG writer both have to draw. */
export interface Shape {
  rect: Rect;
  radius?: number;
  colour: Rgb;
  /** The colour at the bottom, for a gradient. */
  colourBelow?: Rgb;
  opacity?: number;
  /** The width of a band inside the edge over which the shape fades out. */
  feather?: number;
}

export type Outline = Pick<Shape, 'rect' | 'radius'>;

export function circle({ x, y }: Point, radius: number): Outline {
  return { rect: { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius }, radius };
}

/** Shapes from the back to the front, and the holes that go through them all. */
export interface Drawing {
  shapes: Shape[];
  holes: Outline[];
}
