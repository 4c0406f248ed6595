import { expect, test } from 'vitest';
import { addBoardChecks } from '../../../../extension/board/checks/board-checks';
import { WiredBoard } from '../../../../extension/board/wired-board';
import { parsePinNames } from '../../../../extension/board/wiring';
import { Checks } from '../../../../extension/checks/checks';
import { findModule } from '../../../../extension/display/catalogue';
import { Display } from '../../../../extension/display/display';
import { PINOUT } from '../../../support/bench-board';
import { HELLO_PINS } from '../../../support/firmware';
import { onPort, PINS, runLines, runSketch } from './rig';

const SERIAL = 'UCSR0B = _BV(TXEN0) | _BV(RXEN0)';
const SPI = 'SPCR = _BV(SPE) | _BV(MSTR)';
const PWM = 'OCR0A = 99; TCCR0A = _BV(COM0A1) | 3; TCCR0B = 1';
const JTD = 'MCUCSR = _BV(JTD)';
const says = (text) => expect.stringContaining(text);

test.each([
  ['Serial, later', { BETWEEN: SERIAL }, 'Serial has taken RS (D0) and E (D1)', 'BETWEEN;'],
  ['Serial, from the start', { BEFORE: SERIAL }, 'Serial has taken RS (D0) and E (D1)', 'BEFORE;'],
  ['a timer', { BEFORE: PWM }, 'Timer 0 has taken DB6 (D6)', 'BEFORE;'],
  ['SPI', { ...onPort('B'), BEFORE: SPI }, 'SPI has taken DB4 (D12) and DB5 (D13)', 'BEFORE;'],
  ['I2C', { ...onPort('C'), BEFORE: 'TWCR = _BV(TWEN)' }, 'I2C has taken RS (PC0) and E (PC1)', 'BEFORE;'],
])('a pin that is taken by %s is named where it is taken', async (unit, macros, message, at) => {
  const noJtag = unit === 'I2C' ? { BEFORE: `${JTD}; ${JTD}; ${macros.BEFORE}` } : {};
  const { causes, text } = await runLines(
    { ...macros, ...noJtag },
    {},
    unit === 'I2C' ? 'atmega16' : undefined,
  );
  expect(causes).toMatchObject([{ rule: 'pin-conflict', severity: 'error', message: says(message), at }]);
  expect(text[0]).not.toBe('Good morning');
});

test('Serial.begin is the line of a conflict with a library', async () => {
  const { causes } = await runSketch('-DRS_PIN=1');
  expect(causes).toMatchObject([
    { rule: 'pin-conflict', message: says('RS (D1)'), at: 'Serial.begin(9600);' },
  ]);
});

test.each([
  ['left on', {}],
  ['written just once', { BEFORE: JTD }],
])('JTAG that is %s is a warning over a working screen', async (_, macros) => {
  const { causes, text } = await runLines({ ...onPort('C'), ...macros }, {}, 'atmega16');
  expect(causes).toMatchObject([
    { rule: 'pin-conflict', severity: 'warning', message: says('DB4 (PC4) and DB5 (PC5)') },
  ]);
  expect(text[0]).toBe('Good morning');
});

test.each([
  ['E', { OUTPUTS: '0xF1' }, 'E (D1) is an input', 'lcd_init();'],
  ['RS', { OUTPUTS: '0xF2' }, 'RS (D0) is an input', 'lcd_init();'],
  ['a data line', { OUTPUTS: '0xD3' }, 'DB5 (D5) is an input', 'lcd_init();'],
  ['every line', { OUTPUTS: '0' }, 'DB6 (D6) and DB7 (D7) are inputs', 'lcd_init();'],
  ['E, later', { BETWEEN: 'DDRD &= ~2' }, 'It was an output before', 'lcd_puts("morning");'],
])('%s as an input is found, named, and drives nothing', async (_, macros, message, at) => {
  const { causes, text } = await runLines(macros);
  expect(causes).toMatchObject([{ rule: 'pin-not-output', severity: 'error', message: says(message), at }]);
  expect(text[0]).not.toBe('Good morning');
});

test('a write before the pins are outputs is a warning, if the set-up follows', async () => {
  const { causes, text } = await runLines({ BEFORE: 'lcd_byte(0, 1)' });
  expect(causes).toMatchObject([{ rule: 'pin-not-output', severity: 'warning', at: 'BEFORE;' }]);
  expect(text[0]).toBe('Good morning');
});

test.each(['0x01', '0x82'])(
  'a set-up before the pins are outputs stays an error, with %s next',
  async (next) => {
    const { causes } = await runLines(
      { BEFORE: `lcd_init(); DDRD = 0xF3; lcd_byte(0, ${next}); lcd_puts("Hi"); for (;;)` },
      { pins: PINS },
    );
    expect(causes).toMatchObject([{ rule: 'pin-not-output', severity: 'error' }]);
  },
);

test('a pin that becomes an input after such a warning is still an error', async () => {
  const { causes } = await runLines({ BEFORE: 'lcd_byte(0, 1)', BETWEEN: 'DDRD &= ~2' });
  expect(causes.map(({ severity }) => severity)).toEqual(['warning', 'error']);
});

test.each([
  ['data lines that are inputs for the busy flag', { POLLS: 1, OUTPUTS: '0xF7' }],
  ['lines that are let go in place of being driven high', { OPEN_DRAIN: 1 }, 'rs=0,e=1,d4=4,d5=5,d6=6,d7=7'],
  ['pull-ups before the direction', { BEFORE: 'PORTD = 0xFF; _delay_ms(1); PORTD = 0' }],
  ['Serial on other pins', { ...onPort('B'), BEFORE: SERIAL }],
  ['Serial that is ended first', { BEFORE: 'UCSR0B = _BV(RXEN0); _delay_ms(1); UCSR0B = 0' }],
  ['SPI between two transfers', { ...onPort('B'), BETWEEN: `${SPI}; SPDR = 0x55; _delay_ms(1); SPCR = 0` }],
  ['JTD', { ...onPort('C'), BEFORE: `${JTD}; ${JTD}` }, undefined, 'atmega16'],
])('nothing is said of %s', async (_, macros, pins = undefined, mcu = undefined) => {
  const { rules, text } = await runLines(macros, { pins }, mcu);
  expect([text[0], rules]).toEqual(['Good morning', []]);
});

test('any processor can give its own reason why a pin does not move', () => {
  const display = new Display(findModule('16x2'), -1e9);
  const checks = new Checks(display);
  const board = new WiredBoard(PINOUT, { pins: parsePinNames(HELLO_PINS) }, display, {
    strobing() {},
    driven() {},
  });
  board.connect({
    timeNs: 0,
    sense() {},
    wakeAt() {},
    serialIn() {},
    whyIdle: () => 'Its port has no clock.',
  });
  addBoardChecks(checks, { board, origin: () => 0 });
  for (let edge = 0; edge < 4; edge++) board.wroteUndriven([11]);
  expect(checks.list('finished')).toMatchObject([
    { rule: 'pin-not-output', message: says('Its port has no clock.') },
  ]);
});
