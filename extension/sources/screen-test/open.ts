import { InputError } from '../../common/input-error';
import { folderOf, joinPath } from '../../common/paths';
import { BuildError } from '../../project/build-error';
import type { ScriptProgram } from '../../script/program';
import type { ProgramLine } from '../../script/syntax';
import type { Session } from '../../session/session';
import { readOptions, type RunOptions } from '../../setup/options';
import { TestSource } from './test-source';

/** Opens the program that a test names, and puts the test in charge of it. Options override what the test says. */
export async function openTest(
  test: ScriptProgram,
  line: ProgramLine,
  options: RunOptions,
  open: (options: RunOptions) => Promise<Session>,
): Promise<Session> {
  const parts = test.files.flatMap((file) => file.parts);
  const session = await Promise.resolve()
    .then(() => open(optionsOfProgram(test, line, options)))
    .catch((error: unknown) => {
      if (!(error instanceof InputError) || error instanceof BuildError || error.place) throw error;
      const part = parts.find(({ text }) => error.message.includes(`'${text}'`));
      throw error.placedAt((part ?? line.path).at);
    });
  for (const { file, text } of test.files) session.findings.readSilencers(file, text);
  const files = test.files.map(({ file }) => file);
  const { facts } = session;
  return session.under({
    program: options.program,
    source: new TestSource(test, session, options.untilNs),
    facts: {
      ...facts,
      launchOptions: undefined,
      listing: undefined,
      sourceFiles: [...(facts.sourceFiles ?? []), ...files],
      test: { files, program: session.program },
    },
  });
}

function optionsOfProgram(
  { files }: ScriptProgram,
  { path, options }: ProgramLine,
  given: RunOptions,
): RunOptions {
  const beside = (name: string) => joinPath(folderOf(path.at.file), name) || '.';
  const stated = readOptions({
    ...options,
    program: beside(path.text),
    module: files.flatMap(({ modules }) => modules).at(0)?.text,
    rom: files.flatMap(({ roms }) => roms).at(0)?.text,
  });
  const parts = [...files.flatMap((file) => file.parts.map(({ text }) => text)), ...(given.parts ?? [])];
  const overrides = Object.entries<unknown>({ ...given }).filter(([, value]) => value !== undefined);
  return {
    ...stated,
    ...Object.fromEntries(overrides),
    program: stated.program,
    parts: parts.length > 0 ? parts : undefined,
    ignore: [...(stated.ignore ?? []), ...(given.ignore ?? [])],
    sources: [...(stated.sources ?? []).map(beside), ...(given.sources ?? [])],
    // A test ends by itself.
    firmwareUntilNs: undefined,
    isUnderTest: true,
  };
}
