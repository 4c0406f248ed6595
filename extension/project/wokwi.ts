// The board, module, wiring and parts in a Wokwi diagram.json.
import { parsePinNames, type PinNames, type PinRole } from '../board/wiring';
import { InputError } from '../common/input-error';
import type { Look } from '../display/module';
import { type ChipSettings, clockNamed } from './boards';
import { lookOf } from './wokwi-attrs';
import { isSignal, isSupply, Nets, parseDiagram, type WokwiPart, textOf } from './wokwi-nets';
import { partTexts } from './wokwi-parts';

/** `SDA` and `SCL` are the pins of the board's I2C unit, if it has one. */
type DiagramBoard = ChipSettings & Partial<Record<'SDA' | 'SCL', string>> & { analogOnly?: string[] };

const MODULES = new Map(Object.entries({ 'wokwi-lcd1602': '16x2', 'wokwi-lcd2004': '20x4' }));
const UNO = { mcu: 'atmega328p', clockHz: 16e6, SDA: 'A4', SCL: 'A5' };
const BOARDS = new Map<string, DiagramBoard>(
  Object.entries({
    'wokwi-arduino-uno': UNO,
    'wokwi-arduino-nano': { ...UNO, analogOnly: ['A6', 'A7'] },
    'wokwi-arduino-mega': { mcu: 'atmega2560', clockHz: 16e6, SDA: '20', SCL: '21' },
    'wokwi-attiny85': { mcu: 'attiny85' },
    'wokwi-franzininho': { mcu: 'attiny85' },
  }),
);

/** A board whose firmware is not simulated. */
export interface OtherBoard {
  /** Wokwi's name for the board. */
  type: string;
  chip: 'rp2040' | 'esp32';
}

const OTHER_CHIPS: [RegExp, OtherBoard['chip']][] = [
  [/^(?:wokwi|board)-pi-pico(?:-w)?$/, 'rp2040'],
  [/^(?:wokwi|board)-(?:(?:xiao-)?esp32|franzininho-wifi)/, 'esp32'],
];
const BACKPACK = 'ywrobot';
const DEFAULT_ADDRESS = 0x27;
const LOW_LINES: PinRole[] = ['d0', 'd1', 'd2', 'd3'];
const NEEDED: PinRole[] = ['rs', 'e', 'd4', 'd5', 'd6', 'd7'];
/** Parts that can drive the LCD's pins in the board's place. */
const CHIP_BETWEEN = /74hc|^chip-|pcf857|mcp23/i;

/** The diagram of a board that cannot be simulated has only the module, its ROM, its look and `otherBoard`. */
export interface Diagram extends ChipSettings {
  /** The board's `frequency`, where `clockHz` is only its usual one. */
  frequencyHz?: number;
  otherBoard?: OtherBoard;
  module: string;
  rom?: string;
  look?: Look;
  /** With `i2c`, these are the backpack's ports. Absent when a chip stands before the module. */
  pins?: PinNames;
  i2c?: number;
  backpack?: string;
  /** The parts are spelled as in the `parts` option. */
  parts?: string[];
}

/** Gives the pins of the board that a pin of the LCD is connected to. */
type ConnectedPins = (label: string) => string[];

/**
 * Undefined when the diagram has no character LCD. Of several, the first that has a wire is taken. Where the user
 * has given the wiring, the LCD's wires are not looked at.
 */
