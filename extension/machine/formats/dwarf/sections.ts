// Finds the debug sections of an ELF file, and unpacks those that `-gz` compressed.
import { unzlibSync } from 'fflate';
import { Cursor, DamagedData, StringTable } from '../cursor';
import type { Section } from '../section';

export interface DwarfSections {
  info: Uint8Array;
  abbreviations: Uint8Array;
  lines: Uint8Array;
  strings: StringTable;
  frames: Uint8Array;
  /** Up to DWARF 4. */
  ranges: Uint8Array;
  locations: Uint8Array;
  /** Since DWARF 5. */
  rangeLists: Uint8Array;
  locationLists: Uint8Array;
  lineStrings: StringTable;
  stringOffsets: Uint8Array;
  addresses: Uint8Array;
}

const ZLIB = 1;
/** Both ELF's compression header and GNU's older one have this length. */
const PACKED_HEADER_BYTES = 12;
const MAX_UNPACKED_BYTES = 32 * 1024 * 1024;

export function dwarfSections(sections: Section[]): DwarfSections {
  const bytesOf = (suffix: string) => {
    const section = sections.find(({ name }) => name === `.debug_${suffix}` || name === `.zdebug_${suffix}`);
    return section ? contentsOf(section) : new Uint8Array();
  };
  return {
    info: bytesOf('info'),
    abbreviations: bytesOf('abbrev'),
    lines: bytesOf('line'),
    strings: new StringTable(bytesOf('str')),
    frames: bytesOf('frame'),
    ranges: bytesOf('ranges'),
    locations: bytesOf('loc'),
    rangeLists: bytesOf('rnglists'),
    locationLists: bytesOf('loclists'),
    lineStrings: new StringTable(bytesOf('line_str')),
    stringOffsets: bytesOf('str_offsets'),
    addresses: bytesOf('addr'),
  };
}

function contentsOf({ name, compressed, bytes }: Section): Uint8Array {
  if (!compressed && !name.startsWith('.zdebug')) return bytes;
  const header = new Cursor(bytes);
  if (compressed && header.u32() !== ZLIB) throw new DamagedData();
  // GNU's header is "ZLIB", then the size with its highest byte first.
  const size = compressed
    ? header.u32()
    : bytes.subarray(4, PACKED_HEADER_BYTES).reduce((sum, byte) => sum * 256 + byte, 0);
  if (size > MAX_UNPACKED_BYTES) throw new DamagedData();
  try {
    return unzlibSync(bytes.subarray(PACKED_HEADER_BYTES), { out: new Uint8Array(size) });
  } catch {
    throw new DamagedData();
  }
}
