// Checks a change against the controls that a part has, and makes it.
import { InputError, misspelt, suggest } from '../../common/input-error';
import type { InputChange } from './controls';
import type { Part } from './part';
import type { PartText } from './part-text';

/** More than a hand would turn in ten minutes. */
const MAX_DETENTS = 10_000;
const TIME = /^(20\d\d-\d\d-\d\d)?[ T]?(?:(\d\d?:\d\d)(:\d\d)?)?$/;

/** `2026-01-01 12:00:00`, from milliseconds since 1970. */
const formatClock = (ms: number) => new Date(ms).toISOString().slice(0, 19).replace('T', ' ');

export function operate(part: Part, change: InputChange): void {
  if ('pressed' in change) part.press?.(keyOf(part, change.name, change.key), change.pressed);
  else if ('detents' in change) turn(part, change.name, change.detents, change.detentNs);
  else if ('volts' in change) set(part, change.name, 'volts', change.volts);
  else set(part, change.name, change.control, change.value);
}

/** Sets the controls that a part's text gives a value, as `temperature=30` does, and returns those options. */
export function startControls(part: Part, text: PartText): string[] {
  // An analogue input has its volts in its wiring.
  const names = part.controls.flatMap((each) =>
    'control' in each && each.control !== 'volts' ? each.control : [],
  );
  return names.flatMap((name) => {
    const value = text.get(name);
    if (value === undefined) return [];
    try {
      set(part, text.type, name, value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      text.fail(error.message);
    }
    return `${name}=${value}`;
  });
}

function keyOf(part: Part, name: string, wanted = ''): string {
  const keys = part.controls
    .flatMap((control) => (control.kind === 'keys' ? control.rows.flat() : []))
    .flatMap((place) => (place ? [place.key] : []));
  const key = keys.find((each) => each === wanted) ?? keys.find((each) => same(each, wanted));
  if (key !== undefined) return key;
  if (keys.length === 0) throw new InputError(`${name} has nothing to press. ${offers(part)}`);
  if (keys[0] === '') throw new InputError(`${name} is a single button. Press it without naming a key.`);
  throw new InputError(
    `${wanted ? `${name} has no key '${wanted}'` : `Name a key of ${name}`}. Its keys are ${keys.join(', ')}.`,
  );
}

function turn(part: Part, name: string, detents: number, detentNs?: number): void {
  if (!part.turn) throw new InputError(`${name} has nothing to turn. ${offers(part)}`);
  if (!Number.isInteger(detents) || Math.abs(detents) > MAX_DETENTS)
    throw new InputError(`Turn ${name} by a whole number of detents, up to ${MAX_DETENTS} either way.`);
  part.turn(detents, detentNs);
}

function set(part: Part, name: string, wanted: string, value: number | string): void {
  const settable = part.controls.filter((control) => 'control' in control);
  const control = settable.find((each) => same(each.control, wanted));
  if (!control) {
    const names = settable.map((each) => each.control);
    throw misspelt(
      suggest(wanted, names),
      (hint) => `${name} has no control '${wanted}'.${hint} ${offers(part)}`,
    );
  }
  if (control.kind === 'time') {
    part.set?.(control.control, parseClock(String(value).trim(), control.value, name));
    return;
  }
  const { min, max, unit } = control;
  const number = value === '' ? NaN : Number(value);
  // An input's protection diodes hold a voltage between the rails.
  const held = control.control === 'volts' ? Math.min(max, Math.max(min, number)) : number;
  if (!(held >= min && held <= max))
    throw new InputError(`${name}.${control.control} takes a number from ${min} to ${max} ${unit}.`);
  part.set?.(control.control, held);
}

/** Undefined for a moment that no calendar has. */
function momentOf(text: string): number | undefined {
  const ms = Date.parse(`${text.replace(' ', 'T')}Z`);
  return !Number.isNaN(ms) && formatClock(ms) === text ? ms : undefined;
}

/** A date or a time alone leaves the other as the clock shows it, unless the program has written nonsense there. */
function parseClock(text: string, shown: string, name: string): number {
  const now = momentOf(shown) === undefined ? '2000-01-01 00:00:00' : shown;
  const match = text ? TIME.exec(text) : null;
  const time = match
    ?.at(2)
    ?.padStart(5, '0')
    .concat(match.at(3) ?? ':00');
  const ms = match ? momentOf(`${match.at(1) ?? now.slice(0, 10)} ${time ?? now.slice(11)}`) : undefined;
  if (ms !== undefined) return ms;
  throw new InputError(`${name}.time takes a moment from 2000 to 2099, like "2026-01-01 12:00:00".`);
}

function offers({ controls }: Part): string {
  const names = controls.map((each) => ('control' in each ? each.control : each.kind));
  return names.length > 0 ? `It has: ${names.join(', ')}.` : 'It has no controls.';
}

export const same = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();
