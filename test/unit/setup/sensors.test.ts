// The sensors rest at 21.5 °C, 45 % and 50 cm, as the manual says.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Drive } from '../../../extension/board/device';
import { compile } from '../../support/avr';
import { runFile } from '../../support/firmware';
import { printedBy } from '../../support/python';
import { rig } from '../board/parts/rig';

const SOURCE = 'test/firmware/sensors/by-hand.c';
const runCase = (number, options, clockHz = 16e6) =>
  runFile(
    compile(SOURCE, { clockHz, flags: ['-Os', '-gdwarf-4', '-std=gnu99', `-DCASE=${number}`] }),
    options,
  );

test.each([
  ['whole percent in one byte', 1, '45', ['dht11 traffic']],
  ['tenths in two bytes after the same pulse', 2, '45', ['dht22 traffic']],
  ['a reset and commands', 3, '21', ['ds18b20 traffic']],
  ['a trigger and a timed echo', 4, '50', ['hc-sr04 traffic']],
  ['the charging of a capacitor', 5, '0', []],
  ['a latch and then a key', 6, '1', []],
  ['the identity 0x60', 7, '1', ['bme280 traffic']],
  ['the identity 0x55', 8, '1', ['bmp180 traffic']],
  ["a clock's temperature", 9, '21', ['ds3231 traffic']],
  ['a register that no clock has', 10, '0', []],
])('a program that reads %s gets the part that it accepts', async (_, number, text, types) => {
  const result = await runCase(number, { until: number === 3 ? '1s' : '200ms' });
  const parts = result.parts.filter(({ type }) => type !== 'button');
  expect([result.text[0], parts.map(({ type, from }) => `${type} ${from}`)]).toEqual([text, types]);
});

test.each([11, 12])('wait %i, behind a blank glass, is named with its pin and line', async (number) => {
  const { findings } = await runCase(
    number,
    { until: '2s', clock: '1MHz', module: '16x2', pins: 'rs=0,e=1,d4=4,d5=5,d6=6,d7=7' },
    1e6,
  );
  expect(findings).toMatchObject([
    { rule: 'no-answer', severity: 'info', message: expect.stringContaining('D11') },
  ]);
  expect(readFileSync(SOURCE, 'utf8').split('\n')[findings[0].line - 1]).toContain('A pulse is awaited');
});

test('Python times an echo with no name for it', async () => {
  const main =
    'import machine\na, b = Pin(14, Pin.OUT), Pin(15, Pin.IN)\na(1)\ntime.sleep_us(10)\na(0)\n' +
    'print(machine.time_pulse_us(b, 1, 30000) // 58)';
  expect(await printedBy(main)).toEqual(['50']);
});

test('a declared HX711 is ready within 100 ms, and sends 24 bits with the highest first', () => {
  const calls = [
    { callee: 'HX711', object: 'scale', args: [] },
    { callee: 'begin', object: 'scale', args: ['2', '3'] },
  ];
  const { set, read, us, pulse, adjust, attached } = rig([], { evidence: { calls } });
  set(3, Drive.low);
  expect([read(2), attached()]).toEqual([true, ['hx711 data=D2 clock=D3']]);
  adjust('hx711', 'reading', -2);
  us(100_001);
  expect(read(2)).toBe(false);
  const bits = Array.from({ length: 25 }, () => (pulse(3, Drive.high, 1, Drive.low), us(1), Number(read(2))));
  expect(bits.join('')).toBe(`${'1'.repeat(23)}01`);
});

test('an echo that a timer captures is found beside an I2C display that takes no fixed pins', () => {
  const { read, pulse, us, attached } = rig([], { taken: [], evidence: { source: 'HCSR04_Read();' } });
  read(8);
  pulse(9, Drive.high, 10, Drive.low);
  us(500);
  expect(attached()).toEqual(['hc-sr04 trigger=D9 echo=D8']);
});
