import { InputError } from '../../common/input-error';
import { folderOf, joinPath } from '../../common/paths';
import { BuildError } from '../../project/build-error';
import type { ScriptProgram } from '../../script/program';
import type { ProgramLine } from '../../script/syntax';
import type { Session } from '../../session/session';
import { readOptions, type RunOptions } from '../../setup/options';
import type { RunRequest } from '../../setup/request';
import { TestSource } from './test-source';

/** Opens the program that a test names, and puts the test in charge of it. */
export async function openTest(
  test: ScriptProgram,
  line: ProgramLine,
  { program, untilNs }: RunRequest,
  open: (stated: RunOptions) => Promise<Session>,
): Promise<Session> {
  const parts = test.files.flatMap((file) => file.parts);
  const session = await Promise.resolve()
    .then(() => open(statedOptions(test, line)))
    .catch((error: unknown) => {
      if (!(error instanceof InputError) || error instanceof BuildError || error.place) throw error;
      const part = parts.find(({ text }) => error.message.includes(`'${text}'`));
      throw error.placedAt((part ?? line.path).at);
    });
  for (const { file, text } of test.files) session.findings.readSilencers(file, text);
  const files = test.files.map(({ file }) => file);
  const { facts } = session;
  return session.under({
    program,
    source: new TestSource(test, session, untilNs),
    facts: {
      ...facts,
      launchOptions: undefined,
      listing: undefined,
      sourceFiles: [...(facts.sourceFiles ?? []), ...files],
      test: { files, program: session.program },
    },
  });
}

function statedOptions({ files }: ScriptProgram, { path, options }: ProgramLine): RunOptions {
  const beside = (name: string) => joinPath(folderOf(path.at.file), name) || '.';
  const stated = readOptions({
    ...options,
    program: beside(path.text),
    module: files.flatMap(({ modules }) => modules).at(0)?.text,
    rom: files.flatMap(({ roms }) => roms).at(0)?.text,
  });
  const parts = files.flatMap((file) => file.parts.map(({ text }) => text));
  return { ...stated, parts, sources: stated.sources?.map(beside) };
}
