// Source code is built, and its build is opened as firmware.
import { fileOfBytes, type Files } from '../common/files';
import { describeError, InputError } from '../common/input-error';
import { withRealPaths } from '../common/links';
import { baseName, folderOf, isInside, pathKey } from '../common/paths';
import type { Setup } from '../common/setup';
import { buildProgram } from '../project/build';
import { BuildError } from '../project/build-error';
import type { Build } from '../project/build-result';
import { staleness } from '../project/stale';
import type { Output } from '../session/output';
import type { Session } from '../session/session';
import { openFirmware } from './firmware/open';
import type { Loader } from '../setup/loader';
import type { RunRequest } from '../setup/request';

const MAX_WARNINGS_SAID = 20;

export async function openSource(
  request: RunRequest,
  files: Files,
  output: Output,
  loader: Loader,
): Promise<Session> {
  const { computer, builds } = loader;
  if (!computer)
    throw new InputError(`${baseName(request.program)} is source code. Build it, and run the .elf file.`);
  const given = computer.absolute(request.program);
  const { mcu, clockHz } = request.chip;
  const key = JSON.stringify([pathKey(given), mcu, clockHz]);
  const building =
    builds?.get(key) ?? buildProgram({ program: request.program, mcu, clockHz }, computer, files, loader);
  builds?.set(key, building);
  const { program, source, folder, note, fresh, failure } = await building.catch(async (error: unknown) => {
    if (error instanceof BuildError) await loader.built?.(given, error);
    throw error;
  });
  output.note(note);
  const warnings = fresh?.warnings ?? [];
  if (fresh) await loader.built?.(given, warnings);
  // This is only a warning, since a project that never builds here may build well with the user's own tools.
  if (failure) {
    const message = `An earlier build is being run, since this one failed: ${failure.message}`;
    await loader.built?.(given, [{ ...failure, message }]);
  }
  for (const { message, place } of warnings.slice(0, MAX_WARNINGS_SAID))
    output.note(describeError(new InputError(`warning: ${message}`, place)));
  if (warnings.length > MAX_WARNINGS_SAID)
    output.note(`and ${warnings.length - MAX_WARNINGS_SAID} more warnings`);
  const copies = fresh ? await withRealPaths(fresh.copies, files) : [];
  const originals: Files = {
    realPath: files.realPath,
    open(path) {
      if (fresh && path === program) return Promise.resolve(fileOfBytes(fresh.bytes));
      const isCopy = copies.some((each) => isInside(each, path));
      return isCopy ? Promise.reject(new InputError(`${path} is only a copy.`)) : files.open(path);
    },
  };
  const sources = [folder, ...request.sources];
  const session = await openFirmware(
    { ...request, program, sources, builtFrom: fresh && source },
    originals,
    output,
    loader,
  );
  if (fresh) {
    session.facts.builtFrom = folder;
    session.facts.buildWarnings = fresh.warnings;
    creditBuild(session.facts.setup, fresh, folderOf(program));
  }
  const known = [...(given === folder ? [] : [given]), ...(session.facts.sourceFiles ?? [])];
  const stale = fresh ? undefined : await staleness(program, known, computer);
  if (stale) output.note(stale);
  return session;
}

/** The files of a build that was made here only repeat the board that was chosen for it, so they are no evidence. */
function creditBuild(
  setup: Setup | undefined,
  { board, origins }: NonNullable<Build['fresh']>,
  output: string,
): void {
  for (const key of ['mcu', 'clock'] as const) {
    const fact = setup?.[key];
    const origin = origins?.[key] ?? (board && { ...board, because: `built for ${board.described}` });
    if (!fact || !origin) continue;
    const { because, isAssumed } = origin;
    const isOurFile = fact.from === 'project' && pathKey(folderOf(fact.because ?? '')) === pathKey(output);
    if (isOurFile || (isAssumed && fact.from === 'program'))
      Object.assign(fact, { from: isAssumed ? 'assumed' : 'project', because });
  }
}
