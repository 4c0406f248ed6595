import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FRAME_ADDRESS } from '../../../../extension/machine/image';
import { armTool, buildFlat, FLASH, loadFlat, readFlat } from '../../../firmware/formats/flat';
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
} from '../../../firmware/formats/inspect';

const noRegisters = () => undefined;
const addressesIn = (ranges) =>
  ranges.flatMap(({ start, end }) =>
    Array.from({ length: (end - start) / 2 }, (_, index) => start + 2 * index),
  );

/** All that the debug information says, with each variable's place at every address of its scope. */
function everything({ debug }) {
  const told = (addresses) => (variable) => ({
    ...variable,
    locate: addresses.map((address) => variable.locate(address, (register) => 0x20001000 + 64 * register)),
  });
  return {
    lines: debug.lines,
    globals: debug.globals.map(told([0])).sort((a, b) => a.name.localeCompare(b.name)),
    scopes: allScopes(debug.functions).map(({ inlined, variables, ...scope }) => ({
      ...scope,
      inlined: inlined.length,
      variables: variables.map(told(addressesIn(scope.ranges))),
    })),
  };
}

describe('DWARF 5 from gcc, for a 32-bit processor', () => {
  const optimised = () => buildFlat('flat.c', '-O2 -gdwarf-5');

  test.each(['-O0', '-O2', '-Os -flto', '-O2 -gno-as-loc-support'])(
    'with %s, the line and the inlined calls at every address are those of addr2line',
    (flags) => {
      const elf = buildFlat('flat.c', `${flags} -gdwarf-5`);
      expect(armTool('readelf', '--debug-dump=info', elf)).toMatch(/Version: +5/);
      const { lines, functions } = loadFlat(elf).debug;
      const addresses = addressesIn(functions.flatMap(({ ranges }) => ranges));
      const answers = armTool('addr2line', '-aie', elf, ...addresses.map((address) => address.toString(16)))
        .split(/^0x\w+\n/m)
        .slice(1);
      const chains = addresses.map((address) => {
        const callSites = scopesAt(functions, address).flatMap(({ callSite }) => callSite ?? []);
        return [lines.find((line) => covers(line, address)), ...callSites.reverse()].map(
          ({ file, line }) => `${file}:${line}`,
        );
      });
      expect(chains.some((chain) => chain.length === 3)).toBe(true);
      expect(chains).toEqual(answers.map((answer) => answer.match(/^.*:\d+/gm)));
    },
  );

  test.each([
    ['flat.c', '-O0', ''],
    ['flat.c', '-O2', ''],
    ['flat.c', '-Os -flto', ''],
    ['flat.c', '-O2', '-gvariable-location-views=incompat5'],
    ['flat.c', '-O2', '-fdebug-types-section'],
    ['flat.c', '-O2', '-gz=zlib'],
    ['flat.c', '-O2', '-gz=zlib-gnu'],
    ['members.cpp', '-Os', ''],
    ['members.cpp', '-Os -flto', ''],
    ['members.cpp', '-Os', '-fdebug-types-section'],
  ])('%s %s %s says what DWARF 4 says', (name, flags, extra) => {
    expect(everything(loadFlat(buildFlat(name, `${flags} -gdwarf-5 ${extra}`.trim())))).toEqual(
      everything(loadFlat(buildFlat(name, `${flags} -gdwarf-4`))),
    );
  });

  test('functions and globals are where nm has them, and what the linker discarded is dropped', () => {
    const rows = armTool('nm', '-S', optimised()).matchAll(/^(\w{8}) (\w{8}) . (\w+)$/gm);
    const listed = Object.fromEntries(
      [...rows].map(([, address, size, name]) => [
        name,
        { address: parseInt(address, 16), size: parseInt(size, 16) },
      ]),
    );
    const { debug, symbols } = loadFlat(optimised());
    const described = [
      ...debug.functions.map(({ name, ranges: [{ start, end }] }) => [
        name,
        { address: start, size: end - start },
      ]),
      ...debug.globals.map(({ name, locate }) => [name, locate(0, noRegisters)[0]]),
    ];
    expect(described.map(([name]) => name).sort()).toEqual([
      'banner',
      'flags',
      'label',
      'main',
      'scale',
      'table',
    ]);
    expect(Object.fromEntries(described)).toMatchObject(listed);
    expect(Object.fromEntries(symbols.map((symbol) => [symbol.name, symbol]))).toMatchObject(listed);
    expect(debug.lines.map(({ line }) => line)).not.toContain(lineOf('flat.c', 'int lost'));
  });

  test('pointers have four bytes, bit fields their places, and constants lie in flash', () => {
    const { debug, flash } = loadFlat(optimised());
    expect(named(debug.globals, 'label')).toMatchObject({
      type: { size: 4 },
      declaredIn: resolve(source('flat.c')),
    });
    expect(named(debug.globals, 'flags').type.members).toMatchObject([
      { offset: 0, bits: { shift: 0, width: 3 } },
      { offset: 0, bits: { shift: 3, width: 7 } },
      { offset: 1, bits: { shift: 2, width: 12 } },
    ]);
    const [{ memory, address }] = named(debug.globals, 'banner').locate(0, noRegisters);
    expect([memory, Buffer.from(flash).toString('latin1', address - FLASH, address - FLASH + 5)]).toEqual([
      'flash',
      'flash',
    ]);
  });

  test('arguments arrive where the ARM calling convention puts them', () => {
    const { ranges, variables } = named(loadFlat(optimised()).debug.functions, 'scale');
    const registers = { 0: 0x107, 1: 0x88776655, 2: 0x04030201, 3: 0x08070605, [FRAME_ADDRESS]: 0x20004ff0 };
    const atEntry = (name, read = (register) => registers[register]) =>
      named(variables, name).locate(ranges[0].start, read);
    expect(atEntry('factor')).toEqual([{ bytes: [7] }]);
    expect(atEntry('text')).toEqual([{ bytes: [0x55, 0x66, 0x77, 0x88] }]);
    expect(atEntry('amount').flatMap(({ bytes }) => bytes)).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
    expect(atEntry('onStack')).toEqual([{ memory: 'ram', address: 0x20004ff0, size: 4 }]);
    expect(atEntry('text', noRegisters)).toBeUndefined();
  });

  test('a static member is one global, and no part of the object', () => {
    const { globals } = loadFlat(buildFlat('members.cpp', '-Os -gdwarf-5')).debug;
    expect(globals.map(({ name }) => name).sort()).toEqual([
      'Screen::columns',
      'Screen::opened',
      'Screen::rows',
      'height',
      'screen',
    ]);
    expect(named(globals, 'Screen::columns').locate(0, noRegisters)).toEqual([{ bytes: [16, 0, 0, 0] }]);
    expect(named(globals, 'screen').type.members.map(({ name }) => name)).toEqual(['cursor']);
  });

  test('a compression that is not read costs only the lines', () => {
    const elf = buildFlat('flat.c', '-O2 -gdwarf-5 -gz=zlib');
    const bytes = readFileSync(elf);
    const ZSTANDARD = 2;
    bytes[sectionsOf(elf)['.debug_info'].offset] = ZSTANDARD;
    expect(readFlat(bytes)).toMatchObject({ flash: loadFlat(elf).flash, noLines: 'unsupported' });
  });

  test("the file is read as an STM32's", () => {
    expect(load(optimised())).toMatchObject({ architecture: 'STM32', mcu: undefined });
  });
});

