import { rmSync } from 'node:fs';
import * as disk from 'node:fs/promises';
import { InputError } from '../common/input-error';
import { diskFiles, type Files } from '../common/files';
import { checkReplaceable, type IsEarlierOutput, replaceFile, unfinishedFiles } from '../common/output-file';
import { onExit } from '../project/node-exit';

/** Every file that this process has read or written, by its real path. */
const used = new Map<string, 'one of the inputs' | 'already an output'>();
const realPath = (path: string) => disk.realpath(path).catch(() => path);

export const files: Files = {
  ...diskFiles(disk),
  async open(path) {
    const file = await diskFiles(disk).open(path);
    used.set(await realPath(path), 'one of the inputs');
    return file;
  },
};

/** Rejects if this output would replace an input, another output, or any source or test. */
export async function checkOutput(path: string, isEarlier?: IsEarlierOutput): Promise<void> {
  const real = await realPath(path);
  const use = used.get(real);
  if (use) throw new InputError(`${path} is ${use}. Choose another name for this output.`);
  // A link may have another ending than the file that it leads to.
  for (const name of new Set([path, real])) await checkReplaceable(name, diskFiles(disk), isEarlier);
}

export async function writeOutput(
  path: string,
  content: string | string[] | Uint8Array,
  isEarlier?: IsEarlierOutput,
): Promise<void> {
  await checkOutput(path, isEarlier);
  // Ctrl+C ends the process before the writer can remove its temporary file.
  const forget = onExit({ process, platform: process.platform }, () =>
    unfinishedFiles.forEach((each) => rmSync(each, { force: true })),
  );
  await replaceFile(path, Array.isArray(content) ? inBatches(content) : content, disk).finally(forget);
  used.set(await realPath(path), 'already an output');
}

/** Joins pieces into batches, since all of them may be too long for one string and writing each alone is slow. */
function* inBatches(pieces: string[]): Generator<string> {
  for (let first = 0; first < pieces.length; first += 10_000)
    yield pieces.slice(first, first + 10_000).join('');
}
