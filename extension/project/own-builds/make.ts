// Builds a Makefile's default target in the place where the Makefile puts it.
import { readText } from '../../common/files';
import { baseName, folderOf, joinPath, pathKey, relativePath } from '../../common/paths';
import { keepNotes, notesIn } from '../build-notes';
import { newest, newestBuild } from '../builds';
import { existing, pathsIn } from '../computer';
import { runInDryRun } from '../makefile';
import { sourcesBelow, stemOf } from '../sketch';
import { findBuildProgram } from '../toolchains/build-programs';
import { isOwnFile, readWarnings, updateWarnings } from '../warnings';
import { type BuildAttempt, CROSS_COMPILER, NO_COMPILER, type Obstacle, type BuildRequest } from './builder';
import { askAboutProgramming, askIfRefused, wouldProgram } from './consent';
import { type DryRun, isCompiled, readDryRun } from './dry-run';
import { leftOut } from './left-out';
import { programmerIn } from './programmers';
import { programmingTargetIn, withoutTrace } from './programming-targets';
import { prepareWrappers, refusedIn } from './wrappers';

export async function buildWithMake(
  makefile: string,
  request: BuildRequest,
): Promise<BuildAttempt | Obstacle> {
  const { computer, tools, folder, cache, isCancelled } = request;
  const file = await findBuildProgram('make', computer);
  if (!file) return { obstacle: 'The program make was not found.', missing: 'make' };
  const wrappers = await prepareWrappers(request);
  if (!wrappers) return NO_COMPILER;
  // Without our shell to check each command, even the dry run might program a device.
  if (wrappers.checkedShell.length === 0) {
    const early = programmerIn(runInDryRun(await readText(request.files, makefile)));
    if (early && !(await askAboutProgramming(early, request.choose))) return wouldProgram(early);
  }
  const top = folderOf(makefile);
  const store = joinPath(cache, 'make');
  const notes = await notesIn(store, request);
  const make = (args: string[], options?: { mayProgram: boolean; addsFlags: boolean }) =>
    tools.run({ file, args, environment: wrappers.environment(options) }, top, isCancelled);
  // A dry run still runs $(shell), lines with + or $(MAKE), and the recipes of included makefiles.
  const dryRun = async (args: string[]) => {
    const { ok, output: traced } = await make([
      '-n',
      '-k',
      '-w',
      '--debug=b',
      ...wrappers.checkedShell,
      ...args,
    ]);
    const output = withoutTrace(traced);
    const programmer = programmerOf(output) ?? programmingTargetIn(traced);
    return { ok, output, programmer, ...readDryRun(output, top) };
  };

  const own = await ownSources(request);
  // Unlike -B, this does not run a rule that would write over a file that the user has edited.
  const asChanged = (paths: string[]) =>
    paths.filter(isCompiled).flatMap((path) => ['-W', relativePath(top, path), '-W', path]);
  const whole = await dryRun(asChanged([...own, request.given]));
  const isForFirmware = CROSS_COMPILER.test(whole.output) || whole.programmer !== undefined;
  // A sub-make is not told that the sources have changed, so it may keep silent about them.
  const showsAll = whole.ok && !/make\S*\[\d+\]/.test(whole.output);
  if (!isForFirmware && showsAll)
    return {
      obstacle: `The default target of ${makefile} compiles nothing for an AVR or an STM32.`,
      isForeign: true,
    };
  const other = showsAll && whole.linked.length > 0 && (await leftOut(whole.output, request));
  if (other) return other;

  const mustRecompile = await isOutOfStep(
    notes,
    [makefile, ...own.filter((path) => !isCompiled(path))],
    request,
  );
  const changed = mustRecompile ? asChanged([...own, request.given]) : [];
  let goals: string[] = [];
  let planned = mustRecompile ? whole : await dryRun([]);
  let mayProgram = false;
  const programmer = whole.programmer ?? planned.programmer;
  if (programmer) {
    const target = request.choose && linkedFor(whole, request.given).at(0)?.target;
    const withLock = target ? await dryRun([...changed, '--', target]) : undefined;
    const safeTarget = withLock?.ok && !withLock.programmer ? target : undefined;
    const answer =
      safeTarget && notes.goal === safeTarget
        ? 'safe'
        : await askAboutProgramming(programmer, request.choose, safeTarget);
    if (!answer) return wouldProgram(programmer);
    mayProgram = answer === 'program';
    if (!mayProgram && safeTarget && withLock) [goals, planned] = [[safeTarget], withLock];
  }

  // A dry run that failed has not shown every command, so each is checked as it comes.
  const args = [...changed, ...(planned.ok || mayProgram ? [] : wrappers.checkedShell), '--', ...goals];
  let first = await make(args, { mayProgram, addsFlags: true });
  // A Makefile that looks for other tools beside the compiler does not find them beside its wrapper.
  if (!first.ok && first.output.includes(cache) && !refusedIn(first.output))
    first = await make(args, { mayProgram, addsFlags: false });
  const again = () => make([...changed, '--', ...goals], { mayProgram: true, addsFlags: true });
  const result = await askIfRefused(first, again, request.choose);
  if ('obstacle' in result) return result;

  const known = new Set([...own, ...whole.units].map(pathKey));
  const locate = (path: string) =>
    whole.folders.map((each) => joinPath(each, path)).find((each) => known.has(pathKey(each))) ??
    joinPath(top, path);
  const compiled = new Set(planned.units.map(pathKey));
  const warnings = await updateWarnings(
    joinPath(cache, 'make-warnings'),
    readWarnings(result.output, locate),
    (unit) => compiled.has(pathKey(unit)),
    request,
  );
  const program = result.ok ? await resultOf(whole, request) : undefined;
  if (program)
    await keepNotes(store, { program, ms: await computer.modifiedMs(program), goal: goals.at(0) }, request);
  if (result.ok && !program) return { obstacle: `The default target of ${makefile} left no firmware file.` };
  const described = `${baseName(program ?? folder)} with ${['make', ...goals].join(' ')}`;
  return { described, program, output: result.output, locate, warnings };
}

