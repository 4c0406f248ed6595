import { expect, test } from 'vitest';
import { InputError } from '../../../extension/common/input-error';
import { readDiagram } from '../../../extension/project/wokwi';

const FOUR_BIT = 'lcd:RS-mcu:12 mcu:11-lcd:E lcd:D4-mcu:5 lcd:D5-mcu:4 lcd:D6-mcu:3 lcd:D7-mcu:A0';
const PINS = { rs: '12', e: '11', d4: '5', d5: '4', d6: '3', d7: 'A0' };

function read(
  wires,
  { board = 'arduino-uno', lcd = 'lcd1602', attrs = {}, boardAttrs = {}, more = {} } = {},
) {
  const parts = [
    { type: `wokwi-${board}`, id: 'mcu', attrs: boardAttrs },
    { type: `wokwi-${lcd}`, id: 'lcd', attrs },
    { type: 'wokwi-breadboard-half', id: 'bb' },
    { type: 'wokwi-resistor', id: 'r' },
    ...Object.entries(more).map(([id, [type, attrs]]) => ({ id, type, attrs })),
  ];
  const connections = wires.split(' ').map((wire) => [...wire.split('-'), 'green', []]);
  return readDiagram(JSON.stringify({ version: 1, parts, connections }), 'diagram.json');
}

test('a 4-bit bus with R/W and the spare lines grounded', () =>
  expect(read(`${FOUR_BIT} lcd:RW-mcu:GND.1 lcd:D0-mcu:GND.2 lcd:A-mcu:5V`)).toEqual({
    mcu: 'atmega328p',
    clockHz: 16e6,
    parts: [],
    module: '16x2',
    pins: PINS,
  }));

test('an LCD that was left lying in the diagram is passed over', () =>
  expect(read(FOUR_BIT.replaceAll('lcd:', 'used:'), { more: { used: ['wokwi-lcd2004'] } })).toMatchObject({
    module: '20x4',
    pins: PINS,
  }));

test('an 8-bit bus with R/W, on a Mega', () =>
  expect(
    read(`${FOUR_BIT} lcd:RW-mcu:53 lcd:D0-mcu:22 lcd:D1-mcu:23 lcd:D2-mcu:24 lcd:D3-mcu:SDA`, {
      board: 'arduino-mega',
      lcd: 'lcd2004',
    }),
  ).toEqual({
    mcu: 'atmega2560',
    clockHz: 16e6,
    parts: [],
    module: '20x4',
    pins: { ...PINS, rw: '53', d0: '22', d1: '23', d2: '24', d3: '20' },
  }));

test('nets run along breadboard strips and rails, but not across the middle', () => {
  const wires = FOUR_BIT.replace(
    'lcd:RS-mcu:12',
    'lcd:RS-bb:7t.a bb:7t.e-bb:tp.3 bb:tp.20-mcu:12 bb:7b.f-mcu:9',
  );
  expect(read(wires, { board: 'arduino-nano' }).pins).toEqual(PINS);
});

test('the backlight may be switched through a resistor, at either end', () => {
  expect(read(`${FOUR_BIT} lcd:A-r:1 r:2-mcu:6`).pins.backlight).toBe('6');
  expect(read(`${FOUR_BIT} lcd:A-mcu:5V lcd:K-r:2 r:1-mcu:6`).pins.backlight).toBe('!6');
});

test.each([
  [undefined, 0x27],
  ['0x3f', 0x3f],
  ['32', 0x20],
])('a backpack with the address %s', (i2cAddress, i2c) =>
  expect(read('lcd:SDA-mcu:A4.2 lcd:SCL-mcu:A5', { attrs: { pins: 'i2c', i2cAddress } })).toMatchObject({
    i2c,
    pins: { rs: 'P0', e: 'P2', d4: 'P4' },
  }),
);

test('another board gives only the module and its chip', () =>
  expect(read(FOUR_BIT, { board: 'pi-pico' })).toEqual({
    module: '16x2',
    otherBoard: { type: 'wokwi-pi-pico', chip: 'rp2040' },
  }));

test('another board gets no backpack', () =>
  expect(read('lcd:SDA-mcu:21', { board: 'esp32-devkit-v1', attrs: { pins: 'i2c' } })).toEqual({
    module: '16x2',
    otherBoard: { type: 'wokwi-esp32-devkit-v1', chip: 'esp32' },
  }));

test("the board's frequency and the LCD's variant", () =>
  expect(read(FOUR_BIT, { attrs: { variant: 'A02' }, boardAttrs: { frequency: '8m' } })).toMatchObject({
    frequencyHz: 8e6,
    rom: 'a02',
  }));

test.each([
  ['arduino-uno', '2', '3', 'atmega328p'],
  ['attiny85', 'PB0', 'PB2', 'attiny85'],
])('a backpack on other pins of an %s is driven by software', (board, sda, scl, mcu) =>
  expect(read(`lcd:SDA-mcu:${sda} lcd:SCL-mcu:${scl}`, { board, attrs: { pins: 'i2c' } })).toMatchObject({
    mcu,
    i2c: 0x27,
    pins: { sda, scl, rs: 'P0' },
  }),
);

test('a shift register before the module leaves the wiring open', () => {
  const { module, pins, i2c } = read('lcd:RS-sr:Q1 lcd:E-sr:Q2 sr:DS-mcu:11', {
    more: { sr: ['wokwi-74hc595'] },
  });
  expect([module, pins, i2c]).toEqual(['16x2', undefined, undefined]);
});

const KEYPAD = 'p:R1-mcu:22 p:R2-mcu:23 p:R3-mcu:24 p:R4-mcu:25 p:C1-mcu:6 p:C2-mcu:7 p:C3-mcu:8';

