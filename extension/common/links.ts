// A symbolic link gives a file a second path. The user should only ever be shown the one that they opened.
import type { Files } from './files';
import { folderOf, isAbsolute, isInside, isUri, joinPath, pathKey, relativePath } from './paths';

const isOnDisk = (path: string) => isAbsolute(path) && !isUri(path);

/** The path with its links followed, as far as that can be done. */
export const realPathOf = async (path: string, files: Files) =>
  (isUri(path) ? undefined : await files.realPath?.(path).catch(() => undefined)) ?? path;

/** Adds the real path of each path, since a tool may print either. */
export const withRealPaths = async (paths: string[], files: Files) => [
  ...new Set([...(await Promise.all(paths.map((path) => realPathOf(path, files)))), ...paths]),
];

/** A path and the folders that lead to it, the root first. */
function stepsTo(path: string): string[] {
  const parent = folderOf(path);
  return pathKey(parent) === pathKey(path) ? [path] : [...stepsTo(parent), path];
}

/**
 * Gives a function that spells a path by way of the first of these folders that holds it. A path that is in none
 * of them, or needs no link to get there, stays as it is.
 */
export function spellingThrough(folders: string[], files: Files): (path: string) => Promise<string> {
  const known = new Map<string, Promise<string>>();
  const real = (path: string) => {
    const result = known.get(path) ?? realPathOf(path, files);
    known.set(path, result);
    return result;
  };
  return async (path) => {
    if (!files.realPath || !isOnDisk(path)) return path;
    const steps = stepsTo(path);
    for (const folder of folders.filter(isOnDisk)) {
      if (isInside(folder, path)) return path;
      const realFolder = await real(folder);
      // Only the links on the way to the folder are followed, so a link inside it keeps its name.
      for (const step of steps) {
        const realStep = await real(step);
        if (isInside(realFolder, realStep))
          return joinPath(joinPath(folder, relativePath(realFolder, realStep)), relativePath(step, path));
      }
    }
    return path;
  };
}
