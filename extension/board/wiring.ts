import { InputError, misspelt, suggest } from '../common/input-error';
import { BACKLIGHT, E1, E2, RS, RW } from '../display/pins';
import { type Adapter, type AdapterName, ADAPTERS, findAdapter } from './adapters/table';

/** The module's pins by their names in the `pins` option. */
export const ROLES = {
  rs: RS,
  rw: RW,
  e: E1,
  e2: E2,
  d0: 1,
  d1: 2,
  d2: 4,
  d3: 8,
  d4: 0x10,
  d5: 0x20,
  d6: 0x40,
  d7: 0x80,
  backlight: BACKLIGHT,
} as const;

export type PinRole = keyof typeof ROLES;

/** The lines between the processor and an adapter. I2C needs them only where it is not on the processor's own unit. */
export const I2C_ROLES = ['sda', 'scl'] as const;
export const SHIFT_ROLES = ['data', 'clock', 'latch'] as const;
const BUS_ROLES = [...I2C_ROLES, ...SHIFT_ROLES];
export type BusRole = (typeof BUS_ROLES)[number];

/** What each pin is wired to, in the host's own names. A backlight that is on when low has a leading `!`. */
export type PinNames = Partial<Record<PinRole | BusRole, string>>;

/** Stands for the name of RS as long as no text has shown which line it is. */
export const UNKNOWN_LINE = '?';

export type { AdapterName };

export interface Wiring {
  /** Behind an adapter, the module's pins are on its ports. */
  pins: PinNames;
  i2c?: number;
  /** Absent for plain wires, and for a PCF8574 when `i2c` is set. */
  adapter?: AdapterName;
  /** A backpack's name, when its map is a known one. */
  name?: string;
  /** Why the wiring had to be assumed. */
  assumed?: string;
  /** The program declares it, and the traffic bears that out. */
  declared?: boolean;
  /** A trial run has seen transfers on it. */
  tried?: boolean;
  /** What the program drives, where that is at an address that no backpack can have. */
  calledAs?: Wiring;
  /** The addresses of displays that the program drives too, and that are not shown. */
  otherDisplays?: number[];
}

/** One pin of the module and the host's line that it hangs on. */
export interface Wire {
  pin: number;
  line: number;
  inverted: boolean;
}

/** The pins of every well-known board, by its name. */
const BACKPACKS = Object.fromEntries(ADAPTERS.flatMap(({ boards }) => Object.entries(boards)));

const ALIASES = new Map(
  Object.entries({ en: 'e', enable: 'e', e1: 'e', en1: 'e', en2: 'e2', 'r/w': 'rw', bl: 'backlight' }),
);
const EXAMPLE = 'rs=12,e=11,d4=5,d5=4,d6=3,d7=2';

export function parsePinNames(given: string | object): PinNames {
  const expand = (item: string) => {
    const word = item.trim().toLowerCase();
    return Object.hasOwn(BACKPACKS, word) ? BACKPACKS[word].split(',') : item;
  };
  const pairs =
    typeof given === 'object'
      ? Object.entries(given)
      : given
          .split(',')
          .flatMap(expand)
          .filter((pair) => pair.trim())
          .map((pair) => pair.split(/=(.*)/s));
  const names: PinNames = {};
  for (const [key, value] of pairs as [string, unknown][]) {
    const word = key.trim().toLowerCase();
    const role = ALIASES.get(word) ?? word.replace(/^db/, 'd');
    if (!isRole(role) && !isBusRole(role))
      throw misspelt(
        suggest(word, [...Object.keys(ROLES), ...BUS_ROLES]),
        (hint) => `'${key.trim()}' is not a pin of the module.${hint} Write the pins like ${EXAMPLE}.`,
      );
    const name = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
    if (!name) throw new InputError(`Say what ${role} is wired to, as in ${EXAMPLE}.`);
    if (names[role] !== undefined) throw new InputError(`The pins give ${role} twice. Remove one.`);
    names[role] = name;
  }
  for (const roles of [I2C_ROLES, SHIFT_ROLES]) {
    const left = roles.filter((role) => !names[role]);
    if (left.length > 0 && left.length < roles.length)
      throw new InputError(`The pins leave out ${left.join(', ')}. Give all of ${roles.join(', ')}.`);
  }
  // An adapter's own lines may be given alone.
  if (pairs.length > 0 && rolesOf(names).length === 0) return names;
  const lowLines = ['d0', 'd1', 'd2', 'd3'] as const;
  const needed = [
    'rs',
    'e',
    ...(lowLines.some((role) => names[role]) ? lowLines : []),
    'd4',
    'd5',
    'd6',
    'd7',
  ] as const;
  const missing = needed.filter((role) => !names[role]);
  if (missing.length)
    throw new InputError(
      `The pins leave out ${missing.join(', ')}. A 4-bit bus is on d4 to d7, as in ${EXAMPLE}.`,
    );
  return names;
}

