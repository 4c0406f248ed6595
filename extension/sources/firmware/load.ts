// A firmware with all that lies around it: its EEPROM file, its sources and its project.
import type { Evidence } from '../../common/evidence';
import { TimeSlicer } from '../../common/time-slicer';
import { type Files, MIB, readWhole } from '../../common/files';
import { folderOf } from '../../common/paths';
import { readWithIncludes } from '../../project/includes';
import type { IniFolders } from '../../project/platformio-files';
import type { ProjectSettings } from '../../project/settings';
import { locateSources } from '../../project/source-files';
import type { RunRequest } from '../../setup/request';
import { readProjectOf } from '../../setup/project';
import { readEvidence } from '../../setup/source/source';
import { readFirmware, readFirmwareInSteps } from './read';
import { familiesFor, familyOf } from '../../processors/table';
import { filesIn, type FirmwareImage } from '../../machine/image';
import { OwnCode } from '../../machine/code/own-code';

const MAX_FIRMWARE_BYTES = 64 * MIB;

export interface Firmware {
  image: FirmwareImage;
  project: ProjectSettings;
  evidence: Evidence;
  /** From the path that the compiler recorded to the path here, for the files that were found. */
  localPaths: Map<string, string>;
  /** The user's files, by their path here. */
  texts: Map<string, string>;
}

export async function loadFirmware(
  request: RunRequest,
  files: Files,
  slicer = new TimeSlicer(),
  folders?: IniFolders,
): Promise<Firmware> {
  const { program, sources } = request;
  const image = await readImage(program, request.chip.mcu, files, slicer);
  const localPaths = await locateSources(image.debug ? filesIn(image.debug) : [], program, sources, files);
  const ownCode = new OwnCode(image.debug);
  const own = [...localPaths].filter(([recorded]) => ownCode.isOwnFile(recorded)).map(([, path]) => path);
  const texts = await readWithIncludes(own, files, slicer);
  const sourceTexts = Array.from(texts, ([file, text]) => ({ file, text }));
  return {
    image,
    localPaths,
    texts,
    project: await readProjectOf(
      { ...request, sources: [...sources, ...new Set(own.map(folderOf))] },
      files,
      folders,
    ),
    evidence: await slicer.finish(readEvidence(image, sourceTexts)),
  };
}

async function readImage(
  program: string,
  mcu: string | undefined,
  files: Files,
  slicer: TimeSlicer,
): Promise<FirmwareImage> {
  const families = familiesFor(mcu, program);
  const content = await readWhole(files, program, MAX_FIRMWARE_BYTES);
  const image = await slicer.finish(readFirmwareInSteps(content, program, families));
  const family = familyOf(image);
  const pathWith = (extension: string) => `${program.replace(/\.\w+$/, '')}.${extension}`;
  const readBeside = (extension: string) =>
    readWhole(files, pathWith(extension), MAX_FIRMWARE_BYTES).catch(() => undefined);

  // An ELF file holds its EEPROM. A build with nothing for the EEPROM leaves a file with only an end record.
  const extension = image.noLines === 'hex' && !image.eeprom.length && family.eepromExtension;
  const bytes = extension && (await readBeside(extension));
  if (bytes && /:(?!00)/.test(new TextDecoder().decode(bytes).replaceAll('\0', ''))) {
    const { flash, eeprom } = readFirmware(bytes, pathWith(extension));
    image.eeprom = eeprom.length > 0 ? eeprom : flash;
  }
  const debug = image.debug ?? (await family.readDebugInfo?.(readBeside, image));
  return debug ? { ...image, debug, noLines: undefined } : image;
}
