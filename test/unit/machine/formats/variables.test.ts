import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { allScopes, build, load, named, source, tool } from '../../../firmware/formats/inspect';
import { buildSketch, compile } from '../../../support/avr';

const noRegisters = () => undefined;
const placeOf = (image, name) => named(image.debug.globals, name).locate(0, noRegisters)[0];

/** A global's first value, read through its type from the bytes that the file would put there. */
function firstValue(elf, name) {
  const image = load(elf);
  const dataInFlash = parseInt(/^(\w+) . __data_load_start$/m.exec(tool('nm', elf))[1], 16);
  const { memory, address } = placeOf(image, name);
  const bytes = Buffer.from(memory === 'eeprom' ? image.eeprom : image.flash);
  const read = (type, at, bits) => {
    if (bits) return (bytes.readUInt32LE(at) >> bits.shift) & ((1 << bits.width) - 1);
    if (type.kind === 'array')
      return Array.from({ length: type.length }, (_, index) =>
        read(type.element, at + index * type.element.size),
      );
    if (type.kind === 'struct')
      return Object.fromEntries(
        type.members.map((member) => [member.name, read(member.type, at + member.offset, member.bits)]),
      );
    if (type.kind === 'float') return bytes.readFloatLE(at);
    const number = type.signed ? bytes.readIntLE(at, type.size) : bytes.readUIntLE(at, type.size);
    if (type.kind === 'boolean') return number !== 0;
    return type.character ? String.fromCharCode(number) : (type.names?.get(number) ?? number);
  };
  return read(
    named(image.debug.globals, name).type,
    memory === 'ram' ? dataInFlash + address - 0x100 : address,
  );
}

describe.each([2, 3, 4])('DWARF %i', (version) => {
  const elf = () => build('variables.c', '-Os', `-gdwarf-${version}`);

  test.each([
    ['counter', 'volatile uint16_t', 0x1234],
    ['offset', 'signed char', -5],
    ['ready', '_Bool', true],
    ['volts', 'float', 1.5],
    ['mode', 'mode', 'RUNNING'],
    ['text', 'char[4]', [...'abc\0']],
    [
      'grid',
      'int[2][3]',
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
    ],
    ['head', 'node_t', { next: expect.any(Number), value: 100000 }],
    ['flags', 'flags', { low: 5, wide: 43, last: 2 }],
    ['tagged', 'struct {...}', { tag: 't', word: 0x4142, half: 'B' }],
    ['banner', 'const char[6]', [...'flash\0']],
    ['saved', 'uint8_t[3]', [7, 8, 9]],
  ])('%s is a %s', (name, typeName, value) => {
    expect(named(load(elf()).debug.globals, name)).toMatchObject({
      type: { name: typeName },
      declaredIn: resolve(source('variables.c')),
    });
    expect(firstValue(elf(), name)).toEqual(value);
  });

  test('pointers, enums and I/O registers', () => {
    const image = load(elf());
    const typeOf = (name) => named(image.debug.globals, name).type;
    expect(typeOf('callback')).toMatchObject({ name: 'void (*)()', size: 2, target: 'function' });
    expect(typeOf('anything')).toMatchObject({ name: 'void *', target: undefined });
    expect(typeOf('label')).toMatchObject({ name: 'const char *', target: { character: true } });
    expect(typeOf('head').members[0].type.target.members[0].type.target.name).toBe('node');
    expect([typeOf('mode').signed, typeOf('mode').names.get(-1)]).toEqual([true, 'BACK']);
    expect(placeOf(image, 'PORTB')).toEqual({ memory: 'ram', address: 0x25, size: 1 });
  });

  test('arguments arrive where the calling convention puts them, and locals know their blocks', () => {
    const { debug, symbols } = load(elf());
    const { ranges, variables } = named(debug.functions, 'scale');
    const atEntry = (name) => named(variables, name).locate(ranges[0].start, noRegisters);
    expect(variables.map(({ name }) => name)).toEqual(['amount', 'factor', 'calls', 'buffer', 'index']);
    expect(atEntry('amount')).toEqual(
      [22, 23, 24, 25].map((address) => ({ memory: 'ram', address, size: 1, inRegister: true })),
    );
    expect(atEntry('calls')).toEqual([{ memory: 'ram', address: named(symbols, 'calls').address, size: 1 }]);
    expect([atEntry('index'), atEntry('buffer')]).toEqual([undefined, undefined]);
    const y = (register) => ({ 28: 0xf0, 29: 0x08 })[register];
    expect(named(variables, 'buffer').locate(ranges[0].start, y)).toEqual([
      { memory: 'ram', address: 0x8f1, size: 4 },
    ]);
    const index = named(variables, 'index');
    expect(index.locate(index.ranges[0].start, noRegisters)).toEqual([{ bytes: [0] }]);
    const pulse = named(allScopes(debug.functions), 'pulse');
    expect(pulse.variables[0].locate(pulse.ranges[0].start, noRegisters)).toEqual([{ bytes: [12] }]);
  });

  test.each([
    ['atmega328p', 2],
    ['atmega2560', 3],
  ])('on the %s an argument on the stack lies just above the return address', (mcu, returnBytes) => {
    const { debug } = load(compile(source('variables.c'), { mcu, flags: ['-Os', `-gdwarf-${version}`] }));
    const { ranges, variables } = named(debug.functions, 'third');
    const registers = (register) => ({ 32: 0x800, 33: 0x800 + returnBytes })[register];
    expect(named(variables, 'onStack').locate(ranges[0].start, registers)).toEqual([
      { memory: 'ram', address: 0x801 + returnBytes, size: 4 },
    ]);
  });
});

