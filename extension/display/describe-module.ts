// A module's size and colours, in the words that shops use.
import type { Look, Module } from './module';

/** The colour of the dots, on that of the glass: `white on blue`. */
export function describeColours({ mode, polariser, backlight }: Look): string {
  // A reflective polariser is a mirror, so no lamp shines through it.
  const lamp = backlight === 'none' || polariser === 'reflective' ? undefined : backlight;
  const unlit = lamp ? '' : ', unlit';
  if (mode.includes('negative'))
    return `${lamp ?? 'grey'} on ${mode.endsWith('blue') ? 'blue' : 'black'}${unlit}`;
  const tint = mode.endsWith('yellow-green') ? 'yellow-green' : undefined;
  return `black on ${lamp === 'white' ? (tint ?? lamp) : (lamp ?? tint ?? 'grey')}${unlit}`;
}

/** Describes a module as `20×4, white on blue`. */
export const describeModule = ({ columns, rows, look }: Module) =>
  `${columns}×${rows}, ${describeColours(look)}`;
