// File access is passed in, so that the same session runs in the editor, on the command line and in tests.
import { encodingOf } from './encoding';
import { InputError } from './input-error';

export interface OpenFile {
  size: number;
  /** Gives fewer bytes only at the end of the file. */
  read(offset: number, length: number): Promise<Uint8Array>;
  close(): Promise<void>;
}

export interface Files {
  /** Rejects with an `InputError` when the file cannot be read. */
  open(path: string): Promise<OpenFile>;
  /** Follows symbolic links, and rejects if there is no such file. Absent where there are no links. */
  realPath?: (path: string) => Promise<string>;
}

export const MIB = 1024 * 1024;
export const MAX_SCRIPT_BYTES = 16 * MIB;

export const fileOfBytes = (bytes: Uint8Array): OpenFile => ({
  size: bytes.length,
  read: (offset, length) => Promise.resolve(bytes.subarray(offset, offset + length)),
  close: () => Promise.resolve(),
});

/** The part of node:fs/promises that `diskFiles` needs. */
interface ReadableDisk {
  realpath(path: string): Promise<string>;
  stat(path: string): Promise<{ size: number; isFile(): boolean }>;
  open(path: string): Promise<{
    read(buffer: Uint8Array, start: number, length: number, position: number): Promise<{ bytesRead: number }>;
    close(): Promise<void>;
  }>;
}

export function diskFiles(disk: ReadableDisk): Files {
  return {
    realPath: (path) => disk.realpath(path),
    async open(path) {
      try {
        const stats = await disk.stat(path);
        // Opening a pipe or a device could wait for ever.
        if (!stats.isFile()) throw new InputError(`${path} is not a plain file. Name the file itself.`);
        const handle = await disk.open(path);
        return {
          size: stats.size,
          async read(offset, length) {
            const buffer = new Uint8Array(Math.max(0, Math.min(length, stats.size - offset)));
            return buffer.subarray(0, (await handle.read(buffer, 0, buffer.length, offset)).bytesRead);
          },
          close: () => handle.close(),
        };
      } catch (error) {
        throw unreadable(path, error);
      }
    },
  };
}

export function unreadable(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { code, message } = error as { code?: string; message?: string };
  if (code === 'ENOENT' || code === 'ENOTDIR' || code === 'FileNotFound')
    return new InputError(`There is no file ${path}. Check the path.`);
  return new InputError(
    `Cannot read ${path}: ${code === 'EACCES' ? 'permission is denied' : (message ?? '')}.`,
  );
}

export async function readWhole(files: Files, path: string, maxBytes: number): Promise<Uint8Array> {
  const file = await files.open(path);
  try {
    if (file.size > maxBytes)
      throw new InputError(
        `${path} has ${Math.ceil(file.size / MIB)} MiB, and the limit for such a file is ${maxBytes / MIB} MiB.`,
      );
    return await file.read(0, file.size);
  } finally {
    await file.close();
  }
}

export const readText = async (files: Files, path: string) =>
  decodeFile(await readWhole(files, path, MAX_SCRIPT_BYTES));

/** Bytes that are not valid become U+FFFD, which a parser reports where it matters. */
export const decodeFile = (bytes: Uint8Array) => new TextDecoder(encodingOf(bytes)).decode(bytes);
