import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { atOnce } from '../../../../extension/common/time-slicer';
import { InputError } from '../../../../extension/common/input-error';
import { AVR } from '../../../../extension/processors/avr/architecture';
import { readableName } from '../../../../extension/machine/formats/demangle';
import { readDebugInfo } from '../../../../extension/machine/formats/dwarf/debug-info';
import { frameRules } from '../../../../extension/machine/formats/dwarf/frames';
import { readFirmware } from '../../../../extension/sources/firmware/read';
import { buildFlat, readFlat } from '../../../firmware/formats/flat';
import { allScopes, build, sectionsOf } from '../../../firmware/formats/inspect';
import { buildSketch } from '../../../support/avr';
import { anyByte, damagedBytes, refusalOf } from '../../../support/damage';
import { holds } from '../../../support/property';
import { move, open } from '../../../support/run';

const VOLTMETER = 'examples/voltmeter/voltmeter.elf';
const VOLTMETER_PINS = 'rs=PB10,e=PB11,d4=PB12,d5=PB13,d6=PB14,d7=PB15';

/** Follows everything that a type holds by value, so a ring there would overflow the stack. */
function walk(type, pointers = 2) {
  if (!Number.isSafeInteger(type.size) || type.size < 0)
    throw new Error(`${type.name} has size ${type.size}`);
  if (type.element) walk(type.element, pointers);
  for (const member of type.members ?? []) walk(member.type, pointers);
  if (pointers && typeof type.target === 'object') walk(type.target, pointers - 1);
}

function useEverything({ debug }) {
  for (const { ranges, variables } of [
    ...allScopes(debug?.functions ?? []),
    { ranges: [{ start: 0 }], variables: debug?.globals ?? [] },
  ])
    for (const variable of variables) {
      walk(variable.type);
      for (const { start } of variable.ranges ?? ranges) variable.locate(start, (register) => register);
    }
}

function readOrRefuse(bytes) {
  let image;
  try {
    image = readFirmware(bytes, 'f');
  } catch (error) {
    if (error instanceof InputError) return;
    throw error;
  }
  useEverything(image);
}

describe.each([
  ['C', () => build('variables.c', '-Os', '-gdwarf-2')],
  ['an LTO sketch', () => buildSketch('test/firmware/hello')],
])('%s', (_, make) => {
  test('a damaged ELF is read or refused', () => {
    const bytes = readFileSync(make());
    const sections = sectionsOf(make());
    const headers = [
      { offset: 4, size: 150 },
      { offset: bytes.readUInt32LE(32), size: 40 * bytes.readUInt16LE(48) },
    ];
    const parts = [
      ...headers,
      ...['.symtab', '.strtab', '.note.gnu.avr.deviceinfo'].map((name) => sections[name]),
    ];
    holds(
      fc.property(fc.oneof(...parts.map((part) => damagedBytes(bytes, part))), (mutated) =>
        readOrRefuse(mutated()),
      ),
      150,
    );
  });

  test.each(['info', 'abbrev', 'line', 'loc', 'ranges', 'str'])(
    'a damaged .debug_%s never costs the program',
    (name) => {
      const damaged = damagedBytes(readFileSync(make()), sectionsOf(make())[`.debug_${name}`]);
      holds(
        fc.property(damaged, (mutated) => useEverything(readFirmware(mutated(), 'f'))),
        name === 'info' ? 120 : 30,
      );
    },
  );
});

describe.each([
  ['from gcc', () => buildFlat('flat.c', '-O2 -gdwarf-5'), readFlat],
  ['compressed', () => buildFlat('flat.c', '-O2 -gdwarf-5 -gz'), readFlat],
  ['indexed', () => build('indexed.S', '-nostartfiles'), (bytes) => readFirmware(bytes, 'f')],
])('DWARF 5, %s', (_, make, read) => {
  test('damage to any debug section never costs the program', () => {
    const bytes = readFileSync(make());
    const { flash } = read(bytes);
    const damaged = Object.entries(sectionsOf(make()))
      .filter(([name]) => /^\.debug_(?!frame|aranges)/.test(name))
      .map(([, section]) => damagedBytes(bytes, section));
    holds(
      fc.property(fc.oneof(...damaged), (mutated) => {
        const image = read(mutated());
        useEverything(image);
        expect(image.flash).toEqual(flash);
      }),
      400,
    );
  });
});

test.each([
  [
    'headers',
    (bytes) => [
      { offset: 4, size: 150 },
      { offset: bytes.readUInt32LE(32), size: 40 * bytes.readUInt16LE(48) },
    ],
  ],
  ['frames', (_, sections) => [sections['.debug_frame']]],
  [
    'other sections',
    (_, sections) =>
      Object.entries(sections).flatMap(([name, part]) =>
        /^\.(?:debug|symtab|strtab)/.test(name) ? part : [],
      ),
  ],
])('an STM32 program with damaged %s is stepped through or refused', (_, partsOf) => {
  const bytes = readFileSync(VOLTMETER);
  const damaged = partsOf(bytes, sectionsOf(VOLTMETER)).map((part) => damagedBytes(bytes, part));
  const options = {
    program: 'a.elf',
    pins: VOLTMETER_PINS,
    module: '16x2',
    ignore: 'wiring-mismatch',
    until: '60ms',
  };
  return holds(
    fc.asyncProperty(fc.oneof(...damaged), async (mutated) => {
      const refusal = await refusalOf(async () => {
        const session = await open(mutated(), options);
        for (const step of ['in', 'in', 'in', 'transfer', 'in', 'transfer']) {
          move(session, step);
          session.source
            .frames()
            .forEach((_, depth) => session.source.scopes(depth).map((scope) => scope.items()));
        }
      });
      if (refusal) expect(refusal.place.file, refusal.message).toBe('a.elf');
    }),
    20,
  );
});