export function readDiagram(text: string, file: string, isWiringGiven = false): Diagram | undefined {
  const { parts, connections } = parseDiagram(text, file);
  const lcds = parts.filter(({ type }) => MODULES.has(type));
  const wired = new Set(connections.flat().map((point) => point.split(':')[0]));
  const lcd = lcds.find(({ id }) => wired.has(id)) ?? lcds.at(0);
  const module = lcd && MODULES.get(lcd.type);
  if (!lcd || !module) return undefined;
  const rom = ['a00', 'a02'].find((id) => id === textOf(lcd.attrs.variant).toLowerCase());
  const boardPart = parts.find(({ type }) => BOARDS.has(type));
  const board = boardPart && BOARDS.get(boardPart.type);
  if (!boardPart || !board) return { module, rom, look: lookOf(lcd), otherBoard: otherBoardIn(parts) };

  const nets = new Nets(parts, connections);
  const named = (pins: string[]) =>
    pins.map((name) => (name === 'SDA' || name === 'SCL' ? (board[name] ?? name) : name));
  const reach: ConnectedPins = (label) => named(nets.pinsOf(boardPart.id, `${lcd.id}:${label}`));
  const isBehindChip = parts.some(
    ({ id, type }) =>
      CHIP_BETWEEN.test(type) &&
      NEEDED.some((role) => nets.wiredPinsOf(id, `${lcd.id}:${role.toUpperCase()}`).length),
  );
  const wiring: Pick<Diagram, 'pins' | 'i2c' | 'backpack'> = isWiringGiven
    ? {}
    : lcd.attrs.pins === 'i2c'
      ? { i2c: addressOf(lcd, file), backpack: BACKPACK, pins: backpackPins(reach, board, file) }
      : { pins: isBehindChip ? undefined : parallelPins(reach, file) };
  return {
    mcu: board.mcu,
    clockHz: board.clockHz,
    frequencyHz: clockNamed(textOf(boardPart.attrs.frequency)),
    module,
    rom,
    look: lookOf(lcd),
    ...wiring,
    parts: partTexts(
      parts,
      {
        wired: (point) => named(nets.wiredPinsOf(boardPart.id, point)),
        pastResistor: (point) => named(nets.pinsPastResistor(boardPart.id, point)),
      },
      {
        display: Object.values(wiring.pins ?? {}).map((pin) => pin.replace('!', '')),
        analogOnly: board.analogOnly ?? [],
      },
    ),
  };
}

const otherBoardIn = (parts: WokwiPart[]): OtherBoard | undefined =>
  parts
    .flatMap(({ type }) =>
      OTHER_CHIPS.flatMap(([pattern, chip]) => (pattern.test(type) ? { type, chip } : [])),
    )
    .at(0);

function signalAt(label: string, reach: ConnectedPins, file: string): string | undefined {
  const found = [...new Set(reach(label).filter(isSignal))];
  if (found.length > 1)
    throw new InputError(
      `The LCD's ${label} is connected to pins ${found.join(' and ')}. Keep one of them.`,
      { file },
    );
  return found.at(0);
}

function backpackPins(reach: ConnectedPins, board: DiagramBoard, file: string): PinNames {
  const ports = parsePinNames(BACKPACK);
  const lines = ['SDA', 'SCL'] as const;
  if (lines.every((line) => reach(line).includes(board[line] ?? ''))) return ports;
  const [sda, scl] = lines.map((line) => signalAt(line, reach, file));
  const isCrossed = sda === board.SCL && scl === board.SDA;
  if (sda && scl && sda !== scl && !isCrossed) return { ...ports, sda, scl };
  const line = sda && !isCrossed ? 'SCL' : 'SDA';
  throw new InputError(
    `The LCD's ${line} does not reach the board's I2C port. Connect it to ${board[line] ? `pin ${board[line]}` : 'a pin of its own'}.`,
    { file },
  );
}

function parallelPins(reach: ConnectedPins, file: string): PinNames {
  const pins: PinNames = {};
  for (const role of [...NEEDED, ...LOW_LINES, 'rw', 'backlight'] as const) {
    const pin = signalAt(role === 'backlight' ? 'A' : role.toUpperCase(), reach, file);
    if (pin) pins[role] = pin;
  }
  const cathode = reach('K').find(isSignal);
  if (cathode && !pins.backlight) pins.backlight = `!${cathode}`;
  const missing = [...NEEDED, ...(LOW_LINES.some((role) => pins[role]) ? LOW_LINES : [])].filter(
    (role) => !pins[role],
  );
  if (missing.length)
    throw new InputError(
      `No pin of the board reaches the LCD's ${missing.join(', ').toUpperCase()}. Finish the wiring, or give the pins yourself.`,
      { file },
    );
  if (!pins.rw && reach('RW').some(isSupply))
    throw new InputError(
      "The LCD's RW is tied high, so nothing can be written. Connect it to GND or to a pin.",
      { file },
    );
  return pins;
}

function addressOf({ attrs }: WokwiPart, file: string): number {
  const given = attrs.i2cAddress ?? attrs['i2c-address'] ?? DEFAULT_ADDRESS;
  const address = typeof given === 'string' || typeof given === 'number' ? Number(given) : NaN;
  if (!Number.isInteger(address) || address < 1 || address > 0x7f)
    throw new InputError(
      `The LCD's i2cAddress, ${JSON.stringify(given)}, is not a 7-bit address. Write it like "0x27".`,
      { file },
    );
  return address;
}
