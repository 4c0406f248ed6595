// A second architecture for the readers: one range of addresses, 4-byte pointers and 4-byte registers.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readFirmware } from '../../../extension/sources/firmware/read';
import { cached } from '../../support/avr';
import { source } from './inspect';

export const FLASH = 0x08000000;
const RAM = 0x20000000;
const SIZE = 0x10000;

function placeOf(address) {
  if (address >= FLASH && address < FLASH + SIZE) return { memory: 'flash', address };
  return address >= RAM && address < RAM + SIZE ? { memory: 'ram', address } : undefined;
}

const FLAT = {
  name: 'ARM',
  article: 'an',
  elfMachines: [40],
  flash: { start: FLASH, size: SIZE },
  eeprom: { start: 0, size: 0 },
  unprogrammed: [{ start: RAM, size: SIZE }],
  placeOf,
  pointedAt: placeOf,
  pointerBytes: 4,
  registers: { count: 16, bytes: 4, inRam: false },
  codeAddress: (value) => value & ~1,
  librarySources: /newlib/,
  processorOf: () => undefined,
};

export const readFlat = (bytes) => readFirmware(bytes, 'f', [FLAT]);
export const loadFlat = (path) => readFlat(readFileSync(path));
export const armTool = (name, ...args) => execFileSync(`arm-none-eabi-${name}`, args, { encoding: 'utf8' });

export const buildFlat = (name, flags) =>
  cached([resolve(source(name))], { flat: flags }, (folder) => {
    const elf = join(folder, 'flat.elf');
    const layout = `-Wl,-n,--gc-sections,-emain,-Ttext=${FLASH.toString(16)},-Tdata=${RAM.toString(16)}`;
    const common = '-mcpu=cortex-m3 -mthumb -nostdlib -fno-exceptions -ffunction-sections -fdata-sections';
    armTool('gcc', ...`${common} ${layout} ${flags}`.split(' '), resolve(source(name)), '-o', elf);
    return elf;
  });
