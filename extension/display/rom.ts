import { InputError } from '../common/input-error';
import a00 from './roms/a00';
import a02 from './roms/a02';
import cyrillic from './roms/cyrillic';

const TABLES = {
  a00: { title: 'A00', table: a00 },
  a02: { title: 'A02', table: a02 },
  cyrillic: { title: 'Cyrillic', table: cyrillic },
};

export type RomId = keyof typeof TABLES;
export const ROM_IDS = Object.keys(TABLES) as RomId[];

interface RomCharacter {
  /** Ten dot rows from the top; bit 4 is leftmost. */
  rows: readonly number[];
  /** The characters that the pattern depicts, best first. */
  depicts: readonly string[];
}

export interface Rom {
  title: string;
  /** The characters are indexed by code. Codes 0x00-0x0F are blank here, because they come from CGRAM. */
  characters: readonly RomCharacter[];
  codes: ReadonlyMap<string, number>;
}

export const FIRST_ROM_CODE = 0x10;

const BLANK: RomCharacter = { rows: Array<number>(10).fill(0), depicts: [] };
const parsed = new Map<RomId, Rom>();

export function getRom(id: RomId): Rom {
  const rom = parsed.get(id) ?? parseRom(id);
  parsed.set(id, rom);
  return rom;
}

export function findRomId(name: string): RomId {
  const id = ROM_IDS.find((known) => known === name.trim().toLowerCase());
  if (!id) throw new InputError(`'${name}' is not a ROM. Choose a00, a02 or cyrillic.`);
  return id;
}

function parseRom(id: RomId): Rom {
  const characters = Array<RomCharacter>(256).fill(BLANK);
  const codes = new Map<string, number>();
  for (const line of TABLES[id].table.trim().split('\n')) {
    const [digits, dots, ...points] = line.split(' ');
    const code = parseInt(digits, 16);
    const depicts = points.map((point) => String.fromCodePoint(parseInt(point, 16)));
    characters[code] = {
      rows: BLANK.rows.map((_, row) => parseInt(dots.slice(row * 2, row * 2 + 2), 16)),
      depicts,
    };
    // The lower code wins: A00 repeats g j p q y with descenders that 5x8 glass cuts off.
    for (const character of depicts) if (!codes.has(character)) codes.set(character, code);
  }
  return { title: TABLES[id].title, characters, codes };
}
