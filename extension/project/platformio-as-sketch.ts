// Building a PlatformIO project where only the Arduino tools are installed.
import type { Files } from '../common/files';
import { baseName, isUri, joinPath, relativePath } from '../common/paths';
import { BOARDS, type ChipSettings } from './boards';
import { newestBuild } from './builds';
import type { Computer } from './computer';
import { type BuildPlan, planSketch } from './plans';
import { environmentsOf, type PlatformioEnvironment, projectOption, sourceFolderOf } from './platformio';
import { readPlatformioIni } from './platformio-files';
import { codeBelow, usedLibraries } from './platformio-libraries';
import { isSketchFile, type Project } from './projects';
import { readSketch, type Sketch, stemOf } from './sketch';
import type { NamedBoard } from './sketch-board';
import { findToolchains } from './toolchains/table';

export interface SketchInstead {
  project: Project;
  /** The file that stands for the project. */
  source: string;
  plan: BuildPlan;
  /** Says what differs from a build by PlatformIO. */
  note: string;
}

const COMPILED = /\.(c|cc|cpp|cxx|S)$/;
/** A macro whose value needs no quotes, which the two toolchains would read differently. */
const PLAIN_MACRO = /(?<=^|\s)-D[ \t]*(\w+(?:=[\w.+-]+)?)(?=\s|$)/g;
const NOTE =
  'PlatformIO was not found, so the flags and libraries of platformio.ini were not used, except for plain -D macros and libraries that are already in the project.';

/** Gives undefined unless only the Arduino tools can build this project. `given` is what the user named. */
export async function sketchInstead(
  project: Project,
  given: string,
  chip: ChipSettings,
  computer: Computer,
  files: Files,
): Promise<SketchInstead | undefined> {
  if (project.tool !== 'platformio' || isUri(project.folder) || typeof computer.tools === 'string')
    return undefined;
  const has = async (tool: Project['tool']) => (await findToolchains(tool, computer)).length > 0;
  if ((await has('platformio')) || !(await has('arduino'))) return undefined;
  const ini = joinPath(project.folder, 'platformio.ini');
  const text = await readPlatformioIni(project.folder, files, computer);
  const chosen = chooseEnvironment(environmentsOf(text));
  if (!chosen || (await newestBuild(project, ini, computer, files))) return undefined;
  const { name, option } = chosen.environment;
  const inProject = (path: string) => joinPath(project.folder, path);
  const sources = inProject(sourceFolderOf(text));
  const headers = inProject(projectOption(text, 'include_dir') ?? 'include');
  const isSketch = (await computer.list(sources)).some(isSketchFile);
  // Without the filter, files would be linked that do not belong together.
  if (!isSketch && (option('build_src_filter') ?? option('src_filter'))) return undefined;

  const sketch = isSketch ? await readSketch(sources, given, computer, files) : undefined;
  const inSources = await codeBelow(
    sources,
    computer,
    files,
    sources === project.folder ? /^(?:lib|test|examples)\// : undefined,
  );
  if (inSources.size === 0) return undefined;
  const code = new Map([...inSources, ...(await codeBelow(headers, computer, files))]);
  const stores = [projectOption(text, 'lib_dir') ?? 'lib', `.pio/libdeps/${name}`].map(inProject);
  const libraries = await usedLibraries(code, stores, computer, files);
  const includes = [sources, headers, ...libraries.flatMap((library) => library.includes)];

  // The Arduino tools compile only what is in a sketch. A line that includes each file leaves its lines where they are.
  const units = [
    ...(sketch ? [] : [{ from: sources, paths: [...inSources.keys()] }]),
    ...libraries.map((library) => ({ from: library.includes[0], paths: [...library.code.keys()] })),
  ].flatMap(({ from, paths }) =>
    paths.filter((path) => COMPILED.test(path)).map((path) => ({ path, name: relativePath(from, path) })),
  );
  const generated = new Map(
    units.map(({ path, name }, index) => {
      // A short name is safest in an #include, unless an earlier folder has that name too.
      const first = includes
        .map((folder) => joinPath(folder, name))
        .find((each) => code.has(each) || units.some((unit) => unit.path === each));
      const ending = /\.[cS]$/.exec(path)?.[0] ?? '.cpp';
      return [`platformio-${index}${ending}`, `#include <${first === path ? name : path}>\n`];
    }),
  );
  const main = `${stemOf(baseName(project.folder)).replace(/\W/g, '_') || 'project'}.ino`;
  if (!sketch) generated.set(main, '');
  const whole: Sketch = {
    ...(sketch ?? { main, code: new Map(), isRegular: false }),
    generated,
    around: [...code.values()],
  };
  const folder = sketch ? sources : project.folder;
  const plan = await planSketch(folder, whole, chip, files, chosen.board);
  const macros = Array.from((option('build_flags') ?? '').matchAll(PLAIN_MACRO), ([, macro]) => `-D${macro}`);
  const flags = [...macros, ...includes.map((path) => `-I${path}`)];
  return {
    project: { tool: 'arduino', folder },
    source: sketch ? joinPath(folder, sketch.main) : ini,
    plan: { ...plan, arduino: { ...plan.arduino, flags } },
    note: NOTE,
  };
}

/** The first environment that is simulated, if the Arduino tools have its board. With none, any Arduino program will do. */
function chooseEnvironment(
  environments: PlatformioEnvironment[],
): { environment: PlatformioEnvironment; board: NamedBoard } | undefined {
  const simulated = environments.find(({ isSimulated }) => isSimulated);
  const environment =
    simulated ?? environments.find(({ option }) => option('framework')?.includes('arduino'));
  const fqbn = simulated
    ? BOARDS.find(({ mcu, clockHz }) => mcu === simulated.mcu && clockHz === simulated.clockHz)?.fqbn
    : environment?.option('board');
  return environment && fqbn ? { environment, board: { fqbn, by: 'platformio.ini' } } : undefined;
}
