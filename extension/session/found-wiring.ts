import { hex } from '../display/format';
import { InputError } from '../display/input-error';
import { formatPinNames, type PinNames } from '../display/wiring';
import type { Watcher } from './breather';

export interface Wiring {
  pins: PinNames;
  i2c?: number;
  /** A backpack's name, when its map is a known one. */
  name?: string;
  /** Why the wiring had to be assumed. */
  assumed?: string;
}

/** Whoever is loading a program: they see its progress, and may be asked to choose. */
export interface Loader extends Watcher {
  /** Resolves to the index of the choice, or to nothing. */
  choose?(question: string, choices: string[]): Promise<number | undefined>;
  /** The name that a capture's listing goes by, if it is not the capture's own. */
  listingName?(program: string): string;
}

export const wiringOptions = ({ pins, i2c, name }: Wiring): Record<string, string> => ({
  ...(i2c !== undefined && { i2c: hex(i2c) }),
  pins: name ?? formatPinNames(pins),
});

export const asFlags = (wiring: Wiring) =>
  Object.entries(wiringOptions(wiring))
    .map(([option, value]) => `--${option} ${/^[\w=,]+$/.test(value) ? value : JSON.stringify(value)}`)
    .join(' ');

export function describeWiring(wiring: Wiring, how: string): string {
  if (wiring.assumed) return `Wiring assumed, because ${wiring.assumed}: ${asFlags(wiring)}.`;
  const halves =
    wiring.pins.e2 !== undefined && how.includes('traffic')
      ? ' The half that got text first is taken to be the upper one.'
      : '';
  return `Wiring found ${how}: ${asFlags(wiring)}.${halves}`;
}

/** Never guesses: with several candidates the user chooses, or is given the list. */
export async function chooseWiring(candidates: Wiring[], loader: Loader): Promise<Wiring> {
  if (candidates.length === 1) return candidates[0];
  const question = 'The traffic fits more than one wiring';
  const chosen = await loader.choose?.(question, candidates.map(asFlags));
  if (chosen !== undefined) return candidates[chosen];
  throw new InputError(
    `${question}. Give the right one; the likeliest is first:\n${candidates.map((candidate) => `  ${asFlags(candidate)}`).join('\n')}`,
  );
}