test('C++ names and base classes', () => {
  const elf = build('classes.cpp', '-Os', '-gdwarf-4');
  const { globals, functions } = load(elf).debug;
  expect(
    globals
      .filter(({ declaredIn }) => declaredIn)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['ring', 'ui::Widget::count', 'ui::title']);
  expect(firstValue(elf, 'ui::Widget::count')).toBe(41);
  const offsets = named(globals, 'ui::title').type.members.map(({ name, offset }) => [name, offset]);
  expect(Object.fromEntries(offsets)).toEqual({ x: 0, y: 1, id: 2, text: 4 });
  expect(named(functions, 'ui::Label::draw').variables.map(({ type }) => type.name)).toEqual([
    'const ui::Label *const',
    'int &',
  ]);
  expect(firstValue(build('classes.cpp', '-Os', '-gdwarf-2', '-flto'), 'ui::Widget::count')).toBe(41);
});

test.each(['-flto', '-fno-lto'])('a class is whole when another unit has its vtable, with %s', (flag) => {
  const { debug, symbols } = load(buildSketch('test/firmware/hello', { debug: `-gdwarf-4 ${flag}` }));
  const { type } = named(debug.globals, 'lcd');
  expect(type).toMatchObject({ kind: 'struct', name: 'ParallelLcd', size: named(symbols, 'lcd').size });
  expect(named(type.members, 'write_error').offset).toBe(2);
});

test('2-byte addresses, references between units, and a global that only has a symbol', () => {
  const elf = build('two-units.S', '-nostartfiles');
  expect(['table', 'placed', 'unplaced'].map((name) => firstValue(elf, name))).toEqual([5, 6, 7]);
  const image = load(elf);
  const { lines, functions, globals } = image.debug;
  expect(named(globals, 'gone')).toBeUndefined();
  expect(placeOf(image, 'constant')).toEqual({ bytes: [0xd4, 0xfe] });
  const start = named(image.symbols, 'main').address;
  expect(lines).toEqual([{ start, end: start + 4, file: 'C:\\Work\\src\\main.c', line: 10 }]);
  expect(functions).toMatchObject([{ name: 'main', ranges: [{ start, end: start + 4 }] }]);
  const registers = (register) => ({ 24: 0x00, 25: 0x01, 28: 0xfe, 29: 0x07 })[register];
  expect(
    Object.fromEntries(
      functions[0].variables.map((variable) => [variable.name, variable.locate(start, registers)]),
    ),
  ).toEqual({
    inFrame: [{ memory: 'ram', address: 0x801, size: 2 }],
    computed: [{ bytes: [0xfd, 0x02] }],
    halfLost: undefined,
    shifted: undefined,
  });
});
