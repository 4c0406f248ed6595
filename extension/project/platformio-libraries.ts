// Which of a PlatformIO project's own libraries its code uses, as the Library Dependency Finder would say.
import type { Files } from '../common/files';
import { baseName, joinPath, relativePath } from '../common/paths';
import { type Folders, pathsIn } from './computer';
import { readCode, sourcesBelow } from './sketch';

export interface LocalLibrary {
  /** The folders that its headers are found in. */
  includes: string[];
  /** The code of its files, by their whole paths. */
  code: Map<string, string>;
}

const NOT_BUILT = /^(?:examples?|tests?|extras)\//i;
const INCLUDE = /#[ \t]*include[ \t]*["<]([^">\n]+)[">]/g;

/** The code of the source files in a folder and below it, by their whole paths. */
export async function codeBelow(folder: string, folders: Folders, files: Files, without?: RegExp) {
  const code = new Map<string, string>();
  for (const path of (await sourcesBelow(folder, '.', folders)).map((name) => joinPath(folder, name)))
    if (!without?.test(relativePath(folder, path))) code.set(path, await readCode(path, files));
  return code;
}

async function readLibrary(root: string, folders: Folders, files: Files): Promise<LocalLibrary> {
  const names = await folders.list(root);
  const inner = (name: string) => (names.includes(name) ? [joinPath(root, name)] : []);
  const sources = inner('src').at(0) ?? root;
  const includes = [sources, ...inner('include'), ...inner('utility')];
  const found = includes.map((folder) =>
    codeBelow(folder, folders, files, folder === root ? NOT_BUILT : undefined),
  );
  return { includes, code: new Map((await Promise.all(found)).flatMap((code) => [...code])) };
}

/** Finds the libraries in `stores` whose headers `code` includes, directly or through another library. */
export async function usedLibraries(
  code: Map<string, string>,
  stores: string[],
  folders: Folders,
  files: Files,
): Promise<LocalLibrary[]> {
  const roots = (await Promise.all(stores.map((store) => pathsIn(store, folders)))).flat();
  const all = await Promise.all(
    roots.filter((root) => !baseName(root).startsWith('.')).map((root) => readLibrary(root, folders, files)),
  );
  const used = new Set<LocalLibrary>();
  const pending = [...code];
  for (const [path, text] of pending) {
    for (const [, header] of text.matchAll(INCLUDE)) {
      if (code.has(joinPath(path, `../${header}`))) continue;
      const has = (each: LocalLibrary) =>
        each.includes.some((folder) => each.code.has(joinPath(folder, header)));
      const library = [...used, ...all].find(has);
      if (!library || used.has(library)) continue;
      used.add(library);
      pending.push(...library.code);
    }
  }
  return [...used];
}
