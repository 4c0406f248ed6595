// Finding the files that say which processor and clock a program is built for.
import { type Files, readText } from '../common/files';
import { baseName, folderOf, joinPath } from '../common/paths';
import { agreed, agreedChip, type ChipSettings, clockNamed, fqbnBoard, mcuNamed } from './boards';
import { includesOf, readMakefile } from './makefile';
import { readPlatformio } from './platformio';
import { type IniFolders, readPlatformioIni } from './platformio-files';
import { parseSketchYaml } from './sketch-yaml';
import { foldersAround } from './source-files';

export interface BuildSettings extends ChipSettings {
  path: string;
}

/** A file in one of these folders belongs to the project above the folder. */
const INNER_FOLDER =
  /^(?:\.pio|\.pioenvs|_?build(?:[-_].*)?|debug|release|default|bin|obj|out|output|dist|src)$/i;
const PLATFORMIO_BUILD = /[\\/](?:\.pio[\\/]build|\.pioenvs)[\\/]([^\\/]+)[\\/][^\\/]+$/;
const MAX_INCLUDES = 12;

/** Lists the settings with the most reliable first. */
export async function findBuildSettings(
  program: string,
  sources: string[],
  files: Files,
  lister?: IniFolders,
): Promise<BuildSettings[]> {
  const read = (path: string) => readText(files, path).catch(() => '');
  const stem = baseName(program).replace(/\..*/, '');
  const environment = PLATFORMIO_BUILD.exec(`/${program}`)?.[1];
  const makefile = async (text: string, folder: string) => {
    if (!text.includes(stem) && baseName(folder) !== stem) return {};
    const included = includesOf(text)
      .slice(0, MAX_INCLUDES)
      .map((name) => read(joinPath(folder, name)));
    return readMakefile([...(await Promise.all(included)), text].join('\n'));
  };
  const sketchYaml = (text: string) => {
    try {
      return chipInSketchYaml(text, baseName(folderOf(program)));
    } catch {
      // A damaged file does not stop a finished build from running.
      return {};
    }
  };
  const readers: [string, (text: string, folder: string) => ChipSettings | Promise<ChipSettings>][] = [
    ['build.options.json', (text) => fqbnBoard(/"fqbn"\s*:\s*"([^"]*)"/.exec(text)?.[1] ?? '')],
    ['compile_commands.json', readMakefile],
    [
      'platformio.ini',
      async (_, folder) => readPlatformio(await readPlatformioIni(folder, files, lister), environment),
    ],
    // The Arduino tools name the folder of an exported build after its board, which may not be the default one.
    ['sketch.yaml', sketchYaml],
    ['sketch.yml', sketchYaml],
    [`${stem}.cproj`, readAtmelStudio],
    [`${stem}.cppproj`, readAtmelStudio],
    ['Makefile', makefile],
    ['makefile', makefile],
  ];
  const folders = new Set([program, ...sources.map((folder) => joinPath(folder, stem))].flatMap(ownFolders));
  const found = [...folders].flatMap((folder) =>
    readers.map(async ([name, reader]) => {
      const path = joinPath(folder, name);
      const text = await read(path);
      const { mcu, clockHz } = text ? await reader(text, folder) : ({} as ChipSettings);
      return (mcu ?? clockHz) ? [{ path, mcu, clockHz }] : [];
    }),
  );
  return (await Promise.all(found)).flat();
}

/** The file's folder, and those above it as far as the project's own. */
function ownFolders(file: string): string[] {
  const folders = foldersAround(file);
  const isInner = (folder: string) =>
    INNER_FOLDER.test(baseName(folder)) || /^build$/i.test(baseName(folderOf(folder)));
  const top = folders.findIndex((folder) => !isInner(folder));
  return top < 0 ? folders : folders.slice(0, top + 1);
}

function chipInSketchYaml(text: string, buildFolder: string): ChipSettings {
  const { usual, all } = parseSketchYaml(text, 'sketch.yaml');
  const isExported = /^[\w-]+\.\w+\.\w+$/.test(buildFolder);
  const exported = all.filter((fqbn) => fqbn.split(':').slice(0, 3).join('.') === buildFolder);
  return agreedChip((isExported ? exported : usual ? [usual] : all).map(fqbnBoard));
}

function readAtmelStudio(text: string): ChipSettings {
  return {
    mcu: mcuNamed(/<avrdevice>([^<]*)</i.exec(text)?.[1]),
    clockHz: agreed(Array.from(text.matchAll(/<Value>F_CPU=([^<]*)</g), ([, value]) => clockNamed(value))),
  };
}
