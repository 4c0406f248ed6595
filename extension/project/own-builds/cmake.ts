// Building a CMake project in a folder of our own.
import { readText } from '../../common/files';
import { baseName, extensionOf, joinPath } from '../../common/paths';
import { placeOf } from '../build-error';
import { keepNotes, notesIn } from '../build-notes';
import { existing, pathsIn } from '../computer';
import { stemOf } from '../sketch';
import { findBuildProgram, LINES, RANGE_WARNING } from '../toolchains/build-programs';
import { readWarnings, updateWarnings, watchObjects } from '../warnings';
import { type BuildAttempt, CROSS_COMPILER, NO_COMPILER, type Obstacle, type BuildRequest } from './builder';
import { askAboutProgramming, askIfRefused, wouldProgram } from './consent';
import { readDryRun } from './dry-run';
import { leftOut } from './left-out';
import { programmerIn } from './programmers';
import { prepareWrappers, refusedIn } from './wrappers';

/** CMake reads this after `project()`, so the flags are added to the project's own. */
const ADDED_FLAGS = `add_compile_options(${LINES} "$<$<COMPILE_LANGUAGE:C,CXX>:${RANGE_WARNING.join(';')}>")
add_link_options(${LINES})
`;

const CMAKE_ERROR = /^CMake Error at (.+):(\d+) \(\w+\):\r?\n((?:(?: .*)?\r?\n)+)/gm;

export async function buildWithCmake(request: BuildRequest): Promise<BuildAttempt | Obstacle> {
  const { computer, tools, folder, cache, isCancelled } = request;
  const [file, ninja, make] = await Promise.all(
    (['cmake', 'ninja', 'make'] as const).map((name) => findBuildProgram(name, computer)),
  );
  const runner = ninja ?? make;
  if (!file) return { obstacle: 'CMake was not found.', missing: 'cmake' };
  if (!runner)
    return { obstacle: 'CMake needs Ninja, and neither that nor make was found.', missing: 'ninja' };
  const wrappers = await prepareWrappers(request);
  if (!wrappers) return NO_COMPILER;
  const [output, added, store] = ['cmake', 'cmake-flags', 'cmake-notes'].map((name) => joinPath(cache, name));
  const cmake = (args: string[], mayProgram = false) =>
    tools.run({ file, args, environment: wrappers.environment({ mayProgram }) }, folder, isCancelled);
  const settings = await settingsOf(request);
  const described = `${baseName(folder)} with CMake${settings.described}`;
  const locate = (path: string) => joinPath(output, path);
  const configure = [
    ...settings.args,
    ...['-S', folder, '-B', output, '-G', ninja ? 'Ninja' : 'Unix Makefiles', '-Wno-dev'],
    `-DCMAKE_MAKE_PROGRAM=${runner}`,
    `-DCMAKE_PROJECT_INCLUDE=${joinPath(added, 'flags.cmake').replaceAll('\\', '/')}`,
    '-DCMAKE_EXPORT_COMPILE_COMMANDS=ON',
  ];
  await tools.fill(added, new Map([['flags.cmake', new TextEncoder().encode(ADDED_FLAGS)]]));
  // CMake keeps its first compiler and generator for good, so other settings need an empty folder.
  if ((await notesIn(store, request)).configured !== configure.join('\n')) await tools.discard(output);
  const configured = await cmake(configure);
  await keepNotes(store, configured.ok ? { configured: configure.join('\n') } : {}, request);
  if (!configured.ok) {
    const errors = Array.from(configured.output.matchAll(CMAKE_ERROR), ([, name, line, text]) => ({
      place: placeOf(folder, name, line),
      message: text.trim().replace(/\s+/g, ' '),
    }));
    return { described, output: configured.output, locate, errors, warnings: [] };
  }

  const listing = ninja ? ['-t', 'commands'] : ['-n', '-i', ...wrappers.checkedShell];
  const listed = (await cmake(['--build', output, '--', ...listing])).output;
  const commands = ninja ? listed : await recipesOfTargets(listed, output, request);
  if (!CROSS_COMPILER.test(commands))
    return { obstacle: 'CMakeLists.txt compiles nothing for an AVR or an STM32.', isForeign: true };
  const other = await leftOut(commands, request);
  if (other) return other;
  const programmer = programmerIn([commands, refusedIn(listed)].join('\n'));
  if (programmer && !(await askAboutProgramming(programmer, request.choose))) return wouldProgram(programmer);

  const compiledSince = await watchObjects(output, computer);
  const build = (mayProgram: boolean) => cmake(['--build', output], mayProgram);
  const result = await askIfRefused(await build(programmer !== undefined), () => build(true), request.choose);
  if ('obstacle' in result) return result;
  const warnings = await updateWarnings(
    joinPath(cache, 'cmake-warnings'),
    readWarnings(result.output, locate),
    await compiledSince(),
    request,
  );
  if (!result.ok) return { described, output: result.output, locate, warnings };
  const linked = readDryRun(commands, output).linked;
  const built = await existing(
    linked.map(({ path }) => path),
    computer,
  );
  const stem = stemOf(baseName(request.given));
  const program = built.find((path) => stemOf(baseName(path)) === stem) ?? built.at(0);
  if (!program) return { obstacle: 'The default target of CMakeLists.txt left no firmware file.' };
  return { described, program, output: result.output, locate, warnings };
}

