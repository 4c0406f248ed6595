import { findModule } from '../display/catalogue';
import { InputError } from '../display/input-error';
import { findRomId } from '../display/rom';
import { parseDuration } from '../script/literals';

export interface RunOptions {
  program: string;
  module?: string;
  rom?: string;
  untilNs?: number;
}

/** Checks the options that `launch.json` and the command line share. Others are left to their owners. */
export function readOptions(given: Record<string, unknown>): RunOptions {
  const option = <T>(name: string, read: (text: string) => T): T | undefined => {
    const value = given[name];
    if (value === undefined || value === null || value === '') return undefined;
    if (typeof value === 'string' || typeof value === 'number') return read(String(value));
    throw new InputError(`The option '${name}' takes text, not ${JSON.stringify(value)}.`);
  };
  const program = option('program', String);
  if (program === undefined) throw new InputError("Name the file to run in the option 'program'.");
  return {
    program,
    module: option('module', (name) => findModule(name).name),
    rom: option('rom', findRomId),
    untilNs: option('until', duration('until')),
  };
}

const duration = (name: string) => (text: string) => {
  const ns = parseDuration(text);
  if (ns === undefined)
    throw new InputError(`The option '${name}' takes a time such as 2.5s or 40ms, not '${text}'.`);
  return ns;
};
