// Finding every row of a test that no longer reads as it is written, by running the test on rewritten text.
import { TimeSlicer } from '../../common/time-slicer';
import { fileOfBytes, type Files, readText } from '../../common/files';
import { InputError } from '../../common/input-error';
import { pathKey } from '../../common/paths';
import type { Span } from '../../script/syntax';
import type { Loader } from '../../setup/loader';
import { openSession } from '../open';
import type { RunOptions } from '../../setup/options';
import type { Miss } from './misses';
import { failuresOf, runTest } from './verdict';

/** A text of the test, with its quotes, and the one that the screen has now. */
export interface RowChange {
  at: Span;
  old: string;
  text: string;
  /** The line fails with the new text too, as one does that meets several screens. */
  stillFails: boolean;
}

const LINE_START = /(?<=\n|\r(?!\n))/;

/** A wait that runs out ends a test, so the test is run again behind each one. No file is changed. */
export async function findNewScreens(
  options: RunOptions,
  files: Files,
  loader: Loader,
): Promise<RowChange[]> {
  const changes = new Map<string, RowChange>();
  const rewritten = new Map<string, string>();
  const trialFiles: Files = {
    ...files,
    open(path) {
      const text = rewritten.get(pathKey(path));
      return text === undefined
        ? files.open(path)
        : Promise.resolve(fileOfBytes(new TextEncoder().encode(text)));
    },
  };
  const buildingOnce = { builds: new Map(), ...loader };
  for (let known = -1; known < changes.size;) {
    known = changes.size;
    for (const { at, text } of await rowsToAccept(options, trialFiles, buildingOnce)) {
      const key = `${pathKey(at.file)}:${at.line}`;
      const earlier = changes.get(key);
      if (earlier) {
        earlier.stillFails = true;
        continue;
      }
      const lines = (await readText(trialFiles, at.file)).split(LINE_START);
      const line = lines[at.line - 1];
      const old = line.slice(at.column - 1, at.endColumn - 1);
      lines[at.line - 1] = line.slice(0, at.column - 1) + text + line.slice(at.endColumn - 1);
      rewritten.set(pathKey(at.file), lines.join(''));
      changes.set(key, { at, old, text, stillFails: false });
    }
  }
  return [...changes.values()].sort((a, b) => a.at.file.localeCompare(b.at.file) || a.at.line - b.at.line);
}

async function rowsToAccept(options: RunOptions, files: Files, loader: Loader): Promise<Miss['accept']> {
  const session = await openSession(options, files, () => undefined, loader);
  await runTest(session, new TimeSlicer(loader)).catch((error: unknown) => {
    // The screens before a line that cannot be run are still worth accepting.
    if (!(error instanceof InputError) || loader.isCancelled?.()) throw error;
  });
  // The rows after a wait are judged in the next run, at the moment when the wait ends.
  return failuresOf(session).flatMap(({ miss }) => miss?.accept.slice(0, miss.isWait ? 1 : undefined) ?? []);
}

/**
 * Gives the text that a change removes and adds. It is equal for all the rows that one changed label breaks,
 * however they are padded.
 */
export function differenceOf({ old, text }: Pick<RowChange, 'old' | 'text'>): string {
  const [from, to] = [old, text].map((each) => Array.from(each.slice(1, -1).replaceAll(' ', '')));
  while (from.length > 0 && from[0] === to[0]) for (const side of [from, to]) side.shift();
  while (from.length > 0 && from.at(-1) === to.at(-1)) for (const side of [from, to]) side.pop();
  return JSON.stringify([from.join(''), to.join('')]);
}
