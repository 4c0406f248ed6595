// Several small programs may share a folder, and a default target may build only some of them.
import { baseName } from '../../common/paths';
import { readCode, stemOf } from '../sketch';
import type { Obstacle, BuildRequest } from './builder';
import { isCompiled } from './dry-run';
import { MAIN } from './lone-file';

/** Why the firmware that `commands` link must not run, if the user has named a program that is no part of it. */
export async function leftOut(
  commands: string,
  { given, files }: BuildRequest,
): Promise<Obstacle | undefined> {
  const name = baseName(given);
  const isUsed = commands.split(/[\s"'/\\]+/).some((word) => word.startsWith(`${stemOf(name)}.`));
  if (isUsed || !isCompiled(given) || !MAIN.test(await readCode(given, files))) return undefined;
  return { obstacle: `The project's default target builds another program than ${name}.`, isForeign: true };
}
