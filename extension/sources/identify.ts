import { InputError } from '../common/input-error';
import { baseName, extensionOf } from '../common/paths';
import { CAPTURE_EXTENSIONS, FIRMWARE_EXTENSIONS, isPythonFile, isSourceFile } from '../common/file-endings';
import { decodeFile, type Files } from '../common/files';
import type { Folders } from '../project/computer';

export type ProgramKind = 'script' | 'firmware' | 'capture' | 'source' | 'python';

/** By the file's ending, or by its first bytes when that says nothing. */
export async function identify(path: string, files: Files, folders?: Folders): Promise<ProgramKind> {
  const extension = extensionOf(path);
  if (extension === 'lcd') return 'script';
  if (isPythonFile(path)) return 'python';
  if (FIRMWARE_EXTENSIONS.includes(extension)) return 'firmware';
  if (CAPTURE_EXTENSIONS.includes(extension)) return 'capture';
  if (isSourceFile(path) || (await folders?.list(path))?.length) return 'source';
  const file = await files.open(path);
  const start = await file.read(0, 512).finally(() => file.close());
  const text = decodeFile(start);
  const { isElf } = await import('../machine/formats/elf');
  if (isElf(start) || /^\s*:[\da-f]{10}/i.test(text)) return 'firmware';
  (await import('../processors/table')).refuserFor(path)({ fileStart: start });
  const { looksLikeCapture } = await import('./capture/formats/open');
  if (looksLikeCapture(start)) return 'capture';
  if (text.includes('\0')) throw unknownKind(path);
  if (/^\w+-\d+: \S/.test(text))
    throw new InputError(
      `${baseName(path)} is the text of a sigrok protocol decoder, which has no times. Give the capture itself (.sr or .vcd).`,
    );
  return 'script';
}

export const unknownKind = (path: string, cure = '') =>
  new InputError(
    `${baseName(path)} is not a script, a sketch, a firmware (ELF, Intel HEX) or a capture (sigrok, VCD, CSV).${cure}`,
  );
