// Chooses the folders in which builds are cached, and removes old ones.
import { InputError } from '../common/input-error';
import { baseName, folderOf, joinPath } from '../common/paths';
import { type Computer, existing, expand, pathsIn, type Tools } from './computer';

const KEPT_MS = 30 * 24 * 3600 * 1000;
const OUR_NAME = /^\w+-[\da-f]{12}$/;

export async function cacheFor(path: string, computer: Computer): Promise<string> {
  const { environment } = computer;
  const root = [
    ...expand(['$XDG_CACHE_HOME', '$LOCALAPPDATA'], environment),
    ...(await existing(expand(['$HOME/Library/Caches'], environment), computer)),
    ...expand(['$HOME/.cache'], environment),
  ].at(0);
  if (!root) throw new InputError('There is no folder for builds. Set HOME or XDG_CACHE_HOME.');
  const name = `${baseName(path).replace(/\W/g, '_')}-${computer.md5?.(path).slice(0, 12) ?? ''}`;
  return joinPath(computer.absolute(root), `lcdsim/${name}`);
}

/** Removes the caches that were last used a month before this one. Taking a folder's lock renews its date. */
export async function pruneCaches(justUsed: string, computer: Computer, tools: Tools): Promise<void> {
  const oldestMs = ((await computer.modifiedMs(justUsed)) ?? 0) - KEPT_MS;
  for (const cache of await pathsIn(folderOf(justUsed), computer)) {
    if (OUR_NAME.test(baseName(cache)) && ((await computer.modifiedMs(cache)) ?? Infinity) < oldestMs)
      await tools.discard(cache);
  }
}
