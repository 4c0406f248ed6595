// Finds the firmware that the user's own tools have built.
import { type Files, readText } from '../common/files';
import { baseName, extensionOf, folderOf, joinPath, pathKey } from '../common/paths';
import { type Computer, expand, type Folders, pathsIn } from './computer';
import { environmentsOf } from './platformio';
import { readPlatformioIni } from './platformio-files';
import type { Project } from './projects';
import { stemOf } from './sketch';
import { wokwiBuilds } from './wokwi-toml';

/** One build writes its ELF and its HEX a moment apart, and the ELF is the one with lines. */
const SAME_BUILD_MS = 60_000;
const OUTPUT_FOLDER = /^(?:_?build(?:[-_].*)?|cmake-build-.*|debug|release|default|bin|out|output|dist)$/i;
const TEMPORARY = ['$TMPDIR', '$TEMP', '/tmp'];
const CACHES = [...TEMPORARY, '$LOCALAPPDATA', '$XDG_CACHE_HOME', '$HOME/.cache', '$HOME/Library/Caches'];

/** `source` is a sketch's main file, and otherwise the file that the user named. */
export async function newestBuild(
  { tool, folder }: Project,
  source: string,
  computer: Computer,
  files: Files,
): Promise<string | undefined> {
  const ofWokwi = await wokwiBuilds(folder, files);
  if (tool === 'platformio') return newestOfPlatformio(folder, ofWokwi, computer, files);
  const nearby = await inOutputFolders(folder, computer);
  const above = await foldersTwoDeep(joinPath(folder, '../build'), computer);
  const stem = stemOf(baseName(source));
  const named = (paths: string[], ...starts: string[]) =>
    paths.filter((path) => starts.some((start) => baseName(path).startsWith(start)));
  if (tool === 'arduino') {
    const all = [...nearby, ...above, ...(await inCaches(source, computer, files))];
    return newest([...ofWokwi, ...named(all, `${stem}.ino.`, `${stem}.pde.`)], computer);
  }
  // Several small programs may share a folder.
  const own = (await newest(named(nearby, `${stem}.`), computer)) ?? (await newest(ofWokwi, computer));
  return own ?? (await newest(nearby, computer)) ?? newest(above, computer);
}

async function newestOfPlatformio(folder: string, ofWokwi: string[], computer: Computer, files: Files) {
  const environments = environmentsOf(await readPlatformioIni(folder, files, computer));
  const foreign = environments.filter(({ isSimulated }) => !isSimulated).map(({ name }) => name);
  const all = await foldersTwoDeep(joinPath(folder, '.pio/build'), computer);
  const runnable = (paths: string[]) => paths.filter((path) => !foreign.includes(baseName(folderOf(path))));
  return (
    (await newest(runnable(ofWokwi), computer)) ??
    (await newest(runnable(all), computer)) ??
    newest(all, computer)
  );
}

async function foldersTwoDeep(parent: string, folders: Folders): Promise<string[]> {
  const inside = await pathsIn(parent, folders);
  return [...inside, ...(await Promise.all(inside.map((path) => pathsIn(path, folders)))).flat()];
}

async function inOutputFolders(folder: string, folders: Folders): Promise<string[]> {
  const inside = await pathsIn(folder, folders);
  const outputs = inside.filter((path) => OUTPUT_FOLDER.test(baseName(path)));
  return [...inside, ...(await Promise.all(outputs.map((path) => foldersTwoDeep(path, folders)))).flat()];
}

/** Many sketches have the same name, so a cached build counts only if it is tied to this one's path. */
async function inCaches(sketch: string, computer: Computer, files: Files): Promise<string[]> {
  const folder = folderOf(sketch);
  // arduino-cli hashes the path as it was given, and a drive letter comes in either case.
  const spellings = [folder, folder.replace(/^[a-z]:/i, swapCase)];
  const keys = spellings.flatMap((path) => computer.md5?.(path).toUpperCase() ?? []);
  const keyed = keys.flatMap((key) => [
    ...expand(CACHES, computer.environment).map((root) => joinPath(root, `arduino/sketches/${key}`)),
    ...expand(TEMPORARY, computer.environment).map((root) => joinPath(root, `arduino-sketch-${key}`)),
  ]);
  // Arduino IDE 1.8 names its folders at random.
  const temporary = await Promise.all(
    expand(TEMPORARY, computer.environment).map((root) => pathsIn(root, computer)),
  );
  for (const build of temporary.flat().filter((path) => baseName(path).startsWith('arduino_build_'))) {
    const options = await readText(files, joinPath(build, 'build.options.json')).catch(() => '');
    const location = /"sketchLocation"\s*:\s*"([^"]*)"/.exec(options)?.[1] ?? '';
    if ([sketch, folder].map(pathKey).includes(pathKey(location))) keyed.push(build);
  }
  return (await Promise.all([...new Set(keyed)].map((build) => pathsIn(build, computer)))).flat();
}

const swapCase = (text: string) => (text === text.toLowerCase() ? text.toUpperCase() : text.toLowerCase());

export async function newest(candidates: string[], folders: Folders): Promise<string | undefined> {
  const builds = candidates.filter(
    (path) => ['elf', 'hex'].includes(extensionOf(path)) && !path.includes('with_bootloader'),
  );
  const dated = await Promise.all(
    builds.map(async (path) => ({
      path,
      ms: ((await folders.modifiedMs(path)) ?? NaN) + (extensionOf(path) === 'elf' ? SAME_BUILD_MS : 0),
    })),
  );
  return dated
    .filter(({ ms }) => !Number.isNaN(ms))
    .sort((a, b) => b.ms - a.ms)
    .at(0)?.path;
}
