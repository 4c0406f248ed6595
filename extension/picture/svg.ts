// A module as an SVG at its true size: one unit is one millimetre.
import { cssColour } from './colour';
import { dotOpacity } from './contrast';
import {
  DOT_COLUMNS,
  dotRect,
  grow,
  isDotLit,
  type PictureLayout,
  layOutModule,
  millimetreGrid,
  type Rect,
} from './geometry';
import { paletteOf } from './palette';
import { drawBackdrop, type Shot } from './scene';
import type { Outline, Shape } from './shape';

type Attributes = Record<string, string | number | undefined>;

export function renderSvg(shot: Shot): string {
  const { module, glass } = shot;
  const layout = layOutModule(module, glass.dotRows, millimetreGrid(module), 'board');
  const palette = paletteOf(module.look, shot.backlight);
  const { shapes, holes } = drawBackdrop(module, layout, palette);
  const opacity = dotOpacity(module, shot.contrastV);
  const [width, height] = [layout.outline.width, layout.outline.height].map(formatNumber);
  const fill = cssColour(palette.ink);
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: `${width}mm`,
    height: `${height}mm`,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
  };
  const svg = element('svg', root, [
    `<title>${escapeXml(module.name)}</title>`,
    `<desc xml:space="preserve">${escapeXml(glass.text.join('\n'))}</desc>`,
    element('mask', { id: 'holes' }, [
      rectangle({ rect: layout.outline }, { fill: '#fff' }),
      ...holes.map((hole) => rectangle(hole, { fill: '#000' })),
    ]),
    element('g', { mask: 'url(#holes)' }, shapes.flatMap(writeShape)),
    element('path', { id: 'unlit', fill, opacity: opacity.unlit, d: dotPath(shot, layout, false) }),
    element('path', { id: 'lit', fill, opacity: opacity.lit, d: dotPath(shot, layout, true) }),
  ]);
  return `${svg}\n`;
}

function writeShape(
  { rect, radius = 0, colour, colourBelow, opacity, feather = 0 }: Shape,
  index: number,
): string[] {
  const parts: string[] = [];
  const paint: Attributes = { fill: cssColour(colour), opacity };
  if (colourBelow) {
    const stops = [colour, colourBelow].map((stop, offset) =>
      element('stop', { offset, 'stop-color': cssColour(stop) }),
    );
    parts.push(element('linearGradient', { id: `shade${index}`, x2: 0, y2: 1 }, stops));
    paint.fill = `url(#shade${index})`;
  }
  if (feather) {
    const region = {
      id: `blur${index}`,
      filterUnits: 'userSpaceOnUse',
      ...rect,
      'color-interpolation-filters': 'sRGB',
    };
    parts.push(element('filter', region, [element('feGaussianBlur', { stdDeviation: feather / 4.5 })]));
    paint.filter = `url(#blur${index})`;
  }
  // A blur spreads both ways from an edge, so the edge goes in the middle of the band.
  return [...parts, rectangle({ rect: grow(rect, -feather / 2), radius: radius - feather / 2 }, paint)];
}

function dotPath({ glass }: Shot, layout: PictureLayout, lit: boolean): string {
  const dots: Rect[] = [];
  glass.cells.forEach((cells, row) => {
    cells.forEach((cell, column) => {
      cell.dots.forEach((bits, dotY) => {
        for (let dotX = 0; dotX < DOT_COLUMNS; dotX++)
          if (isDotLit(bits, dotX) === lit) dots.push(dotRect(layout, column, row, dotX, dotY));
      });
    });
  });
  const [width, height] = layout.grid.dot.map(formatNumber);
  return dots
    .map(({ x, y }) => `M${formatNumber(x)} ${formatNumber(y)}h${width}v${height}h-${width}z`)
    .join('');
}

function rectangle({ rect, radius = 0 }: Outline, paint: Attributes): string {
  return element('rect', { ...rect, rx: radius > 0 ? radius : undefined, ...paint });
}

function element(name: string, attributes: Attributes, children?: string[]): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${typeof value === 'number' ? formatNumber(value) : value}"`,
  );
  const start = `<${name}${written.join('')}`;
  return children ? [`${start}>`, ...children, `</${name}>`].join('\n') : `${start}/>`;
}

const formatNumber = (value: number) => String(Number(value.toFixed(3)));

function escapeXml(text: string): string {
  // XML has no way to write most control characters, even as references.
  return text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`).replace(/(?!\n)\p{Cc}/gu, '\uFFFD');
}
