// Patterns of file names, as Python's glob.glob(pattern, recursive=True) reads them.
import { joinPath } from '../common/paths';
import type { Folders } from './computer';

/** A link can make a folder contain itself. */
const MAX_LISTINGS = 2000;
const TOKEN = /\[!?.[^\]]*\]|./gsu;

/** Keeps the set of places that the pattern has reached, so that no number of stars makes it slow. */
function matches(pattern: string, name: string): boolean {
  const letters = Array.from(name);
  let reached = [0];
  for (const token of pattern.match(TOKEN) ?? []) {
    const first = reached.at(0) ?? Infinity;
    reached =
      token === '*'
        ? [...letters.keys(), letters.length].filter((index) => index >= first)
        : reached
            .filter((index) => index < letters.length && accepts(token, letters[index]))
            .map((index) => index + 1);
  }
  return reached.includes(letters.length);
}

function accepts(token: string, letter: string): boolean {
  const [, not, set] = /^\[(!?)(.+)\]$/su.exec(token) ?? [];
  if (!set) return token === '?' || token === letter;
  const ranges = Array.from(set.matchAll(/(.)(?:-(.))?/gsu), ([, from, to = from]) => [from, to]);
  return ranges.some(([from, to]) => from <= letter && letter <= to) !== (not === '!');
}

/** The paths that a pattern stands for, as seen from `folder`. One without wildcards is given even if it is absent. */
export async function glob(
  folder: string,
  pattern: string,
  folders: Pick<Folders, 'list'>,
): Promise<string[]> {
  const parts = pattern.split(/[\\/]/);
  const firstWild = parts.findIndex((part) => /[*?[]/.test(part));
  if (firstWild < 0) return [joinPath(folder, pattern)];
  let listings = 0;
  // A wildcard never stands for the dot that starts a hidden name.
  const inside = async (path: string, part: string) =>
    (listings++ < MAX_LISTINGS ? await folders.list(path) : [])
      .filter((name) => (part.startsWith('.') || !name.startsWith('.')) && matches(part, name))
      .sort()
      .map((name) => joinPath(path, name));
  let found = [
    joinPath(
      folder,
      parts
        .slice(0, firstWild)
        .map((part) => `${part}/`)
        .join(''),
    ),
  ];
  for (const part of parts.slice(firstWild)) {
    if (part === '**') for (const path of found) found.push(...(await inside(path, '*')));
    else if (/^\.{0,2}$/.test(part)) found = found.map((path) => joinPath(path, part));
    else found = (await Promise.all(found.map((path) => inside(path, part)))).flat();
  }
  return [...new Set(found)];
}
