import * as disk from 'node:fs/promises';
import { InputError } from '../display/input-error';
import { diskFiles } from '../session/files';

export const files = diskFiles(disk);

/** Writes an output file, but never over the input that it was made from. */
export async function writeOutput(
  path: string,
  content: string | string[] | Uint8Array,
  input: string,
): Promise<void> {
  const [target, source] = await Promise.all(
    [path, input].map((file) => disk.realpath(file).catch(() => file)),
  );
  if (target === source)
    throw new InputError(`${path} is the input file. Choose another name for the output.`);
  try {
    await disk.writeFile(path, Array.isArray(content) ? inBatches(content) : content);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(
      `Cannot write ${path}: ${code === 'ENOENT' ? 'its folder does not exist' : message}.`,
    );
  }
}

/** All the pieces may be too long for one string, and one at a time is slow. */
function* inBatches(pieces: string[]): Generator<string> {
  for (let first = 0; first < pieces.length; first += 10_000)
    yield pieces.slice(first, first + 10_000).join('');
}
