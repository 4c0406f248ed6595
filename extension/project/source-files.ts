import { folderOf, joinPath } from '../common/paths';
import type { Files } from '../common/files';
import { spellingThrough } from '../common/links';

/** How far above a build folder its project may lie, as with .pio/build/uno. */
const FOLDERS_UP = 4;
const MAX_SUFFIX = 4;

/** A build's folder and those above it, the nearest first. */
export function foldersAround(program: string): string[] {
  const folders = [folderOf(program)];
  while (folders.length <= FOLDERS_UP) folders.push(folderOf(folders[folders.length - 1]));
  return folders;
}

/**
 * Where each source file is on this computer, if anywhere. A file that was built in another folder is looked for by
 * the end of its path, the longest first, in the given folders and around the firmware. A compiler may have
 * reached the same folders by another link, and then the user's path is the one to show.
 */
export async function locateSources(
  recorded: Iterable<string>,
  program: string,
  folders: string[],
  files: Files,
): Promise<Map<string, string>> {
  const roots = [...folders, ...foldersAround(program)];
  const asOpened = spellingThrough(roots, files);
  const exists = (path: string) =>
    files.open(path).then(
      (file) => file.close().then(() => true),
      () => false,
    );
  const locate = async (path: string): Promise<[string, string][]> => {
    const parts = path.split(/[\\/]/).filter((part) => part && part !== '.' && part !== '..');
    const suffixes = parts.slice(-MAX_SUFFIX).map((_, index, last) => last.slice(index).join('/'));
    // The name alone is too little to go on for a library: every Arduino core has a main.cpp.
    const usable = /[\\/](?:cores|libgcc|avr-libc[^\\/]*)[\\/]/.test(path) ? suffixes.slice(0, -1) : suffixes;
    for (const candidate of new Set([
      path,
      ...usable.flatMap((suffix) => roots.map((root) => joinPath(root, suffix))),
    ])) {
      if (await exists(candidate)) return [[path, await asOpened(candidate)]];
    }
    return [];
  };
  return new Map((await Promise.all(Array.from(recorded, locate))).flat());
}
