// The AVR as its tools describe it. They lay the processor's memories out in one range of addresses.
import type { ElfArchitecture, MemoryAddress } from '../../machine/formats/architecture';
import { Cursor, DamagedData } from '../../machine/formats/cursor';
import type { Section } from '../../machine/formats/section';

/** The largest AVR, the ATxmega384, has 392 KiB with its boot section. */
const MAX_FLASH_BYTES = 392 * 1024;
const RAM_START = 0x800000;
const EEPROM_START = 0x810000;
const FUSES_START = 0x820000;
const SIGNATURES_END = 0x860000;

export const AVR: ElfArchitecture = {
  name: 'AVR',
  article: 'an',
  // The second number is from before the AVR had an official number.
  elfMachines: [83, 0x1057],
  flash: { start: 0, size: MAX_FLASH_BYTES },
  eeprom: { start: EEPROM_START, size: FUSES_START - EEPROM_START },
  // RAM cannot be programmed, and fuses and locks are not simulated.
  unprogrammed: [
    { start: RAM_START, size: EEPROM_START - RAM_START },
    { start: FUSES_START, size: SIGNATURES_END - FUSES_START },
  ],
  placeOf,
  pointedAt: (pointer) => ({ memory: 'ram', address: pointer & 0xffff }),
  pointerBytes: 2,
  registers: { count: 32, bytes: 1, inRam: true },
  codeAddress: (symbolValue) => symbolValue,
  vectorsSymbol: '__vectors',
  librarySources: /[\\/]avr-libc/i,
  processorOf,
};

function placeOf(linked: number): MemoryAddress | undefined {
  if (linked >= 0 && linked < MAX_FLASH_BYTES) return { memory: 'flash', address: linked };
  if (linked < RAM_START || linked >= FUSES_START) return undefined;
  return { memory: linked < EEPROM_START ? 'ram' : 'eeprom', address: linked & 0xffff };
}

/** After the note's header and the start and size of three memories: a table of offsets, then the strings. */
const DEVICE_OFFSETS_AT = 40;

function processorOf(sections: Section[]): string | undefined {
  const note = sections.find(({ name }) => name === '.note.gnu.avr.deviceinfo');
  if (!note) return undefined;
  try {
    const offsets = new Cursor(note.bytes, DEVICE_OFFSETS_AT);
    const [tableSize, nameOffset] = [offsets.u32(), offsets.u32()];
    const name = new Cursor(note.bytes, DEVICE_OFFSETS_AT + tableSize + nameOffset).string();
    return /^\w{1,40}$/.test(name) ? name.toLowerCase() : undefined;
  } catch (error) {
    // The user can still name the processor.
    if (error instanceof DamagedData) return undefined;
    throw error;
  }
}
