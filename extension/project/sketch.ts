// The files that make up a sketch.
import { type Files, readText } from '../common/files';
import { InputError } from '../common/input-error';
import { baseName, folderOf, isAbsolute, joinPath } from '../common/paths';
import type { Folders } from './computer';
import { isSketchFile } from './projects';

export interface Sketch {
  /** The name of the main file, after which the sketch is called. */
  main: string;
  /** The code of each file without comments and strings, by its path from the sketch's folder. */
  code: Map<string, string>;
  /** The sketch is named after its folder, as the Arduino tools demand. */
  isRegular: boolean;
  /** Files of our own that are built with it, by their names. */
  generated?: Map<string, string>;
  /** The code of other files that the sketch's files include. */
  around?: string[];
}

const SOURCE = /\.(?:ino|pde|c|cc|cpp|cxx|h|hh|hpp|tpp|ipp|inc|s)$/i;
const QUOTED_INCLUDE = /#[ \t]*include[ \t]*"([^"\n]+)"/g;
const MAX_FILES = 400;
const MAX_DEPTH = 6;
const NOT_CODE =
  /(#[ \t]*include[ \t]*"[^"\n]*")|\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'/g;

export const stemOf = (name: string) => name.replace(/\.\w+$/, '');

export const readCode = async (path: string, files: Files) =>
  (await readText(files, path).catch(() => '')).replace(NOT_CODE, '$1 ');

/** The source files in `inner` and below it, by their paths from `folder`. */
export async function sourcesBelow(folder: string, inner: string, folders: Folders): Promise<string[]> {
  if (inner.split('/').length > MAX_DEPTH) return [];
  const names = (await folders.list(joinPath(folder, inner))).filter((name) => !name.startsWith('.'));
  const found: string[] = [];
  for (const path of names.map((name) => `${inner}/${name}`)) {
    if (found.length >= MAX_FILES) break;
    found.push(...(SOURCE.test(path) ? [path] : await sourcesBelow(folder, path, folders)));
  }
  return found;
}

/** `given` is what the user named: any of its files, or the folder. */
export async function readSketch(
  folder: string,
  given: string,
  folders: Folders,
  files: Files,
): Promise<Sketch> {
  const top = (await folders.list(folder))
    .filter((name) => SOURCE.test(name) && !name.startsWith('.'))
    .sort();
  const all = new Map<string, string>();
  for (const name of [...top.slice(0, MAX_FILES), ...(await sourcesBelow(folder, 'src', folders))])
    all.set(name, await readCode(joinPath(folder, name), files));
  await addIncluded(all, folder, folders, files);
  const tabs = top.filter(isSketchFile);
  const whole = tabs.filter((name) => /\bvoid\s+setup\s*\(\s*(?:void\s*)?\)\s*\{/.test(all.get(name) ?? ''));
  const named = tabs.find((name) => stemOf(name) === baseName(folder));
  const chosen = whole.find((name) => name === baseName(given));
  if (named && (!chosen || chosen === named || !whole.includes(named)))
    return { main: named, code: all, isRegular: true };
  if (whole.length <= 1) return { main: whole.at(0) ?? tabs[0], code: all, isRegular: false };
  if (!chosen)
    throw new InputError(`${folder} holds several sketches. Name one of them: ${whole.join(', ')}.`);
  return { main: chosen, code: neededBy(chosen, all), isRegular: false };
}

/** The tools compile nothing in a sketch's other subfolders, but its code may include files from them. */
async function addIncluded(all: Map<string, string>, folder: string, folders: Folders, files: Files) {
  for (const [name, code] of all) {
    for (const [, header] of code.matchAll(QUOTED_INCLUDE)) {
      const inner = joinPath(name, `../${header}`);
      const path = joinPath(folder, inner);
      const isNew =
        !all.has(inner) && !inner.startsWith('..') && !isAbsolute(inner) && all.size < 2 * MAX_FILES;
      // Where case does not count, a name in another spelling is a file that is here already.
      if (isNew && (await folders.list(folderOf(path))).includes(baseName(path)))
        all.set(inner, await readCode(path, files));
    }
  }
}

/** In a folder with several sketches, picks one sketch, its headers, and the source file beside each header. */
function neededBy(main: string, all: Map<string, string>): Map<string, string> {
  const needed = new Map([[main, all.get(main) ?? '']]);
  for (const [name, code] of needed) {
    for (const [, header] of code.matchAll(QUOTED_INCLUDE)) {
      const stem = stemOf(joinPath(name, `../${header}`));
      for (const [other, text] of all)
        if (stemOf(other) === stem && !isSketchFile(other)) needed.set(other, text);
    }
  }
  return needed;
}
