// The circuit board. Its size and pin count are the module's; the places of holes and pads are typical.
import type { Module } from '../display/module';
import { getRom } from '../display/rom';
import { rgb } from './colour';
import {
  DOT_COLUMNS,
  grow,
  hasSideHeader,
  isDotLit,
  type PictureLayout,
  lengthOn,
  type Point,
} from './geometry';
import { circle, type Drawing, type Shape } from './shape';

const PIN_PITCH_MM = 2.54;
const HOLE_INSET_MM = 2.9;
const LETTER_ROWS = 7;
/** Below this many pixels a millimetre, one-pixel lettering would outgrow the board's margin. */
const LETTERING_FROM_PX = 3;

const LAMINATE = rgb(0x3f8f5c);
const MASK = { colour: rgb(0x0f6038), colourBelow: rgb(0x0a4a2b) };
const COPPER_UNDER_MASK = { colour: rgb(0x35b06a), opacity: 0.22 };
const GOLD = { colour: rgb(0xf0d894), colourBelow: rgb(0xbf9a48) };
const SILKSCREEN = { colour: rgb(0xeef5ec), opacity: 0.82 };

export function drawBoard(module: Module, layout: PictureLayout): Drawing {
  const { outline, grid } = layout;
  const mm = grid.unitsPerMm;
  const pads = padCentres(module, layout);
  const mounts = mountingHoleCentres(layout);
  const padRadius = 0.95 * mm;
  return {
    shapes: [
      { rect: outline, radius: 1.2 * mm, colour: LAMINATE },
      { rect: grow(outline, -lengthOn(grid, 0.2)), radius: mm, ...MASK },
      ...drawCopper(module, layout, pads),
      ...mounts.map((centre) => ({ ...circle(centre, 2.15 * mm), ...GOLD })),
      // Pin 1 has the square pad.
      ...pads.map((centre, index) => ({
        ...circle(centre, padRadius),
        radius: index === 0 ? 0.15 * mm : padRadius,
        ...GOLD,
      })),
      ...(grid.wholeUnits && mm < LETTERING_FROM_PX ? [] : drawSilkscreen(module, layout, pads)),
    ],
    holes: [
      ...mounts.map((centre) => circle(centre, 1.3 * mm)),
      ...pads.map((centre) => circle(centre, 0.48 * mm)),
    ],
  };
}

export function mountingHoleCentres({ outline, grid }: PictureLayout): Point[] {
  const inset = HOLE_INSET_MM * grid.unitsPerMm;
  return [inset, outline.height - inset].flatMap((y) =>
    [inset, outline.width - inset].map((x) => ({ x, y })),
  );
}

/** The pads are listed from pin 1 on. */
export function padCentres(module: Module, { outline, grid }: PictureLayout): Point[] {
  const mm = grid.unitsPerMm;
  const pitch = PIN_PITCH_MM * mm;
  const count = module.pinout.length;
  if (hasSideHeader(module)) {
    const bottom = (outline.height + (Math.ceil(count / 2) - 1) * pitch) / 2;
    return module.pinout.map((_, index) => ({
      x: 3.9 * mm + (index % 2) * pitch,
      y: bottom - (index >> 1) * pitch,
    }));
  }
  const left = Math.min(10 * mm, (outline.width - (count - 1) * pitch) / 2);
  return module.pinout.map((_, index) => ({ x: left + index * pitch, y: 2.5 * mm }));
}

/** The ground plane, and tracks from the pads to under the bezel. */
function drawCopper(module: Module, { outline, bezel, grid }: PictureLayout, pads: Point[]): Shape[] {
  const mm = grid.unitsPerMm;
  const width = lengthOn(grid, 0.45);
  const plane = grow(outline, -lengthOn(grid, 1));
  const side = hasSideHeader(module);
  const tracks = pads.map(({ x, y }) =>
    side
      ? { x, y: y - width / 2, width: bezel.x - x, height: width }
      : { x: x - width / 2, y, width, height: bezel.y - y },
  );
  return [
    { rect: plane, radius: 0.6 * mm, ...COPPER_UNDER_MASK },
    ...tracks
      .filter((_, index) => !side || index % 2)
      .map((rect) => ({ rect, ...COPPER_UNDER_MASK, opacity: 0.4 })),
  ];
}

function drawSilkscreen(module: Module, layout: PictureLayout, pads: Point[]): Shape[] {
  const { outline, bezel, grid } = layout;
  const mm = grid.unitsPerMm;
  const dot = lengthOn(grid, 0.22);
  const widthOf = (text: string) => (text.length * (DOT_COLUMNS + 1) - 1) * dot;
  const write = (text: string, left: number, middle: number) => {
    const snap = (value: number) => (grid.wholeUnits ? Math.round(value) : value);
    return drawLetters(text, { x: snap(left), y: snap(middle - (LETTER_ROWS * dot) / 2) }, dot);
  };
  const [first, last] = [pads[0], pads[pads.length - 1]];
  const lastPin = String(pads.length);
  const name = write(
    module.name,
    outline.width - 8 * mm - widthOf(module.name),
    (outline.height + bezel.y + bezel.height) / 2,
  );
  if (hasSideHeader(module)) return [...name, ...write('1', first.x - 1.3 * mm - widthOf('1'), first.y)];
  // On the shortest boards the pads run from one mounting hole to the other.
  if (first.x < 9 * mm) return name;
  return [
    ...name,
    ...write('1', first.x - 1.6 * mm - widthOf('1'), first.y),
    ...write(lastPin, last.x + 2.6 * mm, last.y),
  ];
}

/** Lettering in the ROM's own font, so that no output depends on an installed one. */
function drawLetters(text: string, { x, y }: Point, dot: number): Shape[] {
  const { characters } = getRom('a00');
  const shapes: Shape[] = [];
  Array.from(text).forEach((letter, index) => {
    const left = x + index * (DOT_COLUMNS + 1) * dot;
    characters.at(letter.charCodeAt(0))?.rows.forEach((bits, dotY) => {
      for (let dotX = 0; dotX < DOT_COLUMNS; dotX++) {
        const rect = { x: left + dotX * dot, y: y + dotY * dot, width: dot, height: dot };
        if (isDotLit(bits, dotX)) shapes.push({ rect, ...SILKSCREEN });
      }
    });
  });
  return shapes;
}
