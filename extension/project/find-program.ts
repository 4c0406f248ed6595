// Finds an installed program, by the rules of the system that has to start it.
import { baseName, joinPath } from '../common/paths';
import { type Computer, expand, pathsIn } from './computer';

/** Windows can start files with these endings. The others of PATHEXT, such as `.js`, open in another program. */
const WINDOWS_ENDINGS = ['.com', '.exe', '.bat', '.cmd'];

/** Windows ignores the case of a variable's name, and usually writes `Path`. */
function variable(name: string, { environment, platform }: Computer): string | undefined {
  const spelled = Object.keys(environment).find((key) => platform === 'win32' && key.toUpperCase() === name);
  return environment[spelled ?? name];
}

/** A relative entry is left out, since it would let a project bring a compiler of its own. */
function foldersOnPath(computer: Computer): string[] {
  const path = variable('PATH', computer) ?? '';
  if (computer.platform !== 'win32') return path.split(':').filter((folder) => folder.startsWith('/'));
  // A folder with a semicolon in its name is written in quotes.
  return (path.match(/(?:"[^"]*"|[^;])+/g) ?? [])
    .map((folder) => folder.replaceAll('"', '').trim())
    .filter((folder) => /^(?:[a-z]:[\\/]|[\\/]{2})/i.test(folder));
}

function endings(computer: Computer): string[] {
  if (computer.platform !== 'win32') return [''];
  const listed = (variable('PATHEXT', computer) ?? '').toLowerCase().split(';');
  const startable = listed.filter((ending) => WINDOWS_ENDINGS.includes(ending));
  return startable.length > 0 ? startable : WINDOWS_ENDINGS;
}

/** The folders that a place with a `*` stands for, the highest version first. */
async function matching(place: string, computer: Computer): Promise<string[]> {
  const [, parent = '', start = '', rest = ''] = /^([^*]*)[\\/]([^\\/*]*)\*[\\/]?(.*)/.exec(place) ?? [];
  if (!parent) return [place];
  const folders = (await pathsIn(parent, computer))
    .filter((path) => baseName(path).startsWith(start))
    .sort((one, other) => other.localeCompare(one, 'en', { numeric: true }));
  return (await Promise.all(folders.map((folder) => matching(joinPath(folder, rest), computer)))).flat();
}

/**
 * The file of a program, named without `.exe`: the first on PATH, or else the first in these places.
 * A place may start with a variable, as in `$HOME/bin`, and a `*` may end the name of any of its folders.
 */
export async function findProgram(
  name: string,
  computer: Computer,
  places: readonly string[] = [],
): Promise<string | undefined> {
  const elsewhere = await Promise.all(
    expand(places, computer.environment).map((place) => matching(place, computer)),
  );
  const candidates = [...foldersOnPath(computer), ...elsewhere.flat()].flatMap((folder) =>
    endings(computer).map((ending) => joinPath(folder, name + ending)),
  );
  const verdicts = await Promise.all(candidates.map((file) => computer.isRunnable(file)));
  return candidates.find((_, index) => verdicts[index]);
}