export const formatPinNames = (names: PinNames) =>
  [...rolesOf(names), ...Object.entries(busPinsOf(names))].map(([role, name]) => `${role}=${name}`).join(',');

export const busPinsOf = (names: PinNames): PinNames =>
  Object.fromEntries(BUS_ROLES.flatMap((role) => (names[role] === undefined ? [] : [[role, names[role]]])));

export function adapterOf({ adapter, i2c }: Pick<Wiring, 'adapter' | 'i2c'>): Adapter | undefined {
  if (adapter) return findAdapter(adapter);
  return i2c === undefined ? undefined : findAdapter('pcf8574');
}

/** The well-known board that has the module on these ports. */
export function boardWith({ boards }: Adapter, names: PinNames): string | undefined {
  const spelled = formatPinNames(Object.fromEntries(rolesOf(names))).toLowerCase();
  return Object.keys(boards).find((board) => boards[board].toLowerCase() === spelled);
}

/** The lines of a bus in the order of its roles, or none if the pins do not name it. */
export const busLines = (names: PinNames, roles: readonly BusRole[], findLine: (name: string) => number) =>
  roles.flatMap((role) => names[role] ?? []).map((name) => findLine(name));

/** `findLine` throws an `InputError` for a name that the host does not have. An unknown RS gets no wire. */
export function resolveWires(names: PinNames, findLine: (name: string) => number): Wire[] {
  const owners = new Map<number, PinRole>();
  return rolesOf(names).flatMap(([role, name]) => {
    if (role === 'rs' && name === UNKNOWN_LINE) return [];
    const inverted = role === 'backlight' && name.startsWith('!');
    const line = findLine(inverted ? name.slice(1) : name);
    const owner = owners.get(line);
    if (owner)
      throw new InputError(`${owner} and ${role} are both wired to ${name}. Give each a pin of its own.`);
    owners.set(line, role);
    return { pin: ROLES[role], line, inverted };
  });
}

export const wiredPins = (wires: readonly Wire[]) => wires.reduce((pins, { pin }) => pins | pin, 0);

/** The module's pins for the host's lines as bits. R/W is tied low when it is not wired, and open data lines read 1. */
export function pinsFromLines(wires: readonly Wire[], lines: number): number {
  let pins = 0xff | BACKLIGHT;
  for (const { pin, line, inverted } of wires)
    pins = ((lines >>> line) & 1) === Number(inverted) ? pins & ~pin : pins | pin;
  return pins;
}

const isRole = (word: string): word is PinRole => Object.hasOwn(ROLES, word);
const isBusRole = (word: string): word is BusRole => BUS_ROLES.some((role) => role === word);

function rolesOf(names: PinNames): [PinRole, string][] {
  return Object.keys(ROLES)
    .filter(isRole)
    .flatMap((role): [PinRole, string][] => (names[role] === undefined ? [] : [[role, names[role]]]));
}
