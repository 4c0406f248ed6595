import { hex } from '../../common/format';
import { InputError } from '../../common/input-error';
import type { FirmwareImage } from '../image';
import type { ElfArchitecture, RefuseUnsupported } from './architecture';
import { Cursor, DamagedData, StringTable } from './cursor';
import { Programmer } from './programmer';
import type { Section } from './section';
import { readSymbols } from './symbols';

type ElfContents = Pick<FirmwareImage, 'flash' | 'eeprom' | 'mcu' | 'macros' | 'symbols'> & {
  sections: Section[];
  architecture: ElfArchitecture;
};

interface ElfTable {
  offset: number;
  entrySize: number;
  count: number;
}

const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
const HEADER_BYTES = 52;
const CLASS_32_BIT = 1;
const BIG_ENDIAN = 2;
const OBJECT_FILE = 1;
const LOAD_SEGMENT = 1;
const NO_BITS_SECTION = 8;
const EXECUTABLE_FLAG = 0x4;
const COMPRESSED_FLAG = 0x800;
/** A real file has one segment for each memory, or a few more. */
const MAX_SEGMENTS = 256;

export const isElf = (bytes: Uint8Array): boolean => MAGIC.every((byte, index) => bytes[index] === byte);

export function readElf(
  bytes: Uint8Array,
  file: string,
  architectures: ElfArchitecture[],
  refuseUnsupported: RefuseUnsupported,
): ElfContents {
  try {
    return new ElfReader(bytes, file, refuseUnsupported).read(architectures);
  } catch (error) {
    if (!(error instanceof DamagedData)) throw error;
    throw new InputError('The ELF file is damaged. Build or copy it again.', { file });
  }
}

class ElfReader {
  constructor(
    private readonly bytes: Uint8Array,
    private readonly file: string,
    private readonly refuseUnsupported: RefuseUnsupported,
  ) {}

  read(architectures: ElfArchitecture[]): ElfContents {
    const header = this.slice(0, HEADER_BYTES);
    const architecture = this.architectureOf(header, architectures);
    const u16 = (offset: number) => new Cursor(header, offset).u16();
    const u32 = (offset: number) => new Cursor(header, offset).u32();
    const memories = this.load({ offset: u32(28), entrySize: u16(42), count: u16(44) }, architecture);
    const sections = this.sections({ offset: u32(32), entrySize: u16(46), count: u16(48) }, u16(50));
    return {
      ...memories,
      mcu: architecture.processorOf(sections),
      macros: architecture.macrosOf?.(sections),
      symbols: readSymbols(sections, architecture),
      sections,
      architecture,
    };
  }

  private architectureOf(header: Uint8Array, known: ElfArchitecture[]): ElfArchitecture {
    const bigEndian = header[5] === BIG_ENDIAN;
    const machine = bigEndian ? (header[18] << 8) | header[19] : new Cursor(header, 18).u16();
    const architecture = known.find(({ elfMachines }) => elfMachines.includes(machine));
    if (!architecture) this.refuseUnsupported({ elfMachine: machine });
    if (!architecture || bigEndian || header[4] !== CLASS_32_BIT) throw new DamagedData();
    if (header[16] === OBJECT_FILE)
      this.refuse(
        'This is an object file, which is not linked yet. Choose the .elf file that the linker made.',
      );
    this.refuseUnsupported({ elfMachine: machine, entry: new Cursor(header, 24).u32() });
    return architecture;
  }

  private load(segments: ElfTable, architecture: ElfArchitecture): Pick<FirmwareImage, 'flash' | 'eeprom'> {
    if (segments.count > MAX_SEGMENTS) throw new DamagedData();
    const programmer = new Programmer(architecture);
    for (const entry of this.entries(segments)) {
      // The load address, since the first values of variables lie in flash and only run in RAM.
      const [type, offset, , loadAddress, size] = words(entry, 5);
      if (type === LOAD_SEGMENT && !programmer.write(loadAddress, this.slice(offset, size)))
        this.refuse(
          `The data at ${hex(loadAddress)} lies beyond the memory of any ${architecture.name}. Check the section addresses that the linker is given.`,
        );
    }
    const contents = programmer.contents();
    if (!contents.flash.length)
      this.refuse('The file holds no program. Choose the .elf file that the linker made.');
    return contents;
  }

  private sections(table: ElfTable, namesIndex: number): Section[] {
    const unnamed = this.entries(table).map((entry) => {
      const [nameOffset, type, flags, address, offset, size, link] = words(entry, 7);
      const bytes = this.slice(offset, type === NO_BITS_SECTION ? 0 : size);
      const executable = (flags & EXECUTABLE_FLAG) !== 0;
      const compressed = (flags & COMPRESSED_FLAG) !== 0;
      return { nameOffset, type, address, size, link, executable, compressed, bytes };
    });
    const namesSection = namesIndex ? unnamed.at(namesIndex) : undefined;
    const names = namesSection && new StringTable(namesSection.bytes);
    return unnamed.map(({ nameOffset, ...section }) => ({ ...section, name: names?.at(nameOffset) ?? '' }));
  }

  private entries({ offset, entrySize, count }: ElfTable): Uint8Array[] {
    const table = new Cursor(this.slice(offset, entrySize * count));
    return Array.from({ length: count }, () => table.bytes(entrySize));
  }

  private slice(offset: number, size: number): Uint8Array {
    if (size && offset + size > this.bytes.length)
      this.refuse(
        `The ELF file is cut short: it has ${this.bytes.length} bytes, and needs at least ${offset + size}. Let the build finish, or copy the file again.`,
      );
    return this.bytes.subarray(offset, offset + size);
  }

  private refuse(message: string): never {
    throw new InputError(message, { file: this.file });
  }
}

function words(bytes: Uint8Array, count: number): number[] {
  const cursor = new Cursor(bytes);
  return Array.from({ length: count }, () => cursor.u32());
}
