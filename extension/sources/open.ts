import { Checks } from '../checks/checks';
import { Display } from '../display/display';
import { describeError, InputError } from '../common/input-error';
import { underConditions } from '../display/module';
import { extensionOf, pathKey } from '../common/paths';
import type { Fact } from '../common/fact';
import { ScriptHost } from '../script/host';
import { loadProgram, type ScriptProgram } from '../script/program';
import { type Files, readText } from '../common/files';
import type { Loader } from '../setup/loader';
import { identify, unknownKind } from './identify';
import type { RunOptions } from '../setup/options';
import { optionsUnderTest, resolveOptions, type RunRequest } from '../setup/request';
import { type Listener, Output } from '../session/output';
import { ScriptSource } from './script/script-source';
import { Session } from '../session/session';

/** Loads a program and powers up its display. Rejects with an `InputError` when it cannot be run. */
export async function openSession(
  options: RunOptions,
  files: Files,
  listener: Listener,
  loader: Loader = {},
): Promise<Session> {
  const request = resolveOptions(options);
  const kind = await identify(request.program, files, loader.computer);
  const args = [request, files, new Output(listener), loader] as const;
  // Each kind of source is loaded at its first use, to keep activation short.
  if (kind === 'source') return (await import('./open-source')).openSource(...args);
  if (kind === 'firmware') return (await import('./firmware/open')).openFirmware(...args);
  if (kind === 'python') return (await import('./micropython/open')).openPython(...args);
  if (kind === 'capture') return (await import('./capture/open')).openCapture(...args);
  const program = await loadProgram(request.program, (path) => readText(files, path), request.glass);
  if (await isNoScript(program, request.program, files))
    throw unknownKind(
      request.program,
      ' If it is meant as a script, give it the ending .lcd to see its errors.',
    );
  const [first, ...others] = program.problems;
  if (program.problems.length) {
    throw new InputError(
      [
        first.message,
        ...others.slice(0, 9).map(({ message, at }) => describeError(new InputError(message, at))),
      ].join('\n'),
      first.at,
      first.suggestion,
    );
  }
  const tested = program.files.flatMap(({ programs }) => programs).at(0);
  if (tested && request.isUnderTest) throw new InputError('That is a test itself. Name the program to test.');
  const open = (stated: RunOptions) =>
    openSession(optionsUnderTest(stated, options), files, listener, loader);
  const test =
    tested && (await (await import('./screen-test/open')).openTest(program, tested, request, open));
  if (request.mustCheckSomething) {
    const why = (await import('../script/test/checks-nothing')).whyChecksNothing(program);
    if (why) throw new InputError(why, tested?.path.at ?? { file: request.program, line: 1 });
  }
  if (test) return test;
  const session = openScript(program, request, listener);
  // An unused option is no error, since one launch configuration may serve scripts and firmware.
  if (request.boardOptions.length)
    session.output.note(`Ignoring options that a script has no use for: ${request.boardOptions.join(', ')}.`);
  return session;
}

/** A file of any name may be a script, but one that fails from the start or on many lines is something else. */
async function isNoScript({ problems }: ScriptProgram, path: string, files: Files): Promise<boolean> {
  if (problems.length === 0 || extensionOf(path) === 'lcd') return false;
  const lines = (await readText(files, path)).split('\n');
  const statements = lines.flatMap((text, index) => (/^\s*(?:$|#|\/\/)/.test(text) ? [] : index + 1));
  const failed = new Set(problems.flatMap(({ at }) => (pathKey(at.file) === pathKey(path) ? at.line : [])));
  return failed.has(statements[0]) || (failed.size > 1 && failed.size > statements.length / 4);
}

export function openScript(program: ScriptProgram, request: RunRequest, listener: Listener): Session {
  const display = new Display(underConditions(program.module, request.conditions));
  const checks = new Checks(display, request.ignore);
  const output = new Output(listener);
  for (const { file, text } of program.files) checks.findings.readSilencers(file, text);
  const source = new ScriptSource(
    { ...program },
    { host: new ScriptHost(display, request.untilNs), findings: checks.findings, log: output.log },
  );
  const fact = (value: string, isGiven: boolean): Fact<string> => ({
    value,
    from: isGiven ? 'given' : 'assumed',
  });
  const namesModule =
    request.glass.module !== undefined || program.files.some(({ modules }) => modules.length > 0);
  const namesRom = request.glass.rom !== undefined || program.files.some(({ roms }) => roms.length > 0);
  const setup = {
    module: fact(display.module.name, namesModule),
    rom: fact(display.module.rom, namesModule || namesRom),
  };
  const facts = { setup, sourceFiles: program.files.map(({ file }) => file) };
  return new Session({
    program: request.program,
    untilNs: request.untilNs,
    displays: [{ display, checks }],
    source,
    output,
    facts,
  });
}