describe('indexed DWARF 5 for the AVR', () => {
  const read = () => {
    const { debug, symbols } = load(build('indexed.S', '-nostartfiles'));
    const main = named(symbols, 'main').address;
    return { ...debug, main, range: (start, end = start + 2) => ({ start: main + start, end: main + end }) };
  };
  const STARTS = [0, 4, 8, 12, 16, 20, 24];

  test('files count from 0', () => {
    const { lines, globals, range } = read();
    expect(lines).toEqual([
      { ...range(0), file: '/project/lib/lcd.h', line: 10 },
      { ...range(2, 32), file: '/project/main.c', line: 10 },
    ]);
    expect(globals.map(({ declaredIn }) => declaredIn)).toEqual(['/project/main.c', undefined, undefined]);
  });

  test('scopes have their ranges', () => {
    const { functions, range } = read();
    expect(allScopes(functions).map(({ name, ranges, callSite }) => [name, ranges, callSite])).toEqual([
      ['main', [range(0, 32)], undefined],
      ['scattered', STARTS.map((start) => range(start)), { file: '/project/main.c', line: 7 }],
      ['last', [range(30)], undefined],
    ]);
  });

  test('variables have their places', () => {
    const { functions, globals, main } = read();
    expect(globals.map(({ name, locate }) => [name, ...locate(0, noRegisters)])).toEqual([
      ['placed', { memory: 'ram', address: 0x100, size: 2 }],
      ['implicit', { bytes: [0xfd, 0xff] }],
      ['wide', { bytes: [0x34, 0x12] }],
    ]);
    const moving = named(functions[0].variables, 'moving');
    const registerAt = (offset) => moving.locate(main + offset, noRegisters)[0].address;
    expect(STARTS.map(registerAt)).toEqual([2, 3, 4, 5, 6, 7, 8]);
    expect(STARTS.map((start) => registerAt(start + 2))).toEqual(STARTS.map(() => 20));
  });

  test('it is read beside a unit of DWARF 2', () => {
    const other = build('variables.c', '-c', '-Os', '-gdwarf-2', '-Dmain=other');
    const { functions } = load(build('indexed.S', '-nostartfiles', other)).debug;
    expect(functions.map(({ name }) => name)).toEqual(expect.arrayContaining(['main', 'other', 'scale']));
  });
});
