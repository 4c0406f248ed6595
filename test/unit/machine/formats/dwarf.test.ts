import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { baseName } from '../../../../extension/common/paths';
import { readFirmware } from '../../../../extension/sources/firmware/read';
import {
  allScopes,
  build,
  covers,
  lineOf,
  load,
  named,
  scopesAt,
  sectionsOf,
  source,
  tool,
} from '../../../firmware/formats/inspect';
import { buildSketch, compile } from '../../../support/avr';

const sketch = (debug) => buildSketch('test/firmware/hello', { debug });
const BUILDS = [2, 3, 4].flatMap((version) => [
  [`C, DWARF ${version}`, () => build('variables.c', '-Os', `-gdwarf-${version}`)],
  [`an LTO sketch, DWARF ${version}`, () => sketch(`-gdwarf-${version}`)],
]);
BUILDS.push(['C++, unoptimised', () => build('classes.cpp', '-O0', '-gdwarf-4')]);

describe.each(BUILDS)('%s', (_, make) => {
  test('the lines are those of objdump', () => {
    const elf = make();
    const rows = tool('objdump', '--dwarf=decodedline', '-w', elf).matchAll(/^(\S+) +(\d+) +(0x\w+)$/gm);
    const lastAtEachAddress = new Map(
      [...rows].map(([, file, line, start]) => [Number(start), `${file}:${line}`]),
    );
    const { lines } = load(elf).debug;
    expect(lines.map(({ start, file, line }) => [start, `${baseName(file)}:${line}`])).toEqual(
      [...lastAtEachAddress].sort(([a], [b]) => a - b),
    );
    expect(lines.every(({ end }, index) => end <= (lines[index + 1]?.start ?? end))).toBe(true);
  });

  test('the inlined calls at every address are those of addr2line', () => {
    const elf = make();
    const { lines, functions } = load(elf).debug;
    const addresses = lines.flatMap(({ start, end }) =>
      Array.from({ length: (end - start) / 2 }, (_, index) => start + 2 * index),
    );
    const answers = tool('addr2line', '-aie', elf, ...addresses.map((address) => address.toString(16)))
      .split(/^0x\w+\n/m)
      .slice(1);
    const chains = addresses.map((address) => {
      const callSites = scopesAt(functions, address)
        .slice(1)
        .map(({ callSite }) => callSite);
      return [lines.find((line) => covers(line, address)), ...callSites.reverse()].map(
        ({ file, line }) => `${file}:${line}`,
      );
    });
    expect(chains).toEqual(answers.map((answer) => answer.match(/^.*:\d+/gm).map((place) => resolve(place))));
  });
});

describe('functions', () => {
  test('a line of a sketch that has no row of its own is a call site', () => {
    const { functions } = load(sketch('-gdwarf-4')).debug;
    const setup = named(named(functions, 'main').inlined, 'setup');
    expect(setup.inlined.map(({ name }) => name)).toEqual(['TestLcd::begin', 'Print::print', 'showReading']);
    expect(setup.inlined[1].callSite).toEqual({ file: expect.stringMatching(/^\/.*hello\.ino$/), line: 22 });
    const scopes = allScopes(functions);
    expect(scopes.map(({ name }) => name)).toContain('ParallelLcd::ParallelLcd');
    expect(scopes.filter(({ name }) => /^_Z|\.|_ctor/.test(name))).toEqual([]);
    const variablesOf = (name) => named(scopes, name).variables.map((variable) => variable.name);
    expect(variablesOf('TestLcd::setCursor')).toEqual(['this', 'column', 'row']);
    expect(variablesOf('ParallelLcd::waitUntilReady')).toEqual(['this', 'microseconds']);
  });

  test.each([[[]], [['-mrelax']]])('what the linker discarded is dropped %j', (flags) => {
    const { debug } = load(
      build(
        'variables.c',
        '-Os',
        '-gdwarf-2',
        '-ffunction-sections',
        '-fdata-sections',
        '-Wl,--gc-sections',
        ...flags,
      ),
    );
    expect(debug.functions.map(({ name }) => name).sort()).toEqual(['main', 'scale', 'third']);
    expect(debug.lines.map(({ line }) => line)).not.toContain(lineOf('variables.c', 'PORTC = lost'));
    expect(named(debug.globals, 'grid')).toBeUndefined();
  });

  test('an assembler program keeps its lines at address 0', () => {
    const { lines } = load(build('bare.S', '-nostdlib', '-Wa,--gdwarf-2')).debug;
    expect(lines[0]).toEqual({
      start: 0,
      end: 2,
      file: resolve(source('bare.S')),
      line: lineOf('bare.S', 'ldi'),
    });
  });
});

describe('a file without lines says why', () => {
  test.each([
    ['-gstabs', 'stabs'],
    ['-g0', 'none'],
    ['-s', 'none'],
  ])('%s, beside assembler code that has them', (flag, noLines) => {
    const routine = build('bare.S', '-c', '-Wa,--gdwarf-2');
    const image = load(compile(source('variables.c'), { flags: ['-Os', flag, routine] }));
    expect([image.noLines, image.debug]).toEqual([noLines, undefined]);
  });

  test.each([
    ['a later DWARF than 5', '.debug_info', 4, 6],
    ['a later line table', '.debug_line', 4, 6],
    ['a unit longer than its section', '.debug_info', 3, 0x7f],
    ['an unknown abbreviation', '.debug_info', 11, 0x7f],
  ])('%s', (_, section, offset, value) => {
    const elf = build('variables.c', '-Os', '-gdwarf-4', '-nostartfiles');
    const bytes = readFileSync(elf);
    bytes[sectionsOf(elf)[section].offset + offset] = value;
    const { flash, symbols } = load(elf);
    expect(readFirmware(bytes, 'f')).toMatchObject({ flash, symbols, noLines: 'unsupported' });
  });

  test("a later DWARF in the start-up code does not cost the program's lines", () => {
    const elf = build('variables.c', '-Os', '-gdwarf-4');
    const bytes = readFileSync(elf);
    bytes[sectionsOf(elf)['.debug_info'].offset + 4] = 6;
    expect(readFirmware(bytes, 'f').debug.lines).toEqual(load(elf).debug.lines);
  });
});
