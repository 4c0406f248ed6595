import { expect, test } from 'vitest';
import { OwnCode } from '../../../extension/machine/code/own-code';
import { compile } from '../../support/avr';
import { runFile } from '../../support/firmware';

test("a driver in the user's file gives the line of its call, and its margins stay warnings", async () => {
  const { findings } = await runFile(compile('test/firmware/own-driver/own-driver.c'), {
    pins: 'rs=8,e=9,d0=0,d1=1,d2=2,d3=3,d4=4,d5=5,d6=6,d7=7',
    module: '16x2',
    until: '60ms',
  });
  expect(findings).toMatchObject([
    { rule: 'slow-clock', severity: 'warning', line: 30 },
    { rule: 'undefined-glyph', line: 20 },
  ]);
});

test.each([
  ['LiquidCrystal::send', '/sketch/LiquidCrystal.cpp', 'LiquidCrystal'],
  ['hd44780_pinIO::iowrite', '/sketch/hd44780_pinIO.h', 'hd44780'],
  ['send', '/Arduino/libraries/TinyLcd/src/TinyLcd.cpp', 'TinyLcd'],
  ['send', 'C:\\app\\.pio\\libdeps\\uno\\TinyLcd\\lcd.c', 'TinyLcd'],
  ['TwoWire::write', '/avr/libraries/Wire/src/Wire.cpp', undefined],
  ['send', '/app/lib/mine/lcd.c', undefined],
])('%s in %s belongs to the library %s', (name, file, library) => {
  expect(new OwnCode(undefined).libraryOf({ name }, file)).toBe(library);
});
