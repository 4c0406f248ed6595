// The names by which expressions see the display. Reading one never touches the bus.
import {
  CGRAM_SIZE,
  type Controller,
  ddramIndex,
  foldGap,
  NO_NIBBLE,
  setAddress,
  setLines,
  shiftDisplay,
  writeCgram,
  writeDdram,
} from '../display/controller';
import type { Display } from '../display/display';
import { hex } from '../common/format';
import { layOutGlass } from '../display/glass';
import { InputError } from '../common/input-error';
import { asInteger, asNumber, type Container, isTrue, type Value } from './values';

interface DisplayName {
  get(chip: Controller, display: Display): Value;
  set?(chip: Controller, value: Value, display: Display): void;
}

type ControllerFlag = {
  [Key in keyof Controller]: Controller[Key] extends boolean ? Key : never;
}[keyof Controller];

const asByte = (value: Value) => asInteger(value, 'A byte', 0xff);

const flag = (key: ControllerFlag): DisplayName => ({
  get: (chip) => Number(chip[key]),
  set: (chip, value) => (chip[key] = isTrue(value)),
});

const register = (key: 'ir' | 'dr'): DisplayName => ({
  get: (chip) => chip[key],
  set: (chip, value) => (chip[key] = asByte(value)),
});

const controller = (index: number): DisplayName => ({
  get(_, display) {
    if (index >= display.module.controllers)
      throw new InputError(`${display.module.name} has only one controller.`);
    return displayNames(display, () => index);
  },
});

const NAMES: Record<string, DisplayName> = {
  ac: {
    get: (chip) => chip.ac,
    set: (chip, value) =>
      setAddress(
        chip,
        chip.target,
        asInteger(value, 'An address', chip.target === 'cgram' ? CGRAM_SIZE - 1 : 0x7f),
      ),
  },
  busy: {
    get: (chip, { state }) => Number(state.timeNs < chip.busyUntilNs),
    set(chip, value, { state }) {
      if (isTrue(value)) throw new InputError('busy can only be cleared. Send an instruction to set it.');
      chip.busyUntilNs = Math.min(chip.busyUntilNs, state.timeNs);
    },
  },
  shift: {
    get: (chip) => chip.shift,
    set: (chip, value) => shiftDisplay(chip, Math.trunc(asNumber(value)) - chip.shift),
  },
  time: { get: (_, { state }) => Math.round(state.timeNs) },
  ir: register('ir'),
  dr: register('dr'),
  displayOn: flag('displayOn'),
  cursorOn: flag('cursorOn'),
  blinkOn: flag('blinkOn'),
  increment: flag('increment'),
  entryShift: flag('entryShift'),
  tallFont: flag('tallFont'),
  eightBit: {
    ...flag('eightBit'),
    set(chip, value) {
      chip.eightBit = isTrue(value);
      chip.firstNibble = NO_NIBBLE;
    },
  },
  twoLines: { ...flag('twoLines'), set: (chip, value) => setLines(chip, isTrue(value)) },
  ddram: { get: ddramOf },
  cgram: { get: cgramOf },
  screen: {
    get: (_, { module, state }) => ({
      get: (row) =>
        layOutGlass(module, state.controllers).writtenText[
          asInteger(row, `A row of ${module.name}`, module.rows - 1)
        ].trimEnd(),
    }),
  },
  e1: controller(0),
  e2: controller(1),
};

export const DISPLAY_NAMES = Object.keys(NAMES);
const BY_LOWER_CASE = new Map(Object.entries(NAMES).map(([name, entry]) => [name.toLowerCase(), entry]));

export const isDisplayName = (name: string) => BY_LOWER_CASE.has(name.toLowerCase());

export function displayNames(display: Display, selected: () => number): Container {
  const find = (key: string | number) => BY_LOWER_CASE.get(String(key).toLowerCase());
  return {
    get: (key) => find(key)?.get(display.state.controllers[selected()], display),
    set(key, value) {
      const name = find(key);
      name?.set?.(display.state.controllers[selected()], value, display);
      return name?.set !== undefined;
    },
    names: () => DISPLAY_NAMES,
  };
}

function ddramOf(chip: Controller): Container {
  const indexOf = (key: string | number) => {
    const address = asNumber(key);
    if (address !== (address & 0x7f))
      throw new InputError(`A DDRAM address runs from 0x00 to 0x7F, and this is ${hex(address)}.`);
    return ddramIndex(chip, foldGap(chip, address));
  };
  return {
    get: (key) => chip.ddram[indexOf(key)],
    set(key, value) {
      writeDdram(chip, indexOf(key), asByte(value));
      return true;
    },
  };
}

function cgramOf(chip: Controller): Container {
  const addressOf = (key: string | number) => asInteger(key, 'A CGRAM address', CGRAM_SIZE - 1);
  return {
    get: (key) => chip.cgram[addressOf(key)],
    set(key, value) {
      writeCgram(chip, addressOf(key), asByte(value));
      return true;
    },
  };
}
