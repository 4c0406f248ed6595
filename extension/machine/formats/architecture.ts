import type { MemorySpace } from '../image';
import type { Section } from './section';

export interface MemoryAddress {
  memory: MemorySpace;
  address: number;
}

/** A stretch of the linker's addresses. */
export interface Region {
  start: number;
  size: number;
}

/** All that the file readers need to know of a family of processors. */
export interface Architecture {
  name: string;
  elfMachines: number[];

  flash: Region;
  eeprom: Region;
  /** A file may have data for these, which is passed over. */
  unprogrammed: Region[];
  /** Where an address that the linker wrote lies; undefined for one in no memory. */
  placeOf(linked: number): MemoryAddress | undefined;
  /** The same for an address that the running program holds. */
  pointedAt(pointer: number): MemoryAddress | undefined;

  pointerBytes: number;
  /** The general registers, which DWARF numbers from 0. `inRam` when they are also the first bytes of RAM. */
  registers: { count: number; bytes: number; inRam: boolean };

  /** The first instruction of a function, from its symbol's value. */
  codeAddress(symbolValue: number): number;
  /** What the start-up code calls its vectors, where they are code at address 0. */
  vectorsSymbol?: string;
  /** Matches the source paths of the C library. */
  librarySources: RegExp;
  /** The processor that an ELF file names, in lower case. */
  processorOf(sections: Section[]): string | undefined;
  macrosOf?(sections: Section[]): Map<string, string>;
}
