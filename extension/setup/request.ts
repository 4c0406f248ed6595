// Resolves the options, once for each run, into the value that the resolver and the sources read.
import type { WantedPart } from '../common/evidence';
import { isTestFile } from '../common/file-endings';
import type { RunOptions } from './options';

/** The start-up delay that an Arduino's fuses ask for. */
const HEAD_START_NS = 65e6;
const BOARD_OPTIONS = 'pins i2c adapter parts mcu clockHz crystalHz headStartNs timingOff'.split(
  ' ',
) as (keyof RunOptions)[];

/** `builtFrom` is the source that `program` has just been built from. The run goes by that name. */
export type RunRequest = ReturnType<typeof resolveOptions> & { builtFrom?: string };

export function resolveOptions(options: RunOptions) {
  const { program, sources = [], ignore = [], parts = [], untilNs, isUnderTest, asFirstRelease } = options;
  const { module, rom, pins, i2c, adapter, mcu, clockHz, crystalHz, oscillatorKHz, supplyV, timingOff } =
    options;
  return {
    program,
    sources,
    glass: { module, rom },
    wiring: { pins, i2c, adapter },
    chip: { mcu, clockHz, crystalHz, asFirstRelease },
    parts: [...parts, ...(asFirstRelease ? ['none'] : [])].map((text): WantedPart => ({
      text,
      from: 'given',
    })),
    conditions: { oscillatorKHz, supplyV, timingOff },
    poweredAtNs: -(options.headStartNs ?? HEAD_START_NS),
    untilNs,
    firmwareUntilNs: untilNs ?? options.firmwareUntilNs,
    ignore,
    asFirstRelease,
    isUnderTest,
    mustCheckSomething: !isUnderTest && (options.isTest ?? isTestFile(program)),
    /** The names of the given options that a script has no use for. */
    boardOptions: BOARD_OPTIONS.filter((name) => options[name] !== undefined).map((name) =>
      name.replace(/Hz$|Ns$|Off$/, ''),
    ),
  };
}

/** The options for the program that a test names. What the user gives overrides what the test states. */
export function optionsUnderTest(stated: RunOptions, given: RunOptions): RunOptions {
  const parts = [...(stated.parts ?? []), ...(given.parts ?? [])];
  const overrides = Object.entries<unknown>({ ...given }).filter(([, value]) => value !== undefined);
  return {
    ...stated,
    ...Object.fromEntries(overrides),
    program: stated.program,
    parts: parts.length > 0 ? parts : undefined,
    ignore: [...(stated.ignore ?? []), ...(given.ignore ?? [])],
    sources: [...(stated.sources ?? []), ...(given.sources ?? [])],
    // A test ends by itself.
    firmwareUntilNs: undefined,
    isUnderTest: true,
  };
}
