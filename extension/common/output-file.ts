// Writes all output files, for the command line and the editor, and never overwrites a file that cannot be made again.
import { CAPTURE_EXTENSIONS, FIRMWARE_EXTENSIONS, isSourceFile, isTestFile } from './file-endings';
import { type Files, readText } from './files';
import { InputError } from './input-error';
import { baseName, extensionOf } from './paths';

export type Content = string | Uint8Array | Iterable<string>;

/** Whether an existing source, script, test or capture is an earlier copy of this very output. */
export type IsEarlierOutput = (path: string, text: () => Promise<string>) => boolean | Promise<boolean>;

const OTHER_SOURCE =
  /\.(?:py|pyi|s|asm|inc|hh|hxx|ld|rs|go|[cm]?js|ts|mk|cmake|ini|toml|ya?ml)$|^(?:(?:GNU)?makefile|CMakeLists\.txt|(?:diagram|launch)\.json)$/i;

/** Names the kind of a file that people write or record, and that a run could not make again. */
function protectedKind(path: string): string | undefined {
  const extension = extensionOf(path);
  if (isTestFile(path)) return 'a screen test';
  if (extension === 'lcd') return 'a script';
  if (isSourceFile(path) || OTHER_SOURCE.test(baseName(path))) return 'a source file';
  if (FIRMWARE_EXTENSIONS.includes(extension)) return 'a firmware file';
  return CAPTURE_EXTENSIONS.includes(extension) ? 'a capture' : undefined;
}

export const isVcdFile: IsEarlierOutput = (path) => extensionOf(path) === 'vcd';

/** Rejects if writing to `path` would replace work of the user's. */
export async function checkReplaceable(
  path: string,
  files: Files,
  isEarlier?: IsEarlierOutput,
): Promise<void> {
  const kind = protectedKind(path);
  const file = kind && (await files.open(path).catch(() => undefined));
  if (!file) return;
  await file.close();
  if (file.size === 0 || (await isEarlier?.(path, () => readText(files, path).catch(() => '')))) return;
  throw new InputError(
    `${path} is ${kind}, and this output would replace it. Choose another name for the output, or delete that file first.`,
  );
}

/** The part of node:fs/promises that `replaceFile` needs. */
export interface WritableDisk {
  realpath(path: string): Promise<string>;
  stat(path: string): Promise<{ mode: number; isFile(): boolean }>;
  access(path: string, mode: number): Promise<void>;
  writeFile(path: string, content: Content, options?: { flag: string }): Promise<void>;
  copyFile(from: string, to: string): Promise<void>;
  chmod(path: string, mode: number): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  rm(path: string, options: { force: boolean }): Promise<void>;
}

const MAY_WRITE = 2;
const PERMISSION_BITS = 0o777;
const codeOf = (error: unknown) => (error as { code?: string }).code ?? '';
const isRefusal = (error: unknown) => ['EACCES', 'EPERM', 'EROFS', 'EBUSY'].includes(codeOf(error));

/** The temporary files that are being written, for a process that has to end in mid-write. */
export const unfinishedFiles = new Set<string>();

/** Writes beside the file and then renames, so that a failed write leaves the old file whole. */
export async function replaceFile(path: string, content: Content, disk: WritableDisk): Promise<void> {
  try {
    // Renaming onto a link would replace the link, and not the file that it leads to.
    const target = await disk.realpath(path).catch(() => path);
    const old = await disk.stat(target).catch(() => undefined);
    // A pipe or a device has no content to keep, and must stay what it is.
    if ((old && !old.isFile()) || /^\/dev\/(?:std|fd\/)/.test(path)) await disk.writeFile(path, content);
    else await writeAndRename(target, content, old?.mode, disk);
  } catch (error) {
    throw unwritable(path, error);
  }
}

async function writeAndRename(
  target: string,
  content: Content,
  oldMode: number | undefined,
  disk: WritableDisk,
): Promise<void> {
  const exists = oldMode !== undefined;
  if (exists) await disk.access(target, MAY_WRITE);
  const temporary = target.replace(/[^\\/]*$/, `.lcdsim-${Math.random().toString(36).slice(2)}.tmp`);
  unfinishedFiles.add(temporary);
  try {
    try {
      await disk.writeFile(temporary, content, { flag: 'wx' });
    } catch (error) {
      if (!exists || !isRefusal(error)) throw error;
      // The file may be written but its folder may not, so there is no place beside it.
      await disk.writeFile(target, content);
      return;
    }
    // A FAT drive has no permissions to keep.
    if (exists) await disk.chmod(temporary, oldMode & PERMISSION_BITS).catch(() => undefined);
    // Windows will not rename onto a file that a viewer has open, nor Linux onto one that is a mount point.
    await disk.rename(temporary, target).catch((error: unknown) => {
      if (!exists || !isRefusal(error)) throw error;
      return disk.copyFile(temporary, target);
    });
  } finally {
    await disk.rm(temporary, { force: true }).catch(() => undefined);
    unfinishedFiles.delete(temporary);
  }
}

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EISDIR: 'it is a folder. Name a file',
  ENOSPC: 'the disk is full. Make room, and try again',
  EDQUOT: 'the disk quota is used up. Make room, and try again',
  EFBIG: 'it is larger than a file may be here',
  EACCES: 'permission is denied. Choose another place',
  EPERM: 'permission is denied. Choose another place',
  EROFS: 'the disk is read-only. Choose another place',
  EBUSY: 'another program has it open. Close it there',
};

export const unwritable = (what: string, error: unknown) =>
  new InputError(`Cannot write ${what}: ${REASONS[codeOf(error)] ?? (error as Error).message}.`);
