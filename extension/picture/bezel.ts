// The pressed metal frame and the bare glass in its window, lit from above.
import { BLACK, rgb, WHITE } from './colour';
import { grow, type PictureLayout, lengthOn, type Rect } from './geometry';
import type { Palette } from './palette';
import type { Shape } from './shape';

const RIM = { colour: rgb(0x60646b), colourBelow: rgb(0x24262a) };
const FACE = { colour: rgb(0x2a2c30), colourBelow: rgb(0x131416) };
const LIP = { colour: rgb(0x050506), colourBelow: rgb(0x3d4046) };

const lowered = (rect: Rect, by: number): Rect => ({ ...rect, y: rect.y + by });

export function drawBezel(layout: PictureLayout, palette: Palette): Shape[] {
  const { bezel, viewArea, grid, framing } = layout;
  const mm = grid.unitsPerMm;
  const onBoard = framing === 'board';
  const shadow = {
    rect: lowered(grow(bezel, 1.3 * mm), 0.6 * mm),
    radius: 2.6 * mm,
    colour: BLACK,
    opacity: 0.6,
    feather: 2.2 * mm,
  };
  const spill = Math.min(4 * mm, viewArea.x - bezel.x, viewArea.y - bezel.y);
  return [
    ...(onBoard ? [shadow] : []),
    { rect: bezel, radius: 1.3 * mm, ...RIM },
    { rect: grow(bezel, -lengthOn(grid, 0.22)), radius: 1.1 * mm, ...FACE },
    ...(onBoard ? drawGrooves(layout) : []),
    { rect: grow(viewArea, lengthOn(grid, 0.35)), radius: 1.2 * mm, ...LIP },
    ...(palette.glow
      ? [
          {
            rect: grow(viewArea, spill),
            radius: 2 * spill,
            colour: palette.glow,
            opacity: 0.36,
            feather: 2 * spill,
          },
        ]
      : []),
    ...drawWindow(layout, palette),
  ];
}

/** The stiffening ribs above and below the window. */
function drawGrooves({ bezel, viewArea, grid }: PictureLayout): Shape[] {
  const height = lengthOn(grid, 0.7);
  const band = viewArea.y - bezel.y;
  const inset = lengthOn(grid, (0.34 * band) / grid.unitsPerMm);
  return [bezel.y + inset, bezel.y + bezel.height - inset - height].flatMap((y) => {
    const rect = { ...grow(viewArea, -band, 0), y, height };
    const radius = height / 2;
    return [
      { rect: lowered(rect, lengthOn(grid, 0.16)), radius, colour: WHITE, opacity: 0.13 },
      { rect, radius, colour: rgb(0x08090a) },
    ];
  });
}

function drawWindow({ viewArea, activeArea, grid }: PictureLayout, { glass, edge }: Palette): Shape[] {
  const radius = 0.9 * grid.unitsPerMm;
  // The fade ends before the dots begin, so that all of them have the same ground.
  const feather = Math.min(activeArea.x - viewArea.x, activeArea.y - viewArea.y);
  return [
    { rect: viewArea, radius, colour: edge },
    { rect: viewArea, radius, colour: glass, opacity: 0.4, feather: feather / 4 },
    { rect: viewArea, radius: feather, colour: glass, feather },
  ];
}
