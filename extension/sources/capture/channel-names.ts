// Recognises the module's pins in channel names as people write them.
import { didYouMean, InputError } from '../../common/input-error';
import type { Lines } from '../../setup/traffic/infer';
import type { LogicCapture, CaptureSignal } from './capture';

type NamedChannels = Pick<LogicCapture, 'channels' | 'signals'>;

const NAMES = {
  rs: /^(?:rs|regsel|regselect|registerselect|di|a0rs)$/,
  rw: /^(?:rn?wn?|wn|readwrite)$/,
  e: /^(?:e|en|ena|enable)1?$/,
  e2: /^(?:e|en|ena|enable)2$/,
  backlight: /^(?:bl|backlight)$/,
  sda: /^(?:i2c\d?)?sda\d?$/,
  scl: /^(?:i2c\d?)?sclk?\d?$/,
};
/** The likeliest first. An analyser calls its own channels D0, D1 and so on. */
const BUS_NAMES = ['db', 'data', 'dat', 'd', 'databus', 'dbus', 'bus', 'nibble'];
const FILLER =
  /(?:^| )(?:lcd(?:1602|2004|16x2)?|hd44780|disp|display|pin|[io]|io|out|tb|sig|wire|sf)(?= |$)/g;

export interface NamedWiring {
  lines: Lines;
  /** False where the bus is only a vector of the right width beside RS and E. */
  busIsNamed: boolean;
}

/** `top.LCD_DB[4]` and `db4 (PD4)` are both `db4`. */
function normalisedName(name: string): string {
  const last =
    name
      .toLowerCase()
      .replace(/\(.*?\)/g, '')
      .split('.')
      .at(-1) ?? '';
  return last
    .replace(/[^a-z\d]+/g, ' ')
    .replace(FILLER, '')
    .replaceAll(' ', '')
    .replace(/^lcd|(?:lcd|out)(?=\d*$)/g, '');
}

/** The rank is lower for a name that says it is the module's pin, and higher for the input of a design. */
function nameRank(name: string): number {
  if (/lcd/i.test(name)) return 0;
  if (/out|^o_|_o\b/i.test(name)) return 1;
  return /^i_|_i\b/i.test(name) ? 3 : 2;
}

/** Every declaration, those of the outermost scopes first. */
export const signalsOf = ({ channels, signals }: NamedChannels): CaptureSignal[] =>
  signals?.toSorted((a, b) => a.depth - b.depth) ??
  channels.map((name, channel) => ({ name, channel, scope: '', depth: 0 }));

/** The channels whose names fit best. */
function fitting(signals: readonly CaptureSignal[], pattern: RegExp): number[] {
  const all = signals.filter(({ name }) => pattern.test(normalisedName(name)));
  const rank = ({ name, depth }: CaptureSignal) => 4 * depth + nameRank(name);
  const best = Math.min(...all.map(rank));
  return [...new Set(all.filter((signal) => rank(signal) === best).map(({ channel }) => channel))];
}

const only = (lines: number[]) => (lines.length === 1 ? lines[0] : undefined);

/** Whole sets of four or eight numbered lines, the likeliest first. */
function busesAmong(signals: readonly CaptureSignal[]): NamedWiring[] {
  const sets = new Map<string, { rank: number; busIsNamed: boolean; bits: Map<number, number> }>();
  for (const { name, channel } of signals) {
    const [, stem = '', bit = ''] = /^(.*?)(\d+)$/.exec(normalisedName(name)) ?? [];
    const place = BUS_NAMES.indexOf(stem || (/lcd/i.test(name) ? 'd' : ''));
    const busIsNamed = place >= 0;
    if (!bit || (!busIsNamed && !name.endsWith(']'))) continue;
    const key = name.endsWith(']') ? name.slice(0, name.lastIndexOf('[')) : `${stem} ${nameRank(name)}`;
    const rank = (busIsNamed ? place : 100) + 10 * nameRank(name);
    const set = sets.get(key) ?? { rank, busIsNamed, bits: new Map<number, number>() };
    sets.set(key, set);
    if (!set.bits.has(Number(bit))) set.bits.set(Number(bit), channel);
  }
  return [...sets.values()]
    .sort((a, b) => a.rank - b.rank)
    .flatMap(({ bits, busIsNamed }) => {
      const { size } = bits;
      const first = Math.min(...bits.keys());
      if ((size !== 4 && size !== 8) || first % size || Math.max(...bits.keys()) !== first + size - 1)
        return [];
      const roles = Array.from(bits, ([bit, line]) => [`d${8 - size + bit - first}`, line] as const);
      return { lines: Object.fromEntries(roles), busIsNamed };
    });
}

function wiringsAmong(signals: readonly CaptureSignal[]): NamedWiring[] {
  const [selects, enables] = [fitting(signals, NAMES.rs), fitting(signals, NAMES.e)];
  if (selects.length === 0 || enables.length === 0) return [];
  const others: Lines = {};
  for (const role of ['rw', 'e2', 'backlight'] as const) {
    const line = only(fitting(signals, NAMES[role]));
    if (line !== undefined) others[role] = line;
  }
  return busesAmong(signals).flatMap(({ lines, busIsNamed }) =>
    selects
      .slice(0, 2)
      .flatMap((rs) =>
        enables.slice(0, 2).map((e) => ({ lines: { rs, e, ...others, ...lines }, busIsNamed })),
      ),
  );
}

/**
 * Lists the wirings that the channels' names suggest, the likeliest first: each scope from the outermost in,
 * then all together.
 */
export function wiringsByNames(capture: NamedChannels): NamedWiring[] {
  const signals = signalsOf(capture);
  const scopes = new Map<string, CaptureSignal[]>();
  for (const signal of signals)
    if (!scopes.get(signal.scope)?.push(signal)) scopes.set(signal.scope, [signal]);
  const found = new Map<string, NamedWiring>();
  for (const wiring of [...scopes.values(), signals].flatMap(wiringsAmong)) {
    const key = JSON.stringify(wiring.lines);
    if (!found.has(key)) found.set(key, wiring);
  }
  return [...found.values()];
}

export function i2cByNames(capture: NamedChannels): { sda: number; scl: number } | undefined {
  const signals = signalsOf(capture);
  const [sda, scl] = [only(fitting(signals, NAMES.sda)), only(fitting(signals, NAMES.scl))];
  return sda === undefined || scl === undefined ? undefined : { sda, scl };
}

/** Finds a channel by its listed name, its full path or the end of that path. The outermost scope wins. */
export function channelNamed(capture: NamedChannels, wanted: string): number | undefined {
  const exact = capture.channels.indexOf(wanted);
  if (exact >= 0) return exact;
  const paths = signalsOf(capture).map(({ scope, name, channel }) => ({ path: `.${scope}${name}`, channel }));
  const ending = `.${wanted}`;
  return (
    paths.find(({ path }) => path.endsWith(ending)) ??
    paths.find(({ path }) => path.toLowerCase().endsWith(ending.toLowerCase()))
  )?.channel;
}

export function findChannel(capture: NamedChannels, name: string): number {
  const line = channelNamed(capture, name);
  if (line !== undefined) return line;
  const { channels } = capture;
  throw new InputError(
    `The capture has no channel '${name}'.${didYouMean(name, channels)} Its channels: ${channels.slice(0, 40).join(', ')}.`,
  );
}
