import type { MemorySpace } from '../image';
import type { Section } from './section';

export interface MemoryAddress {
  memory: MemorySpace;
  address: number;
}

/** A range of the linker's addresses. */
export interface Region {
  start: number;
  size: number;
}

/** What the file readers need to know of a family of processors. */
export interface Architecture {
  name: string;
  /** The article that goes before the name in a message. */
  article: 'a' | 'an';
  flash: Region;
  eeprom?: Region;
  /** A file may have data for these regions, and that data is ignored. */
  unprogrammed?: Region[];
  /** Finds the memory that holds an address of the linker's, if any does. */
  placeOf(linked: number): MemoryAddress | undefined;
  /** Tells this family's code from that of others whose HEX files use the same addresses. */
  recognises?(flash: Uint8Array): boolean;
}

/** A sign that a file may be for a processor that is not simulated. */
export interface ProcessorClue {
  elfMachine?: number;
  /** The entry point of an ELF file. */
  entry?: number;
  /** An address that the file has data for. */
  address?: number;
  /** The first bytes of a file that is neither ELF nor HEX. */
  fileStart?: Uint8Array;
  /** A program that no family has recognised. */
  flash?: Uint8Array;
  /** The value of the option mcu. */
  mcu?: string;
}

/** Throws an `InputError` that names the processor if the clue shows an unsupported one, and otherwise returns. */
export type RefuseUnsupported = (clue: ProcessorClue) => void;

/** What the readers of ELF and DWARF need to know as well. */
export interface ElfArchitecture extends Architecture {
  elfMachines: number[];
  /** Finds the memory that a pointer of the running program points into. */
  pointedAt(pointer: number): MemoryAddress | undefined;

  pointerBytes: number;
  /** The general registers, which DWARF numbers from 0. `inRam` says that they are also the first bytes of RAM. */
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

export const hasElf = (architecture: Architecture): architecture is ElfArchitecture =>
  'elfMachines' in architecture;
