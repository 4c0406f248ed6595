import { InputError, misspelt, suggest } from '../common/input-error';
import type { Geometry, Look, Module, Ratings } from './module';
import { decodePartNumber } from './part-number';
import { BUS_LIMITS, type BusFamily, HITACHI_TIMES, OSCILLATOR_KHZ, WINSTAR_TIMES } from './timing';

export const DEFAULT_MODULE = 'WH2004A-YGH-CT';
export const TWO_CONTROLLER_MODULE = 'WH4004A-YGH-CT';

interface Sheet {
  geometry: Geometry;
  contrastV: Module['contrastV'];
  ratings: Ratings;
  powerOnMs: number;
  busFamily: BusFamily;
  extraPins?: string[];
}

const WH2004A: Geometry = {
  board: [98, 60],
  viewArea: [77, 25.2],
  dot: [0.55, 0.55],
  dotPitch: [0.6, 0.6],
  characterPitch: [3.55, 5.35],
};
const USUAL_RATINGS: Ratings = {
  supplyV: [4.5, 5.5],
  operatingC: [-20, 70],
  backlightMa: 280,
  backlightV: 4.2,
};

/** The data of Winstar's specification of each module. Size, colours and ROM follow from the part number. */
const SHEETS: Record<string, Sheet> = {
  'WH2004A-YGH-CT': {
    geometry: WH2004A,
    contrastV: { cold: 5.3, room: 4.5, hot: 3.8 },
    ratings: USUAL_RATINGS,
    powerOnMs: 40,
    busFamily: 'st7066',
  },
  'WH2004A-TMI': {
    geometry: WH2004A,
    contrastV: { cold: 5.5, room: 4.5, hot: 3.8 },
    ratings: { ...USUAL_RATINGS, backlightMa: 60, backlightV: 3.5 },
    powerOnMs: 15,
    busFamily: 'unnamed',
  },
  'WH2004L-YYB-CP': {
    geometry: {
      board: [146, 62.5],
      viewArea: [123.5, 43],
      dot: [0.92, 1.1],
      dotPitch: [0.98, 1.16],
      characterPitch: [6, 9.75],
    },
    contrastV: { cold: 4.8, room: 4.2, hot: 3.8 },
    ratings: { ...USUAL_RATINGS, operatingC: [0, 50], backlightMa: 540 },
    powerOnMs: 15,
    busFamily: 'unnamed',
    extraPins: ['NC', 'NC'],
  },
  'WH4002A-YGK-CP': {
    geometry: {
      board: [182, 33.5],
      viewArea: [154.4, 16.5],
      dot: [0.6, 0.65],
      dotPitch: [0.65, 0.7],
      characterPitch: [3.7, 5.95],
    },
    contrastV: { cold: 5, room: 4.5, hot: 3.8 },
    ratings: USUAL_RATINGS,
    powerOnMs: 30,
    busFamily: 'ks0066',
  },
  'WH4004A-YGH-CT': {
    geometry: {
      board: [190, 54],
      viewArea: [147, 29.5],
      dot: [0.5, 0.55],
      dotPitch: [0.57, 0.62],
      characterPitch: [3.53, 6.09],
    },
    contrastV: { cold: 5.2, room: 4.5, hot: 3.8 },
    ratings: { ...USUAL_RATINGS, supplyV: [4.75, 5.25], backlightMa: 600 },
    powerOnMs: 40,
    busFamily: 'st7066',
  },
};

export const WINSTAR_MODULES = Object.keys(SHEETS);
export const PLAIN_MODULES =
  '8x1 8x2 12x2 16x1 16x1-split 16x2 16x4 20x1 20x2 20x4 24x2 40x1 40x2 40x4'.split(' ');

const DATA_PINS = ['DB0', 'DB1', 'DB2', 'DB3', 'DB4', 'DB5', 'DB6', 'DB7'];
const ONE_ENABLE_PINS = ['VSS', 'VDD', 'V0', 'RS', 'R/W', 'E', ...DATA_PINS, 'A', 'K'];
const TWO_ENABLE_PINS = [...DATA_PINS.toReversed(), 'E1', 'R/W', 'RS', 'V0', 'VSS', 'VDD', 'E2', 'NC'];
const PLAIN_LOOK: Look = {
  mode: 'STN positive yellow-green',
  polariser: 'transflective',
  backlight: 'yellow-green',
};

