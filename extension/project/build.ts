// Builds a source file or a project's folder into a firmware file.
import type { ProgressListener } from '../common/time-slicer';
import { type Files, MIB, readWhole } from '../common/files';
import { InputError } from '../common/input-error';
import { baseName, isUri, joinPath } from '../common/paths';
import { SEE_DOCTOR } from '../protocol-doctor';
import { type ChipSettings } from './boards';
import type { Build } from './build-result';
import { newestBuild } from './builds';
import { cacheFor, pruneCaches } from './cache';
import { compile, NoBoardError } from './compile';
import { type Computer, existing, pathsIn, type Tools } from './computer';
import { buildOwn } from './own-builds/build-own';
import type { Choose } from './own-builds/builder';
import { type BuildPlan, planPlatformio, planSketch } from './plans';
import { sketchInstead } from './platformio-as-sketch';
import { projectOf } from './projects';
import { howToInstall, sentenceOf } from './remedies';
import { readSketch } from './sketch';
import { findToolchains, type Installed } from './toolchains/table';
import { readWokwiToml } from './wokwi-toml';
import type { BuildContext } from './build-context';

const NO_PROJECT =
  'It has no Makefile or CMakeLists.txt, and is no AVR program with a main function. Build it with -gdwarf-4, or name the file to run.';
const NO_TOOLCHAIN = { arduino: 'No Arduino toolchain was found.', platformio: 'PlatformIO was not found.' };

const MAX_BUILD_BYTES = 64 * MIB;

/** Rejects with a `BuildError` when the compiler does. */
export async function buildProgram(
  options: ChipSettings & { program: string },
  computer: Computer,
  files: Files,
  watcher: ProgressListener & { choose?: Choose },
): Promise<Build> {
  const given = computer.absolute(options.program);
  // A mistyped name must not run the sketch beside it.
  if ((await computer.list(given)).length === 0) await (await files.open(options.program)).close();
  const found = await projectOf(given, computer, files);
  const instead = await sketchInstead(found, given, options, computer, files);
  const project = instead?.project ?? found;
  const { tool, folder } = project;
  const sketch = found.tool === 'arduino' ? await readSketch(folder, given, computer, files) : undefined;
  const main = instead?.source ?? (sketch && joinPath(folder, sketch.main));
  const source = main ?? (tool === 'platformio' ? joinPath(folder, 'platformio.ini') : given);
  const tools = isUri(folder) ? 'Only files on a disk can be built.' : computer.tools;
  let obstacle = typeof tools === 'string' ? tools : NO_PROJECT;
  let earlier: string | undefined;
  let failure: Build['failure'];
  const { damage } = await readWokwiToml(folder, files);
  const sentences = (...all: (string | false | undefined)[]) => all.filter(Boolean).join(' ');
  const installed = typeof tools === 'string' ? [] : await findToolchains(tool, computer);
  async function withBuildContext<Result>(tools: Tools, work: (context: BuildContext) => Promise<Result>) {
    const cache = await cacheFor(main ?? folder, computer);
    const isCancelled = () => watcher.isCancelled?.() === true;
    const context = { computer, tools, files, folder, cache, isCancelled };
    const result = await tools.withLock(cache, isCancelled, () => work(context));
    await pruneCaches(cache, computer, tools);
    return result;
  }
  const makePlan = async () =>
    instead?.plan ??
    (sketch ? planSketch(folder, sketch, options, files) : planPlatformio(folder, options, computer, files));
  if (typeof tools !== 'string' && tool === 'other') {
    const result = await buildOwn({ given, folder, computer, files }, (build) =>
      withBuildContext(tools, (context) =>
        build({ ...context, given, chip: options, choose: watcher.choose }),
      ),
    );
    if ('program' in result) return result;
    obstacle = result.obstacle ?? obstacle;
    ({ earlier, failure } = result);
  } else if (typeof tools !== 'string' && installed.length > 0) {
    const plan = await makePlan();
    const result = await withBuildContext(tools, (context) =>
      buildWithAnyToolchain(installed, plan, context),
    );
    if (typeof result !== 'string')
      return {
        ...result,
        source,
        note: sentences(result.note, instead?.note, tool === 'platformio' && damage),
      };
    obstacle = result;
  } else if (typeof tools !== 'string' && tool !== 'other') {
    earlier = await newestBuild(project, source, computer, files);
    // Planning refuses a board that is not simulated, for which no installation would help.
    if (!earlier) await makePlan();
    obstacle = `${NO_TOOLCHAIN[tool]} ${sentenceOf(await howToInstall(tool, computer))}`;
  }
  const program = earlier ?? (await newestBuild(project, source, computer, files));
  const inner = !program && tool === 'other' ? await sketchesIn(given, computer) : [];
  if (inner.length > 0)
    throw new InputError(
      `${baseName(given)} is a folder of sketches. Name one of them, such as ${inner[0]}.`,
    );
  const advice = typeof tools === 'string' ? obstacle : obstacle + SEE_DOCTOR;
  if (!program)
    throw new InputError(sentences(`There is no build of ${baseName(given)} yet.`, damage, advice));
  const note = sentences(`Running the newest build, ${program}.`, damage, obstacle !== NO_PROJECT && advice);
  return { program, source, folder, note, failure };
}

const sketchesIn = async (folder: string, computer: Computer) =>
  existing(
    (await pathsIn(folder, computer)).map((inner) => joinPath(inner, `${baseName(inner)}.ino`)),
    computer,
  );

/** Resolves to why none could, if none has the board. */
async function buildWithAnyToolchain(
  installed: Installed[],
  plan: BuildPlan,
  context: BuildContext,
): Promise<Omit<Build, 'source'> | string> {
  const { folder } = context;
  const obstacles: string[] = [];
  for (const each of installed) {
    try {
      const { program, note, described, copies, warnings } = await compile(each, plan, context);
      const bytes = await readWhole(context.files, program, MAX_BUILD_BYTES);
      const board = { described, isAssumed: plan.onMega !== undefined };
      return { program, folder, note, fresh: { bytes, board, copies, warnings } };
    } catch (error) {
      if (!(error instanceof NoBoardError)) throw error;
      obstacles.push(error.message);
    }
  }
  return obstacles[0];
}
