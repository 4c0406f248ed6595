import { DOT_COLUMNS, isDotLit } from './geometry';

const PITCH = 10;
const MARGIN = 6;

/** Draws one character on a small piece of glass, centred in a square so that it fits the editor's gutter. */
function dotPatternSvg(rows: readonly number[], sidePx: number): string {
  const side = rows.length * PITCH + 2 * MARGIN;
  const width = DOT_COLUMNS * PITCH + 2 * MARGIN;
  const left = (side - width) / 2;
  // At gutter size the gaps would only blur the dots.
  const dot = sidePx < 40 ? PITCH : PITCH - 1;
  const paths = { lit: '', unlit: '' };
  rows.forEach((bits, y) => {
    for (let x = 0; x < DOT_COLUMNS; x++) {
      paths[isDotLit(bits, x) ? 'lit' : 'unlit'] +=
        `M${left + MARGIN + x * PITCH} ${MARGIN + y * PITCH}h${dot}v${dot}h-${dot}z`;
    }
  });
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${sidePx}" height="${sidePx}" viewBox="0 0 ${side} ${side}">` +
    `<rect x="${left}" width="${width}" height="${side}" rx="5" fill="#a9d43c"/>` +
    `<path d="${paths.unlit}" fill="#9bc539"/><path d="${paths.lit}" fill="#162639"/></svg>`
  );
}

export const dotPatternUri = (rows: readonly number[], sidePx: number) =>
  `data:image/svg+xml;base64,${btoa(dotPatternSvg(rows, sidePx))}`;
