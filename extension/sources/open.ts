import { Checks } from '../checks/checks';
import { Display } from '../display/display';
import { describeError, InputError } from '../common/input-error';
import { underConditions } from '../display/module';
import { extensionOf, pathKey } from '../common/paths';
import { isTestFile } from '../common/file-endings';
import type { Fact } from '../common/fact';
import { ScriptHost } from '../script/host';
import { loadProgram, type ScriptProgram } from '../script/program';
import { type Files, readText } from '../common/files';
import type { Loader } from '../setup/loader';
import { identify, unknownKind } from './identify';
import type { RunOptions } from '../setup/options';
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
  const kind = await identify(options.program, files, loader.computer);
  // Loaded at first use, to keep activation short.
  if (kind === 'source')
    return (await import('./open-source')).openSource(options, files, new Output(listener), loader);
  if (kind === 'firmware')
    return (await import('./firmware/open')).openFirmware(options, files, new Output(listener), loader);
  if (kind === 'python')
    return (await import('./micropython/open')).openPython(options, files, new Output(listener), loader);
  if (kind === 'capture')
    return (await import('./capture/open')).openCapture(options, files, new Output(listener), loader);
  const program = await loadProgram(options.program, (path) => readText(files, path), options);
  if (await isNoScript(program, options.program, files))
    throw unknownKind(
      options.program,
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
  if (tested && options.isUnderTest) throw new InputError('That is a test itself. Name the program to test.');
  const open = (inner: RunOptions) => openSession(inner, files, listener, loader);
  const test =
    tested && (await (await import('./screen-test/open')).openTest(program, tested, options, open));
  if (!options.isUnderTest && (options.isTest ?? isTestFile(options.program))) {
    const why = (await import('../script/test/checks-nothing')).whyChecksNothing(program);
    if (why) throw new InputError(why, tested?.path.at ?? { file: options.program, line: 1 });
  }
  if (test) return test;
  const session = openScript(program, options, listener);
  const unused = (
    ['pins', 'i2c', 'adapter', 'parts', 'mcu', 'clockHz', 'crystalHz', 'headStartNs', 'timingOff'] as const
  )
    .filter((name) => options[name] !== undefined)
    .map((name) => name.replace(/Hz$|Ns$|Off$/, ''));
  // Not an error, since one launch configuration may serve scripts and firmware.
  if (unused.length)
    session.output.note(`Ignoring options that a script has no use for: ${unused.join(', ')}.`);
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

export function openScript(program: ScriptProgram, options: RunOptions, listener: Listener): Session {
  const display = new Display(underConditions(program.module, options));
  const checks = new Checks(display, options.ignore);
  const output = new Output(listener);
  for (const { file, text } of program.files) checks.findings.readSilencers(file, text);
  const source = new ScriptSource(
    { ...program },
    { host: new ScriptHost(display, options.untilNs), findings: checks.findings, log: output.log },
  );
  const fact = (value: string, isGiven: boolean): Fact<string> => ({
    value,
    from: isGiven ? 'given' : 'assumed',
  });
  const namesModule = options.module !== undefined || program.files.some(({ modules }) => modules.length > 0);
  const namesRom = options.rom !== undefined || program.files.some(({ roms }) => roms.length > 0);
  const setup = {
    module: fact(display.module.name, namesModule),
    rom: fact(display.module.rom, namesModule || namesRom),
  };
  const facts = { setup, sourceFiles: program.files.map(({ file }) => file) };
  return new Session({ ...options, displays: [{ display, checks }], source, output, facts });
}