test.each([
  ['wokwi-pushbutton', 'p:1.l-mcu:7 p:2.r-mcu:GND.1', ['button pin=7']],
  ['wokwi-pushbutton', 'p:2.l-mcu:7 p:2.r-r:1 r:2-mcu:GND.1 p:1.l-mcu:5V', ['button pin=7 rests=low']],
  ['wokwi-pushbutton', 'p:1.l-mcu:7 p:1.r-r:1 r:2-mcu:5V', ['button pin=7 rests=high']],
  ['wokwi-pushbutton', 'p:1.l-mcu:7 p:2.l-mcu:8', []],
  ['wokwi-pushbutton', 'p:1.l-mcu:12', []],
  ['wokwi-potentiometer', 'p:SIG-mcu:A1', ['analog pin=A1']],
  ['wokwi-potentiometer', 'p:SIG-lcd:V0', []],
  ['wokwi-analog-joystick', 'p:VERT-mcu:A1 p:SEL-mcu:7', ['analog pin=A1', 'button pin=7']],
  ['wokwi-membrane-keypad', `${KEYPAD} p:C4-mcu:9`, ['keypad rows=22,23,24,25 columns=6,7,8,9']],
  [
    'wokwi-membrane-keypad',
    KEYPAD,
    ['keypad rows=22,23,24,25 columns=6,7,8 keys=abc efg ijk mno'],
    { columns: '3', keys: [...'abcdefghijklmnop'] },
  ],
  ['wokwi-ky-040', 'p:CLK-mcu:6 p:DT-mcu:7 p:SW-mcu:8', ['encoder a=6 b=7 switch=8']],
  ['wokwi-ds1307', 'p:SDA-mcu:SDA p:SCL-mcu:21', ['ds1307']],
  ['wokwi-dht22', 'p:SDA-r:1 r:1-mcu:7 r:2-mcu:5V', ['dht22 data=7']],
  ['board-ds18b20', 'p:DQ-mcu:7', ['ds18b20 data=7']],
  ['wokwi-hc-sr04', 'p:TRIG-mcu:7 p:ECHO-mcu:8', ['hc-sr04 trigger=7 echo=8']],
  ['wokwi-hc-sr04', 'p:TRIG-mcu:7', []],
  // The voltages are from the table on Wokwi's page for the photoresistor, and from its formula for the thermistor.
  ['wokwi-potentiometer', 'p:SIG-mcu:A1', ['analog pin=A1 volts=1.251'], { value: '256' }],
  ['wokwi-photoresistor-sensor', 'p:AO-mcu:A1', ['analog pin=A1 volts=4.167'], { lux: '10' }],
  ['wokwi-photoresistor-sensor', 'p:AO-mcu:A1', ['analog pin=A1 volts=0.83'], { lux: 1000 }],
  ['wokwi-ntc-temperature-sensor', 'p:OUT-mcu:A1', ['analog pin=A1 volts=3.854'], { temperature: '0' }],
  [
    'wokwi-dht22',
    'p:SDA-mcu:7',
    ['dht22 data=7 temperature=-3.5 humidity=100'],
    { temperature: '-3.5', humidity: '140' },
  ],
  ['wokwi-dht22', 'p:SDA-mcu:7', ['dht22 data=7'], { temperature: 'warm', humidity: null }],
  ['board-ds18b20', 'p:DQ-mcu:7', ['ds18b20 data=7 temperature=90'], { temperature: 90 }],
  [
    'wokwi-hc-sr04',
    'p:TRIG-mcu:7 p:ECHO-mcu:8',
    ['hc-sr04 trigger=7 echo=8 distance=59'],
    { distance: '59' },
  ],
  ...[
    ['2019-11-19T11:41:56Z', ' time=2019-11-19T11:41:56'],
    ['0', ' time=2000-01-01T00:00:00'],
    ['now', ''],
    ['2019-02-30', ''],
  ].map(([initTime, option]) => [
    'wokwi-ds1307',
    'p:SDA-mcu:SDA p:SCL-mcu:21',
    [`ds1307${option}`],
    { initTime },
  ]),
])('a %s wired %s', (type, wires, parts, attrs = {}) =>
  expect(read(`${FOUR_BIT} ${wires}`, { board: 'arduino-mega', more: { p: [type, attrs] } }).parts).toEqual(
    parts,
  ),
);

test('a diagram with no character LCD gives nothing', () => {
  expect(read(FOUR_BIT, { lcd: 'ssd1306' })).toBeUndefined();
  for (const text of ['null', '[]', '{"parts":[null,3],"connections":[7]}'])
    expect(readDiagram(text, 'diagram.json')).toBeUndefined();
});

test.each([
  [() => readDiagram('{"parts": [', 'diagram.json'), 'not valid JSON'],
  [() => read('lcd:RS-mcu:12 lcd:D4-mcu:5'), "LCD's E, D5, D6, D7"],
  [() => read(`${FOUR_BIT} lcd:D0-mcu:7`), "LCD's D1, D2, D3"],
  [() => read(`${FOUR_BIT} lcd:E-mcu:7`), 'pins 11 and 7'],
  [() => read(`${FOUR_BIT} lcd:RW-mcu:5V`), 'tied high'],
  [() => read('lcd:SDA-mcu:A4', { attrs: { pins: 'i2c' } }), 'pin A5'],
  [() => read('lcd:SDA-mcu:A5 lcd:SCL-mcu:A4', { attrs: { pins: 'i2c' } }), 'pin A4'],
  [() => read('', { attrs: { pins: 'i2c', i2cAddress: '0x127' } }), '7-bit'],
])('fault %# is named', (action, words) => {
  expect(action).toThrow(InputError);
  expect(action).toThrow(words);
});
