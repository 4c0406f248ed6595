import { atOnce, type Steps } from '../../common/time-slicer';
import { type Architecture, hasElf } from '../../machine/formats/architecture';
import { readDebugInfo } from '../../machine/formats/dwarf/debug-info';
import { isElf, readElf } from '../../machine/formats/elf';
import { readIntelHex } from '../../machine/formats/intel-hex';
import type { FirmwareImage } from '../../machine/image';
import { FAMILIES, refuserFor } from '../../processors/table';

/** Tells the format by the content, whatever the extension. Throws an `InputError` for a file that cannot be run. */
export function* readFirmwareInSteps(
  bytes: Uint8Array,
  path: string,
  families: Architecture[],
): Steps<FirmwareImage> {
  const refuse = refuserFor(path);
  if (!isElf(bytes)) return { ...readIntelHex(bytes, path, families, refuse), symbols: [], noLines: 'hex' };
  const { sections, architecture, ...image } = readElf(bytes, path, families.filter(hasElf), refuse);
  const debug = yield* readDebugInfo(sections, image.symbols, architecture);
  return { ...image, architecture: architecture.name, ...debug };
}

export const readFirmware = (bytes: Uint8Array, path: string, families: Architecture[] = FAMILIES) =>
  atOnce(readFirmwareInSteps(bytes, path, families));
