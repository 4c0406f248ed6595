// Building a project that is neither a sketch nor PlatformIO's.
import { readText, readWhole, MIB } from '../../common/files';
import { describeError, InputError } from '../../common/input-error';
import { spellingThrough } from '../../common/links';
import { baseName, folderOf, joinPath } from '../../common/paths';
import type { Build } from '../build-result';
import { BuildError, type CompilerMessage, readErrors } from '../build-error';
import { keepNotes, notesIn } from '../build-notes';
import { newestBuild } from '../builds';
import { existing, pathsIn } from '../computer';
import { mayLackSomething } from '../libraries';
import { howToInstall, sentenceOf } from '../remedies';
import type { BuildAttempt, Obstacle, BuildRequest } from './builder';
import { buildWithCmake } from './cmake';
import { buildLoneFile } from './lone-file';
import { buildWithMake } from './make';

const MAKEFILE = /^(?:GNUmakefile|[Mm]akefile)$/;
/** Eclipse, CubeIDE and Atmel Studio write their makefile into the folder of a configuration. */
const MAKEFILE_FOLDERS = ['.', 'Debug', 'Release', 'default'];
const MAX_BUILD_BYTES = 64 * MIB;
const LAST_LINES = 12;

/** `earlier` is a copy of a build that the failed attempt has removed. */
export type NotBuilt = { obstacle?: string; earlier?: string; failure?: CompilerMessage };

/** Rejects with a `BuildError`, unless the project has never built here and has an earlier build to run. */
export async function buildOwn(
  { given, folder, computer, files }: Pick<BuildRequest, 'given' | 'folder' | 'computer' | 'files'>,
  withBuildContext: (
    build: (request: BuildRequest) => Promise<Build | NotBuilt>,
  ) => Promise<Build | NotBuilt>,
): Promise<Build | NotBuilt> {
  const earlier = await newestBuild({ tool: 'other', folder }, given, computer, files);
  const attempt = withBuildContext((request) => build(request, earlier));
  // An earlier build can be run on a computer whose cache cannot be written.
  return attempt.catch((error: unknown) => {
    if (!earlier || !(error instanceof InputError) || !error.message.includes('XDG_CACHE_HOME')) throw error;
    return { obstacle: error.message };
  });
}

async function build(request: BuildRequest, earlier?: string): Promise<Build | NotBuilt> {
  const { given, folder, cache, computer, tools, files } = request;
  const store = joinPath(cache, 'outcome');
  const { hasBuilt } = await notesIn(store, request);
  // A linker that fails removes its output, which may be the only build that there is.
  const copies = joinPath(cache, 'earlier');
  const saved =
    earlier && !hasBuilt && (await readWhole(files, earlier, MAX_BUILD_BYTES).catch(() => undefined));
  if (saved) await tools.fill(copies, new Map([[baseName(earlier), saved]]));

  let attempt = await buildProject(request);
  const whyAlone = attempt && 'obstacle' in attempt ? ` ${attempt.obstacle}` : '';
  if (!earlier && (!attempt || ('obstacle' in attempt && attempt.isForeign))) {
    const near = given === folder || !attempt ? folder : folderOf(given);
    attempt = (await buildLoneFile({ ...request, folder: near })) ?? attempt;
  }
  if (!attempt) return {};
  if ('obstacle' in attempt) {
    const { obstacle, missing } = attempt;
    return {
      obstacle: missing ? `${obstacle} ${sentenceOf(await howToInstall(missing, computer))}` : obstacle,
    };
  }

  const { described, program, output, locate, warnings, origins } = attempt;
  if (program) {
    await keepNotes(store, { hasBuilt: true }, request);
    const bytes = await readWhole(files, program, MAX_BUILD_BYTES);
    const fresh = { bytes, copies: [], warnings, origins };
    return { program, source: given, folder, note: `Built ${described}.${whyAlone}`, fresh };
  }
  const spell = spellingThrough([folder], files);
  const found = await Promise.all(
    readErrors(output, '').map(async ({ place, message }) => ({
      message,
      place: place && { ...place, file: await spell(locate(place.file)) },
    })),
  );
  const lastWords = output.trim().split(/\r?\n/).slice(-LAST_LINES).join('\n');
  const placed = [...found, ...(attempt.errors ?? [])];
  const errors = placed.length > 0 ? placed : [{ message: lastWords, place: undefined }];
  const left = hasBuilt ? [] : await existing([earlier, ...(await pathsIn(copies, computer))], computer);
  if (left.length === 0)
    throw new BuildError(`Could not build ${described}.${whyAlone}`, errors, mayLackSomething(found));
  const reason = describeError(new InputError(errors[0].message, errors[0].place));
  return {
    obstacle: `It is an earlier build, since building ${described} failed:\n${reason}`,
    earlier: left[0],
    failure: errors[0],
  };
}

async function buildProject(request: BuildRequest): Promise<BuildAttempt | Obstacle | undefined> {
  const { folder, computer, files } = request;
  const makefiles: string[] = [];
  for (const inner of MAKEFILE_FOLDERS)
    for (const path of await pathsIn(joinPath(folder, inner), computer))
      if (MAKEFILE.test(baseName(path)) && !(await readText(files, path)).startsWith('# CMAKE generated'))
        makefiles.push(path);
  const builders = [
    ...((await computer.list(folder)).includes('CMakeLists.txt') ? [() => buildWithCmake(request)] : []),
    ...makefiles.slice(0, 1).map((path) => () => buildWithMake(path, request)),
  ];
  // A Makefile beside CMakeLists.txt may do where CMake is missing, or only builds tests for the computer.
  let first: Obstacle | undefined;
  for (const build of builders) {
    const attempt = await build();
    if (!('obstacle' in attempt)) return attempt;
    if (!first || first.isForeign) first = attempt;
  }
  return first;
}
