import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Board } from '../../../../extension/board/board';
import { parsePinNames } from '../../../../extension/board/wiring';
import { atOnce } from '../../../../extension/common/time-slicer';
import { chooseAvr } from '../../../../extension/processors/avr/choose';
import { declaredDisplay } from '../../../../extension/setup/source/display';
import { readEvidence } from '../../../../extension/setup/source/source';
import { readFirmware } from '../../../../extension/sources/firmware/read';
import { compile } from '../../../support/avr';
import { openFile } from '../../../support/firmware';

const HELLO = parsePinNames('rs=12,e=11,d4=5,d5=4,d6=3,d7=2');

function declared(text, image = { symbols: [] }, cpu = undefined) {
  const { size, wirings } = declaredDisplay(
    atOnce(readEvidence(image, [{ file: 'a.ino', text }])),
    image,
    cpu,
  );
  return { size: size && `${size.value.columns}x${size.value.rows}`, because: size?.because, wirings };
}

function afterRunning(kind, text = '') {
  const path = compile('test/firmware/declared/objects.cpp', { flags: ['-Os', '-gdwarf-4', `-D${kind}`] });
  const image = readFirmware(readFileSync(path), path);
  const target = chooseAvr({
    file: path,
    image,
    given: { clockHz: 16e6 },
    project: {},
    constants: new Map(),
  });
  const cpu = target.start(new Board(target.pinout));
  cpu.run(10_000, new Uint8Array(cpu.codeEnd / 2), 0);
  return declared(text, image, cpu);
}

test("a library's object gives the size and the pins, whatever the source seems to say", () =>
  expect(afterRunning('PARALLEL=4', 'lcd.begin(16, 2);')).toEqual({
    size: '20x4',
    because: 'the object screen',
    wirings: [{ pins: HELLO }],
  }));

test('the one row of an object that was never begun is no size', () =>
  expect(afterRunning('PARALLEL=1').size).toBeUndefined());

test("an object behind a pointer gives a backpack's address and ports", () =>
  expect(afterRunning('BACKPACK')).toMatchObject({
    size: '16x4',
    wirings: [{ i2c: 0x3f, pins: parsePinNames('mjkdz') }],
  }));

test("an expander's pins are not the processor's, and its rows choose among the source's sizes", () =>
  expect(afterRunning('SHIELD', 'lcd.begin(20, 4); lcd.begin(16, 2);')).toEqual({
    size: '16x2',
    because: 'begin(16, 2)',
    wirings: [],
  }));

test.each([
  ['LiquidCrystal screen(12, 11, 5, 4, 3, 2); screen.begin(20, 2);', '20x2'],
  ['LiquidCrystal_I2C lcd(0x27, 20, 4); lcd.begin(4, 5);', '20x4'],
  ['LiquidCrystal_I2C lcd(0x27, 20, 4); lcd.begin(16, 2);', '16x2'],
  ['LiquidCrystal_I2C lcd(0x27, 2, 1, 0, 4, 5, 6, 7);', undefined],
  ['lcd_init(0x27, 16, 4);', '16x4'],
  ['lcd_init(8, 2);', undefined],
  ['lcd.begin(8, 2);', '8x2'],
  ['#define LCD_LINES 2\n#define LCD_DISP_LENGTH 24\n#define LCD_LINE_LENGTH 0x28', '24x2'],
  ['#define LCD_WIDTH 128\n#define LCD_HEIGHT 64', undefined],
  ['lcd.begin(16, 2); lcd2.begin(20, 4);', undefined],
  ['Wire.begin(21, 4);', undefined],
])('the size in %j', (text, size) => expect(declared(text).size).toBe(size));

test.each([
  ['in registers', '-Os -DKIND=__attribute__((noinline)) -DQUALIFIER=volatile'],
  ['as constants of an inlined call', '-Os -DKIND= -DQUALIFIER=const'],
  ['on the stack', '-O0 -w -DKIND= -DQUALIFIER='],
])('the size is read from the call as it runs, %s', async (_, flags) => {
  const path = compile('test/firmware/declared/begin.c', { flags: ['-gdwarf-4', ...flags.split(' ')] });
  const { facts } = await openFile(path, { pins: 'rs=8,e=9,d0=0,d1=1,d2=2,d3=3,d4=4,d5=5,d6=6,d7=7' });
  expect(facts.setup.module).toEqual({ value: '20x4', from: 'program', because: 'lcd_begin(20, 4)' });
});

const macros = (text) => text.replace(/(\w+)=(\w+) ?/g, '#define $1 $2\n');

test.each([
  ['const int rs = 12; LiquidCrystal lcd(rs, 11, 5, 4, 3, 2);', [{ pins: HELLO }]],
  ['LiquidCrystal lcd(12, 10, 11, 5, 4, 3, 2);', [{ pins: { ...HELLO, rw: '10' } }]],
  ['LiquidCrystal lcd(rs, 11, 5, 4, 3, 2);', []],
  ['LiquidCrystal_I2C lcd(0x3F, 16, 2);', [{ i2c: 0x3f }]],
  [macros('LCD_CTRL_PORT=PORTB LCD_RS=PB2 LCD_EN=0'), [{ pins: { rs: 'PB2', e: 'PB0' } }]],
  [
    macros(
      'LCD_PORT=PORTA LCD_RS_PORT=PORTC LCD_RS_PIN=4 LCD_E_PIN=6 LCD_DATA0_PIN=0 LCD_DATA1_PIN=1 LCD_DATA2_PIN=2 LCD_DATA3_PIN=3',
    ),
    [{ pins: parsePinNames('rs=PC4,e=PA6,d4=PA0,d5=PA1,d6=PA2,d7=PA3') }],
  ],
  [macros('LCD_RS=1 LCD_E=2'), []],
])('the wiring in %j', (text, wirings) => expect(declared(text).wirings).toEqual(wirings));
