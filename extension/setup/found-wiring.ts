import { hex } from '../common/format';
import { InputError } from '../common/input-error';
import { adapterOf, busPinsOf, formatPinNames, UNKNOWN_LINE, type Wiring } from '../board/wiring';
import type { Loader } from './loader';

export function wiringOptions(wiring: Wiring): Record<string, string> {
  const { pins, i2c, name, adapter } = wiring;
  const board = adapterOf(wiring)?.builtIn ? '' : name;
  const spelled =
    board === undefined
      ? formatPinNames(pins)
      : [board, formatPinNames(busPinsOf(pins))].filter(Boolean).join(',');
  return {
    ...(adapter && { adapter }),
    ...(i2c !== undefined && { i2c: hex(i2c) }),
    ...(spelled && { pins: spelled }),
  };
}

/** For the set-up line: `rs=D12,e=D11,…` or `pcf8574 0x27 ywrobot`. */
export const summariseWiring = (wiring: Wiring): string =>
  Object.values({ ...(wiring.i2c !== undefined && { adapter: 'pcf8574' }), ...wiringOptions(wiring) }).join(
    ' ',
  );

/** A wiring as the user would give it. */
export function spellWiring(wiring: Wiring, { optionsAreJson }: Loader): string {
  const options = Object.entries(wiringOptions(wiring));
  if (optionsAreJson)
    return options.map(([option, value]) => `"${option}": ${JSON.stringify(value)}`).join(', ');
  return options
    .map(([option, value]) => `--${option} ${/^[\w=,-]+$/.test(value) ? value : JSON.stringify(value)}`)
    .join(' ');
}

export function describeWiring(wiring: Wiring, how: string, loader: Loader): string {
  const spelled = spellWiring(wiring, loader);
  if (wiring.assumed) return `Wiring assumed, because ${wiring.assumed}: ${spelled}.`;
  const halves =
    wiring.pins.e2 !== undefined && how.includes('traffic')
      ? ' The half that got text first is taken to be the upper one.'
      : '';
  const rs = wiring.pins.rs === UNKNOWN_LINE ? ' RS is unknown, as no text has come yet.' : '';
  return `Wiring found ${how}: ${spelled}.${halves}${rs}`;
}

/** Never guesses: with several candidates the user chooses, or is given the list. */
export async function chooseWiring(candidates: Wiring[], loader: Loader): Promise<Wiring> {
  if (candidates.length === 1) return candidates[0];
  const question = 'The traffic fits more than one wiring';
  const choices = candidates.map((candidate) => spellWiring(candidate, loader));
  const chosen = await loader.choose?.(question, choices);
  if (chosen !== undefined) return candidates[chosen];
  throw new InputError(`${question}. Give the right one; the likeliest is first:\n  ${choices.join('\n  ')}`);
}
