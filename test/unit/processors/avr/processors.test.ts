import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../../extension/common/input-error';
import { analogInputs, findAnalog, findPin, pinName } from '../../../../extension/processors/avr/pins';
import { findProcessor, guessProcessor, PROCESSORS } from '../../../../extension/processors/avr/processors';
import { assemble, build, buildMain, flashOf, MCUS } from '../../../firmware/machine/rig';
import { buildSketch } from '../../../support/avr';
import { namedFacts } from './named-facts';

/** The headers of one family do not always agree. */
const OTHER_NAMES = {
  USI_START_vect: 'USI_STR_vect',
  INT0_vect: 'EXT_INT0_vect',
  WDT_vect: 'WATCHDOG_vect',
  SPM_READY_vect: 'SPM_Ready_vect',
};

const once = (make) => {
  let value;
  return () => (value ??= make());
};

const preprocess = (mcu, source, ...flags) =>
  execFileSync('avr-gcc', [`-mmcu=${mcu}`, '-E', '-P', '-include', 'avr/io.h', ...flags, '-'], {
    input: source,
    encoding: 'utf8',
  });

describe.each(PROCESSORS.map(({ name }) => name))('%s', (mcu) => {
  const processor = findProcessor(mcu);

  test('has the memories of avr-libc', () => {
    const line = preprocess(mcu, '[FLASHEND + 1, E2END + 1, RAMSTART, RAMEND, _VECTORS_SIZE]').trim();
    const { flashBytes, eepromBytes, ramStart, ramEnd, vectorCount, vectorWords } = processor;
    expect([flashBytes, eepromBytes, ramStart, ramEnd, vectorCount * vectorWords * 2]).toEqual(
      new Function(`return ${line.split('\n').at(-1).replaceAll('U', '')}`)(),
    );
  });

  const macros = once(
    () =>
      new Map(
        [...preprocess(mcu, '', '-dM').matchAll(/#define (\w+) (.*)/g)].map(([, name, text]) => [name, text]),
      ),
  );
  /** The value of the first of these names that avr-libc has; a register's is its address in data space. */
  const valueOf = (...names) => {
    const text = macros().get(names.find((name) => macros().has(name)));
    if (text === undefined) throw new Error(`avr-libc has none of ${names.join(', ')}.`);
    if (macros().has(text.trim())) return valueOf(text.trim());
    return Number(/(?<![\w])(0x[\da-f]+|\d+)/i.exec(text)[1]) + (text.includes('_SFR_IO') ? 0x20 : 0);
  };

  test('has the vectors of avr-libc', () => {
    for (let n = 1; n < processor.vectorCount; n++) {
      const name = processor.vectorName(n);
      if (name.startsWith('__')) continue;
      expect([name, valueOf(name, OTHER_NAMES[name])]).toEqual([name, n]);
    }
  });

  test('has the registers of avr-libc', () => {
    for (const [names, actual] of namedFacts(processor))
      expect([names, actual]).toEqual([names, valueOf(...names.split(' '))]);
  });

  test('reads back the name of every pin', () => {
    for (const pin of processor.pins) expect(findPin(processor, pinName(processor, pin))).toBe(pin);
  });
});

test('finds processors by board and in any case', () => {
  const names = ['Uno', 'nano', 'mega', 'leonardo', 'ATmega8A', '168p'].map(
    (name) => findProcessor(name).name,
  );
  expect(names).toEqual(['atmega328p', 'atmega328p', 'atmega2560', 'atmega32u4', 'atmega8a', 'atmega168p']);
  expect(() => findProcessor('attiny13')).toThrow(InputError);
  expect(() => findProcessor('attiny13')).toThrow(/atmega328p.*leonardo/);
});

describe('guessing the processor', () => {
  test.each([...MCUS, 'atmega168', 'atmega1280'])('%s', (mcu) => {
    expect(guessProcessor(build('eeprom', mcu))?.chip.name).toBe(mcu);
    expect(guessProcessor(build('eeprom', mcu, '-mrelax'))?.chip.name).toBe(mcu);
  });

  test.each(['uno', 'mega', 'leonardo'])('a sketch for the %s', { timeout: 120_000 }, (name) => {
    const board = name === 'mega' ? 'mega:cpu=atmega2560' : name;
    const flash = flashOf(buildSketch('test/firmware/machine/clock', { board }));
    expect(guessProcessor(flash)?.chip).toBe(findProcessor(name));
  });

  test.each(
    `atmega48 atmega88 atmega164p atmega324p atmega644 atmega644p atmega1284p atmega128 atmega8535 attiny25 attiny45
     attiny85 attiny24 attiny44 attiny84 attiny2313 attiny2313a attiny4313`.split(/\s+/),
  )('%s', (mcu) => {
    expect(guessProcessor(build('empty', mcu))?.chip.name).toBe(mcu);
  });

  test.each(['atmega162', 'at90can128', 'attiny861', 'attiny88', 'attiny13', 'atmega169p'])(
    '%s is taken for no other',
    (mcu) => {
      expect(guessProcessor(build('empty', mcu))).toBeUndefined();
    },
  );

  const ldi16 = (value) => 0xe000 | ((value & 0xf0) << 4) | (value & 15);
  const out16 = (io) => 0xb900 | ((io & 0x30) << 5) | (io & 15);
  const [RJMP_OVER_RETI, JMP] = [
    [0xc001, 0x9518],
    [0x940c, 2],
  ];
  test.each([
    ['atmega32', 0x85f, [], 0x17],
    ['atmega8', 0x45f, RJMP_OVER_RETI, 0x17],
    ['atmega16', 0x45f, JMP, 0x17],
    ['atmega16', 0x45f, [], 0x1a],
    ['atmega328p', 0x8ff, [], 0x04],
    ['atmega324p', 0x8ff, [], 0x01],
    ['atmega128', 0x10ff, JMP, 0x14],
    ['atmega8535', 0x25f, [], 0x14],
    ['attiny2313', 0xdf, RJMP_OVER_RETI, 0x17],
  ])('%s from its stack top and ports, in a program with no table', (mcu, top, reset, DDR) => {
    const stack = [ldi16(top & 0xff), out16(0x3d), ...(top > 0xff ? [ldi16(top >> 8), out16(0x3e)] : [])];
    expect(guessProcessor(assemble(...reset, ...stack, out16(DDR), 0xcfff))?.chip.name).toBe(mcu);
  });

  const table = (jumps) => Array.from({ length: jumps }, () => [0x940c, 2 * jumps]).flat();
  const stackAt = (top) => [ldi16(top & 0xff), out16(0x3d), ldi16(top >> 8), out16(0x3e)];
  const [SET_EIND, EICALL] = [out16(0x3c), 0x9519];
  test.each([
    ['trampolines and no EIND', 'atmega2560', [...table(60), ...stackAt(0x21ff)]],
    ['far calls and no EIND', 'atmega2560', [...table(57), ...stackAt(0x21ff), EICALL]],
    ['a heap above its stack', 'atmega2560', [...table(57), SET_EIND, ...stackAt(0x1fff)]],
    ['its stack left as a reset puts it', 'atmega2560', [...table(57), SET_EIND]],
    ['a heap above its stack', 'atmega32', [...table(21), ...stackAt(0x75f)]],
    ['nothing to tell an ATmega16 from a 32', undefined, table(21)],
  ])('a program with %s is for %s', (_, mcu, code) => {
    expect(guessProcessor(assemble(...code, 0xcfff))?.chip.name).toBe(mcu);
  });

  test('a guess gives its reason', () => {
    expect(guessProcessor(build('eeprom', 'atmega2560'))?.because).toBe(
      'a guess from its 57 vectors and its stack at 0x21FF',
    );
  });

  test('a write to OCR0 is not taken for one to EIND', () => {
    expect(guessProcessor(buildMain('atmega32', 'OCR0 = 9;'))?.chip.name).toBe('atmega32');
  });

  test('nothing is guessed from an empty file', () => {
    expect(guessProcessor(new Uint8Array())).toBeUndefined();
  });
});

describe('pins', () => {
  test.each([
    ['uno', '12', 'PB4', 'D12'],
    ['uno', 'd0', 'pd0', 'D0'],
    ['uno', '14', 'PC0', 'A0'],
    ['uno', 'PB6', 'PB6', 'PB6'],
    ['mega', '4', 'PG5', 'D4'],
    ['mega', '14', 'PJ1', 'D14'],
    ['mega', '41', 'PG0', 'D41'],
    ['mega', '53', 'PB0', 'D53'],
    ['mega', '69', 'PK7', 'A15'],
    ['leonardo', '2', 'PD1', 'D2'],
    ['leonardo', 'a0', 'PF7', 'A0'],
    ['leonardo', 'A6', 'PD4', 'D4'],
    ['leonardo', '30', 'PD5', 'D30'],
    ['atmega16', 'A3', 'PA3', 'PA3'],
    ['attiny85', '3', 'PB3', 'PB3'],
    ['attiny85', 'A1', 'PB2', 'PB2'],
    ['attiny84', '8', 'PB2', 'PB2'],
  ])('%s: %s is %s, shown as %s', (mcu, text, portBit, name) => {
    const processor = findProcessor(mcu);
    expect(findPin(processor, text)).toBe(findPin(processor, portBit));
    expect(pinName(processor, findPin(processor, text))).toBe(name);
  });

  test('a pin is eight times its port, plus its bit', () => {
    expect(findPin(findProcessor('mega'), 'PJ1')).toBe(9 * 8 + 1);
  });

  test.each([
    ['uno', '20', "has no pin '20'. Its pins are 0-19, A0-A5, PB0-PB7, PC0-PC6, PD0-PD7."],
    ['uno', 'PA0', 'has no pin'],
    ['uno', '', 'has no pin'],
    ['nano', 'A6', 'only an analogue input'],
    ['leonardo', 'PC0', 'PC6-PC7, PD0-PD7, PE2, PE6'],
    ['atmega8', '12', 'Its pins are A0-A5, PB0'],
  ])('%s refuses %j', (mcu, text, message) => {
    expect(() => findPin(findProcessor(mcu), text)).toThrow(message);
  });

  test('analogue inputs have the channels of the Arduino core', () => {
    const leonardo = findProcessor('leonardo');
    expect(analogInputs(leonardo).map(({ channel }) => channel)).toEqual([
      7, 6, 5, 4, 1, 0, 8, 10, 11, 12, 13, 9,
    ]);
    expect(['a0', 'PF7', 'ADC7'].map((text) => findAnalog(leonardo, text))).toEqual([7, 7, 7]);
    expect(findAnalog(findProcessor('nano'), 'A7')).toBe(7);
    expect(() => findAnalog(findProcessor('uno'), 'D2')).toThrow('Its inputs are A0-A7.');
  });
});