test('a damaged .debug_frame gives a rule in whole numbers, or none', () => {
  const { offset, size } = sectionsOf(VOLTMETER)['.debug_frame'];
  const bytes = readFileSync(VOLTMETER);
  const addresses = readFirmware(bytes, 'f').debug.functions.map(({ ranges }) => ranges[0].end - 2);
  const rulesIn = (section) => addresses.map(frameRules(section, () => true));
  const section = bytes.subarray(offset, offset + size);
  expect(rulesIn(section)).not.toContain(undefined);
  holds(
    fc.property(damagedBytes(section, { offset: 0, size }), (mutated) =>
      rulesIn(mutated()).every(
        (rule) => !rule || [rule.offset, ...rule.saved.values()].every(Number.isInteger),
      ),
    ),
    300,
  );
});

test('a damaged HEX is read or refused', () => {
  const text = Buffer.from(':020000021000EC\n:02000200ABCD84\n:02000004008179\n:01000000629D\n:00000001FF\n');
  const damaged = damagedBytes(
    text,
    { offset: 0, size: text.length },
    fc.oneof(anyByte, fc.constantFrom(...Buffer.from(':0124F\n'))),
  );
  holds(
    fc.property(damaged, fc.nat(200), (mutated, length) => readOrRefuse(mutated().subarray(0, length))),
    300,
  );
});

test('any mangled name gives a name', () => {
  const names = fc.string({ unit: fc.constantFrom(...'NZEILSTBCDAKv0129_'), maxLength: 30 });
  holds(
    fc.property(names, (name) => readableName(`_Z${name}`).length > 0),
    1000,
  );
  for (const letter of 'ZNI1') expect(readableName(`_Z1aI${letter.repeat(4000)}`)).toBe('a');
});

describe('debug information made to exhaust the reader', () => {
  const u32 = (value) => [0, 8, 16, 24].map((shift) => (value >> shift) & 0xff);
  const repeat = (bytes, count) => Array(count).fill(bytes).flat();
  const unit = (entries) => [...u32(entries.length + 7), 4, 0, ...u32(0), 4, ...entries];
  const lineHeader = [2, 0, ...u32(12), 1, 1, 0, 1, 1, 0, 0x61, 0, 0, 0, 0, 0];
  const lineProgram = [...lineHeader, 3, 3, 0, 1, 1];
  const read = (sections) =>
    atOnce(
      readDebugInfo(
        Object.entries({ line: [...u32(lineProgram.length), ...lineProgram], ...sections }).map(
          ([name, bytes]) => ({ name: `.debug_${name}`, bytes: Uint8Array.from(bytes) }),
        ),
        [],
        AVR,
      ),
    );
  const UNIT_WITH_LINES = [1, 0x11, 1, 0x10, 0x0b, 0, 0];

  test.each([
    [
      'countless folders that take no room',
      {
        abbrev: UNIT_WITH_LINES,
        info: unit([1, 0]),
        line: [...u32(22), 5, 0, 4, 0, ...u32(14), 1, 1, 1, 0, 1, 1, 0, ...repeat([0xff], 6), 0x7f],
      },
    ],
    ['endless nesting', { abbrev: [1, 0x0b, 1, 0, 0], info: unit(repeat([1], 100_000)) }],
    [
      'attributes that take no room',
      {
        abbrev: [1, 0x11, 1, 0, 0, 2, 0x34, 0, ...repeat([0x3c, 0x19], 50_000), 0, 0],
        info: unit([1, ...repeat([2], 100_000)]),
      },
    ],
    [
      'one long range list for every function',
      {
        abbrev: [...UNIT_WITH_LINES, 2, 0x2e, 0, 0x55, 0x0b, 0, 0],
        info: unit([1, 0, ...repeat([2, 0], 20_000)]),
        ranges: [...repeat([...u32(2), ...u32(4)], 20_000), ...u32(0), ...u32(0)],
      },
    ],
  ])('%s', (_, sections) => expect(read(sections)).toEqual({ noLines: 'unsupported' }));

  test.each([
    ['typedef', 0x16],
    ['array', 0x01],
    ['pointer', 0x0f],
  ])('a %s of itself', (_, tag) => {
    const constantOfType = [3, 0x34, 0, 0x03, 0x08, 0x49, 0x11, 0x1c, 0x0b, 0, 0];
    const image = read({
      abbrev: [...UNIT_WITH_LINES, 2, tag, 0, 0x49, 0x11, 0, 0, ...constantOfType],
      info: unit([1, 0, 2, 13, 3, 0x76, 0, 13, 0]),
    });
    expect(image.debug.globals).toHaveLength(1);
    useEverything(image);
  });
});
