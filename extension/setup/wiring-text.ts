// Puts a wiring into words: as options, in the notes of a run, and as a question to the user.
import { isAdapterAddress, meantAddress } from '../board/adapters/table';
import type { Fact } from '../common/fact';
import type { Module } from '../display/module';
import { formatWiringTable, wiringTable } from '../display/wiring-table';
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

/** The user chooses among several candidates. Where nobody can be asked, the error lists them. */
export async function chooseWiring(candidates: Wiring[], loader: Loader): Promise<Wiring> {
  if (candidates.length === 1) return candidates[0];
  const question = 'The traffic fits more than one wiring';
  const choices = candidates.map((candidate) => spellWiring(candidate, loader));
  const chosen = await loader.choose?.(question, choices);
  if (chosen !== undefined) return candidates[chosen];
  throw new InputError(`${question}. Give the right one; the likeliest is first:\n  ${choices.join('\n  ')}`);
}

/** The notes announce the wiring with a table to check the real board against, and warn of an impossible address. */
export function wiringNotes(wiring: Fact<Wiring>, { pinout }: Module, loader: Loader): string[] {
  const { value, from } = wiring;
  const summary = announceWiring(wiring, loader);
  const table = formatWiringTable(wiringTable(pinout, value));
  const isFound = from === 'program' || from === 'traffic';
  const check = isFound ? `\nThat is what the code expects. Check your board against it:\n${table}` : '';
  const notes = summary === undefined ? [] : [summary + check];
  if (value.i2c === undefined || isAdapterAddress(value.i2c)) return notes;
  const hint = meantAddress(value.i2c)?.because ?? 'They are at 0x20 to 0x27 and 0x38 to 0x3F.';
  return [...notes, `No common backpack can have the address ${hex(value.i2c)}. ${hint}`];
}

/** Says how the wiring was found. A wiring that the user gave is not announced. */
export function announceWiring(
  { value, from, because = '' }: Fact<Wiring>,
  loader: Loader,
): string | undefined {
  if (from === 'given') return undefined;
  const how = from === 'program' ? 'from the traffic, as the program declares it' : 'from the traffic';
  return describeWiring(value, from === 'project' ? `in ${because}` : how, loader);
}