/** A dry run of CMake's makefiles stops short of a link whose library is not built yet, so their text is read. */
async function recipesOfTargets(dryRun: string, output: string, { files }: BuildRequest): Promise<string> {
  const read = (names: Iterable<string>) =>
    Promise.all(Array.from(names, (name) => readText(files, joinPath(output, name)).catch(() => '')));
  const makefiles = new Set(Array.from(dryRun.matchAll(/-f +"?([^"\n]*?build\.make)/g), ([, name]) => name));
  const recipes = (await read(makefiles)).flatMap((text) => text.match(/^\t.*/gm) ?? []).join('\n');
  // Each link command is in a file of its own, and runs in the folder that holds its CMakeFiles.
  const scripts = Array.from(makefiles, (name) => name.replace(/build\.make$/, 'link.txt'));
  const links = (await read(scripts)).map(
    (text, index) => `cd "${scripts[index].replace(/CMakeFiles.*/, '')}." && ${text}`,
  );
  return [recipes.replaceAll('$(CMAKE_COMMAND)', 'cmake'), ...links].join('\n');
}

/** Chooses the project's preset, or else a toolchain file that the project has but does not load itself. */
async function settingsOf({ folder, computer, files }: BuildRequest) {
  const read = (path: string) => readText(files, joinPath(folder, path)).catch(() => '');
  const presets = presetsIn(await read('CMakePresets.json'));
  const preset = presets.find((name) => /debug/i.test(name)) ?? presets.at(0);
  if (preset) return { args: [`--preset=${preset}`], described: ` and its preset ${preset}` };
  const lists = await read('CMakeLists.txt');
  if (!/set\s*\(\s*CMAKE_(?:TOOLCHAIN_FILE|C_COMPILER)\s/i.test(lists)) {
    const near = await Promise.all(['.', 'cmake'].map((name) => pathsIn(joinPath(folder, name), computer)));
    for (const path of near.flat().filter((each) => extensionOf(each) === 'cmake')) {
      const text = await read(path);
      if (/CMAKE_SYSTEM_NAME/.test(text) && /avr|arm-none-eabi/i.test(text))
        return { args: [`-DCMAKE_TOOLCHAIN_FILE=${path}`], described: ` and ${baseName(path)}` };
    }
  }
  return { args: [], described: '' };
}

function presetsIn(text: string): string[] {
  try {
    const { configurePresets } = JSON.parse(text) as { configurePresets: Record<string, unknown>[] };
    return configurePresets.flatMap(({ name, hidden }) => (typeof name === 'string' && !hidden ? name : []));
  } catch {
    return [];
  }
}
