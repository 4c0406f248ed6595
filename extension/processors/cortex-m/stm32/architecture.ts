// The STM32 as its tools describe it: one range of addresses, and the chip's name only among the debug strings.
import type { ElfArchitecture, MemoryAddress } from '../../../machine/formats/architecture';
import type { Section } from '../../../machine/formats/section';

export const FLASH_START = 0x08000000;
export const RAM_START = 0x20000000;
const FLASH_BYTES = 0x200000;
const SECOND_RAM = 0x10000000;
const MEGABYTE = 0x100000;

function placeOf(address: number): MemoryAddress | undefined {
  const isIn = (start: number, size: number) => address >= start && address < start + size;
  if (isIn(FLASH_START, FLASH_BYTES)) return { memory: 'flash', address };
  return isIn(RAM_START, MEGABYTE) || isIn(SECOND_RAM, 0x10000) ? { memory: 'ram', address } : undefined;
}

export const STM32: ElfArchitecture = {
  name: 'STM32',
  article: 'an',
  elfMachines: [40],
  flash: { start: FLASH_START, size: FLASH_BYTES },
  // RAM, the option bytes, and external memories.
  unprogrammed: [
    { start: SECOND_RAM, size: 0x10000 },
    { start: 0x1ff00000, size: 0x20100000 },
    { start: 0x60000000, size: 0x80000000 },
  ],
  placeOf,
  pointedAt: placeOf,
  pointerBytes: 4,
  registers: { count: 16, bytes: 4, inRam: false },
  codeAddress: (symbolValue) => symbolValue & ~1,
  librarySources: /[\\/](?:newlib[^\\/]*|libgcc|libstdc\+\+-v3)[\\/]/i,
  processorOf,
  macrosOf,
};

/** The first place that holds a stack pointer and a reset vector. A program behind a boot loader starts further in. */
export function vectorsOffset(flash: Uint8Array): number | undefined {
  const view = new DataView(flash.buffer, flash.byteOffset, flash.length);
  for (let offset = 0; offset + 8 <= flash.length; offset += 0x80) {
    const [stack, reset] = [view.getUint32(offset, true), view.getUint32(offset + 4, true)];
    if (placeOf(stack - 4)?.memory === 'ram' && placeOf(reset)?.memory === 'flash' && reset % 2 === 1)
      return offset;
  }
  return undefined;
}

const textOf = (sections: Section[], names: RegExp) =>
  sections
    .filter(({ name }) => names.test(name))
    .map(({ bytes }) => new TextDecoder().decode(bytes))
    .join('\0');

const FAMILY = String.raw`(?:[cfghlu]\d|wb|wl)`;
/** The most exact first: CubeIDE's start-up file, the device's macro or header, then any file of the family. */
const NAMES = [
  String.raw`startup_(stm32${FAMILY}\w\w[a-wyz][\da-z])`,
  String.raw`\0(stm32${FAMILY}\w\dx[\da-z]) 1\0`,
  String.raw`(?:startup_|[\0\\/])(stm32${FAMILY}\w\dx[\da-z])\.[sho]\0`,
  String.raw`startup_(stm32${FAMILY}\w\d)`,
  String.raw`(stm32${FAMILY})(?:\w\d|xx|0x)`,
].map((pattern) => new RegExp(pattern, 'i'));

function processorOf(sections: Section[]): string | undefined {
  const text = textOf(sections, /^\.(?:strtab|debug_(?:str|line|line_str))$/);
  for (const pattern of NAMES) {
    const name = pattern.exec(text)?.[1];
    if (name) return name.toLowerCase();
  }
  return undefined;
}

/** With -g3, each macro is a string. Only those of the crystal and of CubeMX's pins are kept. */
function macrosOf(sections: Section[]): Map<string, string> {
  const found = textOf(sections, /^\.debug_str$/).matchAll(
    /\0(HSE_VALUE|\w{1,80}_(?:Pin|Port)) ([^\0]{1,80})(?=\0)/g,
  );
  return new Map(Array.from(found, ([, name, value]) => [name, value]));
}
