// Reads the options of `launch.json`, the command line and a test's `program` line. Only request.ts looks inside them.
import { findRule, type Rule } from '../checks/rules';
import { findModule } from '../display/catalogue';
import { InputError } from '../common/input-error';
import type { Conditions } from '../display/module';
import { findRomId } from '../display/rom';
import { OSCILLATOR_KHZ } from '../display/timing';
import { isI2cAddress } from '../board/i2c-bus';
import { parsePinNames, type PinNames } from '../board/wiring';
import { parseDuration } from '../script/literals';

export interface RunOptions extends Conditions {
  program: string;
  module?: string;
  rom?: string;
  untilNs?: number;
  /** Firmware seldom ends by itself, so where nobody can stop it, it has a time limit of its own. */
  firmwareUntilNs?: number;
  ignore?: Rule[];
  /** The module is never busy, and `bus-timing` is not checked. */
  timingOff?: boolean;
  pins?: PinNames;
  i2c?: number;
  /** The chip between the processor and the module, such as `mcp23008`. */
  adapter?: string;
  /** Each part is as the user wrote it: `dht22 data=2`. */
  parts?: string[];
  mcu?: string;
  clockHz?: number;
  crystalHz?: number;
  /** How long the module has been powered when the processor starts. */
  headStartNs?: number;
  /** The run works out no more than version 0.1 did, so that a screen saved with that version still matches. */
  asFirstRelease?: boolean;
  /** The program is run as a test whatever its name, so it has to check something. */
  isTest?: boolean;
  /** This is the program of a screen test, and so may not be one itself. */
  isUnderTest?: boolean;
  /** Folders to look for source files in. */
  sources?: string[];
}

/** Checks the options that `launch.json` and the command line share. Their callers check the rest. */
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
  const timingOff = option('timing', readTimingOff);
  const ignore = option('ignore', (names) =>
    names
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(findRule),
  );
  return {
    program,
    module: option('module', (name) => findModule(name).name),
    rom: option('rom', findRomId),
    untilNs: option('until', duration('until')),
    oscillatorKHz: option('oscillator', readOscillator),
    supplyV: option('supply', readSupply),
    pins:
      typeof given.pins === 'object' && given.pins !== null
        ? parsePinNames(given.pins)
        : option('pins', parsePinNames),
    i2c: option('i2c', readAddress),
    adapter: option('adapter', String),
    parts: readParts(given.parts),
    mcu: option('mcu', String),
    clockHz: option('clock', frequency('clock')),
    crystalHz: option('crystal', frequency('crystal')),
    headStartNs: option('headStart', duration('headStart')),
    sources: [given.sources].flat().filter((folder) => typeof folder === 'string'),
    timingOff,
    ignore: timingOff ? [...(ignore ?? []), 'bus-timing'] : ignore,
  };
}

const duration = (name: string) => (text: string) => {
  const ns = parseDuration(text);
  if (ns === undefined)
    throw new InputError(`The option '${name}' takes a time such as 2.5s or 40ms, not '${text}'.`);
  return ns;
};

function readParts(given: unknown): string[] | undefined {
  if (given === undefined || given === null) return undefined;
  const parts: unknown[] = [given].flat();
  if (parts.every((part) => typeof part === 'string')) return parts.length > 0 ? parts : undefined;
  throw new InputError(`The option 'parts' takes a list of texts, such as ["dht22 data=2"].`);
}

function readTimingOff(text: string): true | undefined {
  if (!/^o(?:n|ff)$/i.test(text)) throw new InputError(`The option 'timing' takes on or off, not '${text}'.`);
  return text.toLowerCase() === 'off' || undefined;
}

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

function readAddress(text: string): number {
  if (isI2cAddress(Number(text))) return Number(text);
  throw new InputError(`The option 'i2c' takes a 7-bit address such as 0x27, not '${text}'.`);
}

const frequency = (name: string) => (text: string) => {
  const [, amount, prefix] = /^([\d.]+)\s*(?:([km]?)hz)?$/.exec(text.trim().toLowerCase()) ?? [];
  const hz = Math.round(Number(amount) * (prefix === 'm' ? 1e6 : prefix === 'k' ? 1e3 : 1));
  if (hz >= 1e4 && hz <= 1e8) return hz;
  throw new InputError(`The option '${name}' takes a frequency such as 16MHz, not '${text}'.`);
};
