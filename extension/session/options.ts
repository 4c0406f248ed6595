import { findRule, type Rule } from '../checks/rules';
import { findModule } from '../display/catalogue';
import { InputError } from '../display/input-error';
import type { Conditions } from '../display/module';
import { findRomId } from '../display/rom';
import { OSCILLATOR_KHZ } from '../display/timing';
import { parseDuration } from '../script/literals';

export interface RunOptions extends Conditions {
  program: string;
  module?: string;
  rom?: string;
  untilNs?: number;
  ignore?: Rule[];
}

/** Checks the options that `launch.json` and the command line share. Others are left to their owners. */
export function readOptions(given: Record<string, unknown>): RunOptions {
  const option = <T>(name: string, read: (text: string) => T): T | undefined => {
    const value = given[name];
    if (value === undefined || value === null || value === '') return undefined;
    if (typeof value === 'string' || typeof value === 'number' || Array.isArray(value))
      return read(String(value));
    throw new InputError(`The option '${name}' takes text, not ${JSON.stringify(value)}.`);
  };
  const program = option('program', String);
  if (program === undefined) throw new InputError("Name the file to run in the option 'program'.");
  return {
    program,
    module: option('module', (name) => findModule(name).name),
    rom: option('rom', findRomId),
    untilNs: option('until', duration('until')),
    oscillatorKHz: option('oscillator', readOscillator),
    supplyV: option('supply', readSupply),
    ignore: option('ignore', (names) =>
      names
        .split(/[\s,]+/)
        .filter(Boolean)
        .map(findRule),
    ),
  };
}

const duration = (name: string) => (text: string) => {
  const ns = parseDuration(text);
  if (ns === undefined)
    throw new InputError(`The option '${name}' takes a time such as 2.5s or 40ms, not '${text}'.`);
  return ns;
};

function readOscillator(text: string): number {
  const { slowest, fastest } = OSCILLATOR_KHZ;
  const kHz = Number(/^([\d.]+)\s*(?:khz)?$/i.exec(text.trim())?.[1]);
  if (kHz >= slowest && kHz <= fastest) return kHz;
  throw new InputError(`The option 'oscillator' takes ${slowest}kHz to ${fastest}kHz, not '${text}'.`);
}

function readSupply(text: string): 3 | 5 {
  const volts = Number(/^([\d.]+)\s*v?$/i.exec(text.trim())?.[1]);
  if (volts >= 2.7 && volts <= 5.5) return volts < 4.5 ? 3 : 5;
  throw new InputError(`The option 'supply' takes 2.7V to 5.5V, such as 3.3V, not '${text}'.`);
}
