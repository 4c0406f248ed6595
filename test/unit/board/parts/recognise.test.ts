import { describe, expect, test } from 'vitest';
import { Drive } from '../../../../extension/board/device';
import { rig } from './rig';

const reading = (source, constants = {}, calls = []) =>
  rig([], { evidence: { source, constants: new Map(Object.entries(constants)), calls } });

describe('on the I2C bus', () => {
  test("the chip that is declared counts, whatever else a library's header names", () => {
    const { transfer, attached } = reading('class RTC_DS3231; class RTC_DS1307;', {}, [
      { callee: 'RTC_DS1307', args: [] },
    ]);
    transfer(0x68);
    expect(attached()).toEqual(['ds1307 address=0x68']);
  });

  test.each([1, -1])('a scan in steps of %i finds nothing, and a probe after it does', (step) => {
    const { transfer, attached } = reading('RTC_DS1307 rtc; Adafruit_BMP280 bmp;');
    const addresses = Array.from({ length: 119 }, (_, index) => (step > 0 ? index + 1 : 127 - index));
    expect(addresses.filter((address) => transfer(address))).toEqual([]);
    expect([transfer(0x76), transfer(0x77), transfer(0x68)]).toEqual([[], undefined, []]);
    expect(attached()).toEqual(['bmp280 address=0x76', 'ds1307 address=0x68']);
  });

  test.each([
    ['', 0x68, 0x02, [0x12], ['ds1307 address=0x68']],
    ['', 0x68, 0x11, [21], ['ds3231 address=0x68']],
    ['', 0x68, 0x75, [0xff], []],
    ['', 0x77, 0xaa, [408 >> 8], ['bmp180 address=0x77']],
    ['', 0x77, 0x10, [0xff], []],
    ['', 0x76, 0xd0, [0x58], ['bmp280 address=0x76']],
    ['BME280 air;', 0x77, 0xd0, [0x60], ['bme280 address=0x77']],
    ['compute();', 0x68, 0x02, [0x12], ['ds1307 address=0x68']],
    ['MPU6050 mpu;', 0x68, 0x00, undefined, []],
    ['Adafruit_BMP085 bmp;', 0x77, 0xd0, [0x55], ['bmp180 address=0x77']],
    ['Adafruit_BMP388 bmp;', 0x77, 0xd0, undefined, []],
  ])("'%s' at %i, register %i", (source, address, register, answer, parts) => {
    const { transfer, attached } = reading(source);
    expect([transfer(address, [register], 1), attached()]).toEqual([answer, parts]);
  });
});

describe('on a line', () => {
  test.each([
    ['', 1000, 'dht22', [1, 194, 0, 215, 154]],
    ['', 18000, 'dht11', [45, 0, 21, 5, 71]],
    ['read_dht22();', 18000, 'dht22', [1, 194, 0, 215, 154]],
  ])("'%s' and a start pulse of %i µs is answered at once by a %s", (source, length, type, bytes) => {
    const { dht, attached } = reading(source);
    expect([dht(2, length), attached()]).toEqual([bytes, [`${type} data=D2`]]);
  });

  test('a 1-Wire reset and a trigger pulse are answered at once', () => {
    const { oneWire, ping, attached } = rig();
    expect(oneWire(2, [0x33], 1)).toEqual([0x28]);
    expect([ping(10, 8), ping(7, 7)].map((us) => Math.round(us / 58))).toEqual([50, 50]);
    expect(attached()).toEqual([
      'ds18b20 data=D2',
      'hc-sr04 trigger=D10 echo=D8',
      'hc-sr04 trigger=D7 echo=D7',
    ]);
  });

  test('a source with no word for a sensor gets it all the same', () => {
    const { dht, oneWire, ping, attached } = reading('measure();');
    dht(2, 1000);
    oneWire(3, []);
    ping(10, 8);
    expect(attached()).toEqual(['dht22 data=D2', 'ds18b20 data=D3', 'hc-sr04 trigger=D10 echo=D8']);
  });

  test.each([500, 1000, 20000])(
    'polling the busy flag after %i µs, in a trial run, finds no part',
    (pause) => {
      const { set, read, us, pulse, attached } = rig([], { taken: [] });
      const [rw, e, data] = [10, 11, [4, 5, 6, 7]];
      for (let write = 0; write < 8; write++) {
        set(rw, Drive.low);
        for (const line of data) set(line, Drive.low);
        pulse(e, Drive.high, 10, Drive.low);
        us(pause);
        for (const line of write % 2 ? data : [7]) set(line, Drive.none);
        set(rw, Drive.high);
        set(e, Drive.high);
        for (let poll = 0; poll < 8; poll++) data.forEach(read);
        set(e, Drive.low);
      }
      expect(attached()).toEqual([]);
    },
  );

  test('a scanned matrix gets the labels of a table of its size, whatever its name', () => {
    const keymap = Array.from('abcdefghijkl', (key) => `'${key}'`);
    const { board, scan, inputs, attached } = reading('poll();', { signs: keymap });
    board.takeOver(9, 'JTAG');
    const look = () => scan([9, 8, 7, 6], [5, 4, 3]);
    expect([look(), look()]).toEqual([[], []]);
    inputs.apply({ name: 'keypad', key: 'f', pressed: true });
    expect([look(), attached()]).toEqual([[[1, 2]], ['keypad rows=D9,D8,D7,D6 columns=D5,D4,D3']]);
  });
});

describe('from the source', () => {
  test('an encoder is known by its class, or by the names of its pins', () => {
    expect(reading('', {}, [{ callee: 'Encoder', args: ['2', '3'] }]).attached()).toEqual([
      'encoder a=D2 b=D3',
    ]);
    expect(reading('digitalRead(CLK)', { CLK: '5', DT: '6', SW: '7' }).attached()).toEqual([
      'encoder a=D5 b=D6 switch=D7',
    ]);
    expect(reading('HX711 scale; pinMode', { CLK: '5', DT: '6' }).attached()).toEqual([]);
  });

  test.each([
    ['if (digitalRead(KEY) == LOW) go();', true],
    ['if (ready && !digitalRead(2)) go();', true],
    ['int now = digitalRead(KEY); if (now != last) { if (now == LOW) go(); }', true],
    ['#define DOWN(pin) (!digitalRead(pin))\nif (DOWN(KEY)) go();', true],
    ['#define UP (digitalRead(KEY) != LOW)\nif (!UP) go();', true],
    ['if (LOW == digitalRead(KEY)) go();', true],
    ['attachInterrupt(digitalPinToInterrupt(KEY), go, FALLING);', true],
    ['key = machine.Pin(KEY, Pin.IN)\nif not key.value():\n  go()', true],
    ['key = Pin(KEY, Pin.IN)\nif key.value() == 1:\n  go()', false],
    ['if (digitalRead(KEY)) go();', false],
    ['if (digitalRead(KEY) == HIGH) down(); if (digitalRead(KEY) == LOW) up();', false],
    ['while (digitalRead(KEY) == LOW);', false],
  ])('with %s the input rests high: %s', (source, level) => {
    const { read, inputs } = reading(source, { KEY: '2' });
    expect(read(2)).toBe(level);
    inputs.apply({ name: '2', pressed: true });
    expect(read(2)).toBe(!level);
  });
});
