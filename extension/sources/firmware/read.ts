import { atOnce, type Steps } from '../../common/time-slicer';
import { AVR } from '../../processors/avr/architecture';
import { STM32 } from '../../processors/cortex-m/stm32/architecture';
import type { FirmwareImage } from '../../machine/image';
import { readDebugInfo } from '../../machine/formats/dwarf/debug-info';
import { isElf, readElf } from '../../machine/formats/elf';
import { readIntelHex } from '../../machine/formats/intel-hex';

const RUNNABLE = [AVR, STM32];

/** Goes by the content, whatever the extension. Throws an `InputError` for a file that cannot be run. */
export function* readFirmwareInSteps(
  bytes: Uint8Array,
  path: string,
  architectures = RUNNABLE,
): Steps<FirmwareImage> {
  if (!isElf(bytes)) return { ...readIntelHex(bytes, path, architectures), symbols: [], noLines: 'hex' };
  const { sections, architecture, ...image } = readElf(bytes, path, architectures);
  const debug = yield* readDebugInfo(sections, image.symbols, architecture);
  return { ...image, architecture: architecture.name, ...debug };
}

export const readFirmware = (bytes: Uint8Array, path: string, architectures = RUNNABLE) =>
  atOnce(readFirmwareInSteps(bytes, path, architectures));
