// Converts the `attrs` of Wokwi's parts to the settings of ours. The formulas are from Wokwi's pages on the parts.
import type { Look } from '../display/module';
import { type WokwiPart, textOf } from './wokwi-nets';

const SUPPLY_VOLTS = 5;
const ZERO_CELSIUS_K = 273.15;
const LDR_SERIES_KILOHMS = 10;
const MOMENT = /^20\d\d-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?/;

function numberOf({ attrs }: WokwiPart, name: string): number | undefined {
  const number = Number.parseFloat(textOf(attrs[name]));
  return Number.isFinite(number) ? number : undefined;
}

const clamp = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));

const volts = (share: number) =>
  Number.isNaN(share) ? '' : `volts=${Number((clamp(share, 0, 1) * SUPPLY_VOLTS).toFixed(3))}`;

/** The attributes that have the names of the part's controls, each held to its control's range. */
export const readings = (part: WokwiPart, ranges: Record<string, [least: number, most: number]>) =>
  Object.entries(ranges)
    .flatMap(([name, range]) => {
      const value = numberOf(part, name);
      return value === undefined ? [] : `${name}=${clamp(value, ...range)}`;
    })
    .join(' ');

/** `value` is what `analogRead` gives. A quarter of a step more gives that whether the ADC rounds or not. */
export const potentiometerVolts = (part: WokwiPart) =>
  volts(((numberOf(part, 'value') ?? NaN) + 0.25) / 1024);

export function thermistorVolts(part: WokwiPart): string {
  const kelvin = (numberOf(part, 'temperature') ?? NaN) + ZERO_CELSIUS_K;
  const exponent = (numberOf(part, 'beta') ?? 3950) * (1 / kelvin - 1 / (25 + ZERO_CELSIUS_K));
  return volts(1 / (1 + Math.exp(-exponent)));
}

export function lightVolts(part: WokwiPart): string {
  const lux = numberOf(part, 'lux') ?? NaN;
  const kilohms = (numberOf(part, 'rl10') ?? 50) * (10 / lux) ** (numberOf(part, 'gamma') ?? 0.7);
  return volts(1 / (1 + LDR_SERIES_KILOHMS / kilohms));
}

/** Gives the look of an LCD whose `background` is a colour that modules are made in. Wokwi's usual green is our default too. */
export function lookOf({ attrs }: WokwiPart): Look | undefined {
  const colour = textOf(attrs.background).trim().toLowerCase();
  if (colour === 'blue') return { mode: 'STN negative blue', polariser: 'transmissive', backlight: 'white' };
  const backlight = (['white', 'red', 'orange'] as const).find((each) => each === colour);
  return backlight && { mode: 'FSTN positive', polariser: 'transflective', backlight };
}

/** A run must be the same every time and everywhere, so "now" and a time zone are passed over. */
export function clockStart({ attrs }: WokwiPart): string {
  const text = textOf(attrs.initTime).trim();
  const given = (text === '0' ? '2000-01-01' : MOMENT.exec(text)?.[0])?.replace(' ', 'T');
  if (!given) return '';
  const moment = given + 'T00:00:00'.slice(given.length - '2000-01-01'.length);
  const date = new Date(`${moment}Z`);
  return !Number.isNaN(date.getTime()) && date.toISOString().startsWith(moment) ? `time=${moment}` : '';
}
