import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { describeError, InputError } from '../../../../extension/common/input-error';
import { readableName } from '../../../../extension/machine/formats/demangle';
import { isElf } from '../../../../extension/machine/formats/elf';
import { readFirmware } from '../../../../extension/sources/firmware/read';
import { build, load, named, source, tool } from '../../../firmware/formats/inspect';
import { buildSketch, compile } from '../../../support/avr';

const scratch = mkdtempSync(join(tmpdir(), 'formats-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function objcopy(elf, ...flags) {
  tool('objcopy', ...flags, elf, join(scratch, 'copy'));
  return new Uint8Array(readFileSync(join(scratch, 'copy')));
}

function refusal(bytes) {
  try {
    readFirmware(Buffer.from(bytes), 'f');
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return describeError(error);
  }
  return 'accepted';
}

const variables = () => build('variables.c', '-Os', '-gdwarf-4');
const beyond64K = () =>
  compile(source('variables.c'), { mcu: 'atmega2560', flags: ['-Os', '-Wl,--section-start=.text=0x1ff00'] });

describe('memories', () => {
  test.each([
    ['C', variables, 0],
    ['a sketch', () => buildSketch('test/firmware/hello'), 0],
    ['a program across 128 KiB', beyond64K, 0x1ff00],
  ])('%s: flash is what objcopy gives, from ELF and from HEX', (_, make, start) => {
    const elf = make();
    const { flash, eeprom } = load(elf);
    expect(flash.subarray(start)).toEqual(objcopy(elf, '-O', 'binary', '-R', '.eeprom'));
    expect(flash.subarray(0, start).every((byte) => byte === 0xff)).toBe(true);
    const hex = readFirmware(objcopy(elf, '-O', 'ihex'), 'f.hex');
    expect(Buffer.compare(hex.flash, flash)).toBe(0);
    expect(hex).toMatchObject({ eeprom, symbols: [], noLines: 'hex' });
  });

  test('the EEPROM and the processor', () => {
    expect(load(variables())).toMatchObject({ eeprom: Uint8Array.of(7, 8, 9), mcu: 'atmega328p' });
    expect(load(beyond64K()).mcu).toBe('atmega2560');
    expect(readFirmware(objcopy(variables(), '-R', '.note.gnu.avr.deviceinfo'), 'f').mcu).toBeUndefined();
  });

  test('bytes in the middle of a larger buffer', () => {
    const padded = Buffer.concat([Buffer.alloc(3), readFileSync(variables())]);
    expect([isElf(padded), isElf(padded.subarray(3)), isElf(new Uint8Array())]).toEqual([false, true, false]);
    expect(readFirmware(padded.subarray(3), 'f').flash).toEqual(load(variables()).flash);
  });
});

describe('Intel HEX', () => {
  const DATA = ':02000200ABCD84';
  const END = ':00000001FF';
  const plain = `${DATA}\n${END}\n`;

  test.each([
    ['lower case', plain.toLowerCase()],
    ['blank lines, spaces and CRLF', `\r\n ${DATA}\t\r\n\r\n${END}`],
    ['CR alone, and Ctrl+Z', `${DATA}\r${END}\r\x1a`],
    ['a byte-order mark', `\ufeff${plain}`],
    ['UTF-16LE', Buffer.from(`\ufeff${plain}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${plain}`, 'utf16le').swap16()],
    ['UTF-16 with no mark', Buffer.from(plain, 'utf16le')],
    ['start addresses', `:0400000300000000F9\n:0400000500000000F7\n${plain}`],
    ['fuses', `${DATA}\n:02000004008278\n:01000000629D\n${END}`],
    ['two files joined', `:020000021000EC\n${END}\n${plain}`],
  ])('%s', (_, text) => {
    expect([...readFirmware(Buffer.from(text), 'f').flash]).toEqual([0xff, 0xff, 0xab, 0xcd]);
  });

  test.each([
    [`${DATA}\n\n:02000200ABCD85\n${END}`, /^f:3: The checksum is 0x85, but the record's bytes give 0x84/],
    [`${DATA}\r\n:02000200AB`, /^f:2: The record is cut short/],
    [`${DATA}\n${DATA}\n`, /^f:2: The file is cut short/],
    [`${DATA}00\n${END}`, /^f:1: The record has 16 digits/],
    [`:020000040900F1\n${plain}`, /^f:2: The data at 0x9000002 lies beyond the memory of any AVR/],
    [`:020000040010EA\n${plain}`, /^f:2: The data at 0x100002 lies beyond/],
    [':02000200ABCO84', /^f:1: "O" is not a hexadecimal digit/],
    [`${DATA}\n<<<<<<<`, /^f:2: A record must start with ':'/],
    [':00000006FA', /no record of type 6/],
    [':00000004FC', /type 4 holds 2 bytes, not 0/],
    ['void setup() {}', /neither an ELF nor an Intel HEX file/],
    [END, /holds no program/],
    ['\n', /^f: The file is empty/],
  ])('refuses %j', (text, message) => expect(refusal(text)).toMatch(message));
});

describe('ELF errors', () => {
  test.each([4, 51, 60, 400, -1])('cut at %i', (length) => {
    expect(refusal(readFileSync(variables()).subarray(0, length))).toMatch(
      /^f: The ELF file is cut short.*again/,
    );
  });

  test.each([
    [40, 'ARM'],
    [94, 'Xtensa'],
    [243, 'RISC-V'],
    [3, 'x86'],
    [62, 'x86-64'],
    [999, 'machine 999'],
  ])('machine %i is %s', (machine, name) => {
    const bytes = readFileSync(variables());
    bytes.writeUInt16LE(machine, 18);
    expect(refusal(bytes)).toMatch(new RegExp(`${name}.*logic analyser`));
  });

  test('an object file', () => {
    expect(refusal(readFileSync(build('variables.c', '-c')))).toMatch(/not linked.*\.elf/);
  });
});

describe('symbols', () => {
  test('agree with nm, in order', () => {
    const elf = variables();
    const sized = [...tool('nm', '-nS', elf).matchAll(/^(\w{8}) (\w{8}) \w (\w+)/gm)];
    const expected = sized.map(([, address, size, name]) => ({
      name,
      memory: { '0000': 'flash', '0080': 'ram', '0081': 'eeprom' }[address.slice(0, 4)],
      address: parseInt(address.slice(4), 16),
      size: parseInt(size, 16),
    }));
    const { symbols } = load(elf);
    expect(symbols.filter(({ name }) => named(expected, name))).toMatchObject(expected);
    expect(['banner', 'main', '__umulhisi3'].map((name) => named(symbols, name).kind)).toEqual([
      'object',
      'function',
      'function',
    ]);
  });

  test('assembler functions reach to the next symbol, under one name', () => {
    expect(load(build('bare.S', '-nostdlib')).symbols).toMatchObject([
      { name: 'begin', address: 0, size: 6 },
      { name: 'toggle', address: 6, size: 4 },
    ]);
    const { symbols } = load(variables());
    expect(named(symbols, '__bad_interrupt').size).toBe(4);
    expect(named(symbols, '__vector_1')).toBeUndefined();
  });

  test.each([
    '_Z5setupv',
    '_ZL4ring',
    '_ZN5Print5writeEPKhj',
    '_ZNK2ui5Label4drawERi',
    '_ZN2ui5LabelC2EPKc',
    '_ZN6StringD1Ev',
    '_ZNK2ui5LabeleqERKS0_',
    '_ZN6StringpLEc',
    '_Znwj',
    '_ZN2ui4RingIlLi4EE4pushEl',
    '_ZN4RingIN2ui5EntryEA4_cEC1Ev',
    '_ZN3PinIL4Mode2EE3setEv',
    '_ZN3BoxI2ETE3getEv',
    '_ZN3BoxI6EEPROME3getEv',
    '_ZN3BoxI4EdgeE3getEv',
    '_ZZ4loopE5count',
    '_ZZN3Lcd4sendEPKcE4last',
    '_ZTV11ParallelLcd',
    '_ZN12_GLOBAL__N_14tickEv',
    '_ZSt9terminatev',
    '_ZN6SerialcvbEv',
    'main',
    '_Z',
    '_ZN99aE',
  ])('%s reads as c++filt has it, less parameters', (mangled) => {
    const expected = tool('c++filt', mangled)
      .trim()
      .replace(/<.*>|\((?!anonymous).*\)( const)?/g, '');
    expect(readableName(mangled)).toBe(expected);
    expect(readableName(`${mangled}.part.0.constprop.3`)).toBe(expected);
  });
});
