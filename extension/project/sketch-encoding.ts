// The compiler cannot read UTF-16, and the Arduino tools put lines of their own before a byte-order mark.
import { encodingOf } from '../common/encoding';
import { decodeFile, type Files, MAX_SCRIPT_BYTES, readWhole } from '../common/files';
import { joinPath } from '../common/paths';

const UTF8_MARK = [0xef, 0xbb, 0xbf];

/** Removes a byte order mark, and converts UTF-16 to UTF-8. Text in a code page keeps its bytes. */
export function forCompiler(bytes: Uint8Array): Uint8Array {
  if (encodingOf(bytes) !== 'utf-8') return new TextEncoder().encode(decodeFile(bytes));
  return UTF8_MARK.every((byte, index) => bytes[index] === byte) ? bytes.subarray(UTF8_MARK.length) : bytes;
}

/** A file that cannot be read is left out, and the compiler says so if it needs it. */
export async function readForCompiler(folder: string, names: Iterable<string>, files: Files) {
  const contents = new Map<string, Uint8Array>();
  let isRecoded = false;
  for (const name of names) {
    const saved = await readWhole(files, joinPath(folder, name), MAX_SCRIPT_BYTES).catch(() => undefined);
    if (!saved) continue;
    const bytes = forCompiler(saved);
    contents.set(name, bytes);
    isRecoded ||= bytes !== saved;
  }
  return { contents, isRecoded };
}