/** Each folder is listed by itself, so that a large library cannot use up the limit on the number of files. */
async function ownSources({ folder, computer }: BuildRequest): Promise<string[]> {
  const inner = (await computer.list(folder)).filter((name) => !name.startsWith('.'));
  const lists = await Promise.all(['.', ...inner].map((name) => sourcesBelow(folder, name, computer)));
  return [...new Set(lists.flat().map((name) => joinPath(folder, name)))].filter((path) =>
    isOwnFile(path, folder),
  );
}

const programmerOf = (output: string) =>
  programmerIn(refusedIn(output) ?? '') ?? programmerIn(output.replace(/^\S*make\S*: .*/gm, ''));

/** Objects from another's build lack our lines and warnings, and many Makefiles do not know their headers. */
async function isOutOfStep(
  notes: Partial<Record<string, unknown>>,
  inputs: string[],
  { computer }: BuildRequest,
) {
  const { program, ms } = notes;
  if (typeof program !== 'string' || typeof ms !== 'number') return true;
  const [builtMs, ...savedMs] = await Promise.all(
    [program, ...inputs].map((path) => computer.modifiedMs(path)),
  );
  return builtMs !== ms || savedMs.some((each = 0) => each > ms);
}

/** Several small programs may share a Makefile, so the one with the source's own name comes first. */
function linkedFor({ linked }: DryRun, given: string) {
  const own = linked.filter(({ path }) => stemOf(baseName(path)) === stemOf(baseName(given)));
  return own.length > 0 ? own : [...linked].reverse();
}

async function resultOf(run: DryRun, { given, folder, computer, files }: BuildRequest) {
  const paths = linkedFor(run, given).map(({ path }) => path);
  const inFolders = await Promise.all(run.folders.map((each) => pathsIn(each, computer)));
  return (
    (await existing(paths, computer)).at(0) ??
    (await newestBuild({ tool: 'other', folder }, given, computer, files)) ??
    newest(inFolders.flat(), computer)
  );
}
