import { watchDisplay } from '../checks/checks';
import { Origins } from '../checks/origins';
import { Display } from '../display/display';
import { describeError, InputError } from '../display/input-error';
import { Host } from '../script/host';
import { loadProgram, type Program } from '../script/program';
import { type Files, readText } from './files';
import type { RunOptions } from './options';
import { ScriptSource } from './script-source';
import { Session } from './session';

/** Loads a program and powers up its display. Rejects with an `InputError` when it cannot be run. */
export async function openSession(
  options: RunOptions,
  files: Files,
  log: (text: string) => void,
): Promise<Session> {
  const program = await loadProgram(options.program, (path) => readText(files, path), options);
  const [first, ...others] = program.problems;
  if (program.problems.length) {
    throw new InputError(
      [
        first.message,
        ...others.slice(0, 9).map(({ message, at }) => describeError(new InputError(message, at))),
      ].join('\n'),
      first.at,
    );
  }
  return openScript(program, options, log);
}

export function openScript(program: Program, options: RunOptions, log: (text: string) => void): Session {
  const display = new Display(program.module);
  const findings = watchDisplay(display, new Origins());
  const source = new ScriptSource(program, { host: new Host(display, options.untilNs), findings, log });
  return new Session(options.program, display, findings, source, log);
}
