// Tells which files a run is made from, and what builds it.
import { pathKey } from '../common/paths';
import { isLive, type Run } from './runs';
import { liveByDefault } from './settings';

/** These files are inputs of a build, although they hold no code. */
const BUILD_INPUT =
  /\.(?:ino|pde|[ch](?:pp)?|cc|cxx|s|inc|mk|cmake|ld|ini)$|\/(?:(?:GNU)?makefile|CMakeLists\.txt|CMakePresets\.json|sketch\.ya?ml|diagram\.json)$/i;

/** Whether a file is of a kind that programs are made from. */
export const mayBeSource = (path: string) => BUILD_INPUT.test(pathKey(path)) || /\.(?:lcd|py)$/i.test(path);

export function followsEdits(run: Run): boolean {
  const given: unknown = run.debugSession?.configuration.live;
  return isLive(run) && (typeof given === 'boolean' ? given : liveByDefault());
}

/** Whether the user builds the firmware, in which case saving a source changes nothing yet. */
export function isUsersBuild({ player }: Run): boolean {
  const { mcu, builtFrom } = player.session.facts;
  return mcu !== undefined && builtFrom === undefined;
}

/** Whether saving this file changes what would run. */
export function isSourceOf(run: Run, path: string): boolean {
  const { sourceFiles = [], builtFrom, test } = run.player.session.facts;
  const key = pathKey(path);
  const read = isUsersBuild(run) ? (test?.files ?? []) : sourceFiles;
  if (read.some((file) => pathKey(file) === key)) return true;
  return builtFrom !== undefined && BUILD_INPUT.test(key) && key.startsWith(`${pathKey(builtFrom)}/`);
}
