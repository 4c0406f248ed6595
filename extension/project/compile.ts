// Runs a toolchain on a plan.
import type { Files } from '../common/files';
import { InputError } from '../common/input-error';
import { spellingThrough, withRealPaths } from '../common/links';
import { baseName, isInside, joinPath } from '../common/paths';
import { howToGetAttinyCore } from './attiny-cores';
import { BuildError, type CompilerMessage, readErrors } from './build-error';
import { newest } from './builds';
import { withoutStaleObjects } from './changed-sources';
import { type Computer, pathsIn, type Tools } from './computer';
import { explainError, mayLackSomething } from './libraries';
import type { BuildPlan } from './plans';
import { sentenceOf } from './remedies';
import { type BoardChoice, megaInErrors } from './sketch-board';
import { sourcesBelow } from './sketch';
import { ENGLISH } from './toolchains/build-programs';
import type { Installed } from './toolchains/table';
import { readWarnings, updateWarnings, watchObjects } from './warnings';
import type { BuildContext } from './build-context';

/** The toolchain lacks the board's package, so another one may do better. */
export class NoBoardError extends InputError {}

const LAST_LINES = 12;
// eslint-disable-next-line no-control-regex -- the escapes of a terminal
const COLOURS = /\u001b\[[\d;]*[mK]/g;

export async function compile(
  { toolchain: usual, file }: Installed,
  plan: BuildPlan,
  context: BuildContext,
): Promise<{
  program: string;
  note: string;
  described: string;
  copies: string[];
  warnings: CompilerMessage[];
}> {
  const { computer, tools, files, isCancelled, folder, cache } = context;
  const profile = plan.arduino?.profile;
  const toolchain = { ...usual, ...(profile && usual.withProfile?.(profile)) };
  const from = plan.copy ? joinPath(cache, `copy/${plan.copy.name}`) : folder;
  if (plan.copy) await tools.fill(from, plan.copy.contents);
  const input = joinPath(from, plan.input);
  const name = baseName(toolchain.builds === 'arduino' ? input : folder);

  async function attempt({ board, described }: BoardChoice) {
    const job = {
      input,
      folder,
      board,
      ...plan.arduino,
      output: joinPath(cache, `${toolchain.program}-${board.replace(/\W/g, '_')}`),
    };
    await tools.makeFolder(job.output);
    const compiledSince = await watchObjects(job.output, computer);
    if (plan.sources) await dropDeleted(plan.sources, joinPath(job.output, 'sketch'), computer, tools);
    const command = await toolchain.command(file, job, computer, files);
    const run = () =>
      tools.run({ ...command, environment: { ...ENGLISH, ...command.environment } }, folder, isCancelled);
    const result = await (toolchain.builds === 'arduino'
      ? withoutStaleObjects(job.output, { computer, tools, files }, run)
      : run());
    // The tools compile copies of a sketch's files.
    const copies = [joinPath(job.output, 'sketch'), ...(plan.copy ? [from] : [])];
    const output = (await withRealPaths(copies, files)).reduce(
      (text, copy) => text.replaceAll(copy, () => folder),
      result.output.replace(COLOURS, ''),
    );
    const built = result.ok ? await pathsIn(toolchain.resultFolder?.(job) ?? job.output, computer) : [];
    // PlatformIO keeps the libraries that a project brings in its folder lib.
    const printed = readWarnings(output, (path) => joinPath(folder, path)).filter(
      ({ place }) => !isInside(joinPath(folder, 'lib'), place.file),
    );
    return {
      warnings: await updateWarnings(`${job.output}-warnings`, printed, await compiledSince(), context),
      board,
      described,
      copies,
      output,
      errors: await placedIn(folder, readErrors(output, folder), files),
      program: await newest(built, computer),
    };
  }

  const advice = await toolchain.advice(file, computer, files);
  let outcome = await attempt(plan);
  const lacksBoard = () =>
    !outcome.program && outcome.errors.length === 0 && toolchain.noBoard?.test(outcome.output);
  for (const alternative of plan.alternatives ?? []) if (lacksBoard()) outcome = await attempt(alternative);
  if (lacksBoard() && /^(?:ATTinyCore|attiny):/.test(plan.board))
    throw new NoBoardError(
      `${toolchain.name} lacks the board ${plan.described}. ${howToGetAttinyCore(advice)}`,
    );
  const needsMega = outcome.program ? undefined : megaInErrors(outcome.errors);
  const mega = needsMega && plan.onMega?.(needsMega);
  if (mega && mega.board !== plan.board) outcome = await attempt(mega);
  const { board, described, copies, output, errors, program, warnings } = outcome;
  if (program)
    return {
      program,
      described,
      copies,
      warnings,
      note: `Built ${name} with ${toolchain.name} for ${described}.`,
    };

  if (errors.length === 0 && advice.board && toolchain.noBoard?.test(output)) {
    const platform = board.split(':').slice(0, 2).join(':');
    throw new NoBoardError(
      `${toolchain.name} lacks the board ${board} of the package ${platform}. ${sentenceOf(advice.board(platform))}`,
    );
  }
  const explain = ({ message, place }: CompilerMessage) => ({
    place,
    message: explainError(message, advice),
  });
  const lastWords = output.trim().split(/\r?\n/).slice(-LAST_LINES).join('\n');
  throw new BuildError(
    `${name} did not build. (It was tried with ${toolchain.name} for ${described}.)`,
    errors.length > 0
      ? errors.map(explain)
      : [{ message: lastWords || `${file} failed and printed nothing.` }],
    mayLackSomething(errors),
  );
}

/** A tool may print real paths, where the user has opened the folder through a link. */
function placedIn(folder: string, errors: CompilerMessage[], files: Files): Promise<CompilerMessage[]> {
  const asOpened = spellingThrough([folder], files);
  return Promise.all(
    errors.map(async (error) =>
      error.place ? { ...error, place: { ...error.place, file: await asOpened(error.place.file) } } : error,
    ),
  );
}

/** arduino-builder would go on compiling its copy of a file that the user has deleted or renamed. */
async function dropDeleted(
  sources: string[],
  copies: string,
  computer: Computer,
  tools: Tools,
): Promise<void> {
  const kept = new Set(sources.flatMap((name) => [`./${name}`, `./${name}.cpp`]));
  if ((await sourcesBelow(copies, '.', computer)).some((name) => !kept.has(name)))
    await tools.fill(copies, new Map());
}