/** The module for a Winstar part number or a plain size such as `16x2`. */
export function findModule(name: string): Module {
  const text = name.trim().toUpperCase();
  const size = /^(\d+)[X×](\d+)(?:-(SPLIT|LINEAR))?$/.exec(text);
  if (size) return plainModule(Number(size[1]), Number(size[2]), size[3] === 'SPLIT');
  if (text.startsWith('WH')) return winstarModule(text.replace(/#$/, ''));
  throw misspelt(
    suggest(name, [...WINSTAR_MODULES, ...PLAIN_MODULES]),
    (hint) =>
      `'${name}' is not a module. Give a size such as 16x2 or a Winstar part number such as ${DEFAULT_MODULE}.` +
      hint,
  );
}

function plainModule(columns: number, rows: number, split: boolean): Module {
  if (columns < 8 || columns > 40 || ![1, 2, 4].includes(rows)) {
    throw new InputError(
      `There is no ${columns}x${rows} module. Give COLUMNSxROWS with 8 to 40 columns and 1, 2 or 4 rows.`,
    );
  }
  if (split && (rows > 1 || columns % 2)) {
    throw new InputError('Only one row with an even number of columns can be split, as in 16x1-split.');
  }
  const controllers = columns * rows > 80 ? 2 : 1;
  return {
    name: `${columns}x${rows}${split ? '-split' : ''}`,
    columns,
    rows,
    controllers,
    split,
    rom: 'a00',
    geometry: typicalGeometry(columns, rows),
    look: PLAIN_LOOK,
    contrastV: { cold: 5.2, room: 4.5, hot: 3.8 },
    pinout: controllers === 2 ? TWO_ENABLE_PINS : ONE_ENABLE_PINS,
    powerOnNs: 15e6,
    times: HITACHI_TIMES,
    oscillatorKHz: OSCILLATOR_KHZ.typical,
    busFamily: 'hd44780',
    limits: BUS_LIMITS.hd44780[5],
  };
}

function winstarModule(text: string): Module {
  const series = text.split('-')[0];
  const sibling = WINSTAR_MODULES.find((known) => known.startsWith(`${series}-`));
  const name = text === series && sibling ? sibling : text;
  const { columns, rows, look, rom } = decodePartNumber(name);
  const plain = plainModule(columns, rows, columns === 16 && rows === 1);
  const sheetName = WINSTAR_MODULES.find((known) => known === name) ?? sibling;
  // A part with no sheet here takes its series' figures, or else the default module's timing.
  const sheet = SHEETS[sheetName ?? DEFAULT_MODULE];
  return {
    ...plain,
    name,
    look,
    rom,
    geometry: sheetName ? sheet.geometry : plain.geometry,
    contrastV: sheet.contrastV,
    ratings: sheetName === name ? sheet.ratings : undefined,
    pinout: [...plain.pinout, ...(sheet.extraPins ?? [])],
    powerOnNs: sheet.powerOnMs * 1e6,
    times: WINSTAR_TIMES,
    busFamily: sheet.busFamily,
    limits: BUS_LIMITS[sheet.busFamily][5],
  };
}

/** The common cell of a 16x2, with its margins. One row of glass leaves room for the 5x10 font. */
function typicalGeometry(columns: number, rows: number): Geometry {
  const characterPitch = [3.55, rows === 4 ? 5.35 : 5.95] as const;
  const width = columns * characterPitch[0] + 7;
  const height = Math.max(rows * characterPitch[1] + 4, 13);
  return {
    board: [width + 16, height + 20],
    viewArea: [width, height],
    dot: [0.55, rows === 4 ? 0.55 : 0.65],
    dotPitch: [0.6, rows === 4 ? 0.6 : 0.7],
    characterPitch,
  };
}
