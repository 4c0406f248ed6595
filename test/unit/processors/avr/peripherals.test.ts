import { describe, expect, test } from 'vitest';
import { findAnalog } from '../../../../extension/processors/avr/pins';
import { build, flashOf, gaps, MCUS, rig } from '../../../firmware/machine/rig';
import { buildSketch } from '../../../support/avr';

const near = (actual, expected, slack) => {
  expect(actual).toBeGreaterThanOrEqual(expected - slack);
  expect(actual).toBeLessThanOrEqual(expected + slack);
};
const times = (entries) => entries.map(({ cycles }) => cycles);

// From the datasheets.
const FACTS = {
  atmega328p: { OC1A: 'PB1', INT0: 'PD2', eeprom: 1024, writeMs: 3.4, reference: 1.1, pinChange: true },
  atmega2560: { OC1A: 'PB5', INT0: 'PD0', eeprom: 4096, writeMs: 3.4, reference: 2.56, pinChange: true },
  atmega32u4: { OC1A: 'PB5', INT0: 'PD0', eeprom: 1024, writeMs: 3.4, reference: 2.56, pinChange: true },
  atmega8: { OC1A: 'PB1', INT0: 'PD2', eeprom: 512, writeMs: 8.5, reference: 2.56 },
  atmega16: { OC1A: 'PD5', INT0: 'PD2', eeprom: 512, writeMs: 8.5, reference: 2.56 },
  atmega32: { OC1A: 'PD5', INT0: 'PD2', eeprom: 1024, writeMs: 8.5, reference: 2.56 },
};

describe.each(MCUS)('%s', (mcu) => {
  const facts = FACTS[mcu];

  test('three timers interrupt a sleep at their own periods', () => {
    const { run, edges } = rig(mcu, build('timers', mcu));
    run(2e6);
    for (const [pin, period] of Object.entries({ PB0: 64 * 256, PB4: 8 * 1250, PB2: 64 * 100 })) {
      near(edges(pin).length, 2e6 / period, 1);
      // One handler can keep another waiting, but no delay builds up.
      edges(pin).forEach((time, i) => near(time, (i + 1) * period, 250));
    }
  });

  test.each([
    ['CTC, toggled', 4, 1, 100, 100],
    ['fast PWM to ICR1', 14, 2, 100, 900],
    ['fast PWM, 8 bits, inverted', 5, 3, 156, 100],
    ['phase correct, 9 bits', 2, 2, 2 * 99, 2 * (511 - 99)],
    ['phase and frequency correct', 8, 2, 2 * 99, 2 * 900],
  ])('timer 1 drives its pin: %s', (_, WGM, COM, high, low) => {
    const { run, edges } = rig(mcu, build('pwm', mcu, `-DWGM=${WGM}`, `-DCOM=${COM}`));
    run(100_000);
    const widths = gaps(edges(facts.OC1A)).slice(2);
    expect(widths.length).toBeGreaterThan(5);
    widths.forEach((width, i) => near(width, 8 * (i % 2 ? low : high), 1));
  });

  test('serial bytes go both ways at the baud rate', () => {
    const frame = 12 * 16 * (0x103 + 1);
    const { machine, run, text, heard } = rig(mcu, build('serial', mcu));
    run(5 * frame);
    expect(text()).toBe('wxyz');
    // The shift register and the buffer take the first two at once.
    const sent = times(heard('serial'));
    near(sent[2] - sent[0], frame, 20);
    near(sent[3] - sent[2], frame, 10);
    const start = machine.cycles;
    machine.serialIn(Uint8Array.from([72, 65]));
    machine.serialIn(Uint8Array.from([76]));
    run(5 * frame);
    expect(text()).toBe('wxyzIBM');
    times(heard('serial').slice(4)).forEach((time, i) => near(time - start, (i + 1) * frame, 60));
  });

  test('the EEPROM starts from the image and takes time to write', () => {
    const { machine, run, bytes, heard } = rig(mcu, build('eeprom', mcu), { eeprom: [41] });
    run(1e6);
    expect(bytes()).toEqual([41, 42]);
    expect([...machine.eeprom]).toEqual([41, ...Array(facts.eeprom - 2).fill(0xff), 42]);
    near(gaps(times(heard('serial')))[0], facts.writeMs * 16e3, 100);
  });

  test('the ADC converts in 13 clocks, and an SPI transfer ends', () => {
    const { machine, run, bytes, heard } = rig(mcu, build('adc', mcu));
    machine.setAnalog(1, 1.25);
    machine.setAnalog(4, facts.reference / 2);
    run(1e5);
    expect([...new Uint16Array(Uint8Array.from(bytes()).buffer)]).toEqual([256, 256 << 6, 512]);
    const sent = times(heard('serial'));
    near(sent[0], 25 * 128, 80);
    near(sent[2] - sent[1], 13 * 128, 50);
    expect(machine.halted).toBe('loop');
  });

  test('inputs follow the outside, then their pull-ups, and interrupt', () => {
    const { machine, run, text, pin } = rig(mcu, build('inputs', mcu));
    const after = (name, level) => {
      const before = text().length;
      machine.ports.setInput(pin(name), level);
      run(2000);
      return text().slice(before);
    };
    expect(after('PB0', undefined)).toBe('1');
    expect(after('PB0', false)).toBe('0');
    expect(after('PB1', true)).toBe('2');
    expect(after('PB0', undefined)).toBe('3');
    expect(after('PB1', undefined)).toBe('1');
    expect(after(facts.INT0, true)).toBe('I');
    expect(after(facts.INT0, false)).toBe('');
    expect(after('PB4', true) + after('PB4', false)).toBe(facts.pinChange ? 'PP' : '');
  });

  test('an input set while the port is being read is seen by that read', () => {
    const on = { portRead: (port) => machine.ports.setInput(port * 8 + 1, true) };
    const { machine, run, text } = rig(mcu, build('inputs', mcu), { on });
    run(2000);
    expect(text()).toBe('3');
  });

  test('TWI takes nine SCL periods for a byte, and gives the datasheet statuses', () => {
    const { run, log, bytes } = rig(mcu, build('twi', mcu));
    run(1e5);
    const [TWSTO, TWEN] = [0x10, 0x04];
    expect(bytes()).toEqual([0x08, 0x18, 0x28, 0x28, 0x10, 0x40, 0x58, 0xa5, TWSTO | TWEN, TWEN, 0x08, 0x20]);
    const bus = log.filter(({ type }) => type !== 'serial' && type !== 'port');
    expect(bus).toMatchObject([
      { type: 'connect', value: 0x27, write: true },
      { type: 'write', value: 0x11 },
      { type: 'write', value: 0x22 },
      { type: 'connect', value: 0x27, write: false },
      { type: 'read' },
      { type: 'connect', value: 0x3f, write: true },
    ]);
    // The firmware needs up to 50 cycles between bytes.
    near(gaps(times(bus))[1], 9 * (16 + 2 * 18 * 4) + 25, 25);
  });

  test('the watchdog resets a hung program', () => {
    const depths = [];
    const on = { serial: () => depths.push(machine.calls.depth) };
    const { machine, run, bytes, heard } = rig(mcu, build('watchdog', mcu), { on });
    run(2e6);
    expect(bytes()).toEqual([0x01, 0x08]);
    near(gaps(times(heard('serial')))[0] / 16e3, 32.4, 0.5);
    expect(depths).toEqual([1, 1]);
    expect(machine.halted).toBe('loop');
  });
});

test.each(['uno', 'mega', 'leonardo'])('the Arduino core runs on the %s', { timeout: 120_000 }, (name) => {
  const board = name === 'mega' ? 'mega:cpu=atmega2560' : name;
  const { machine, run, text, edges, heard } = rig(
    name,
    flashOf(buildSketch('test/firmware/machine/clock', { board })),
  );
  machine.setAnalog(findAnalog(machine.processor, 'A0'), 2.5);
  machine.serialIn(new TextEncoder().encode('hello'));
  run(8e6);
  // millis() moves in steps of 1.024 ms.
  expect(text()).toMatch(/^(249|250|251)\r\n512\r\n0\r\n165\r\nHELLO$/);
  near(gaps(edges('13'))[0] / 16e3, 250, 0.05);
  expect(heard('write')).toMatchObject([{ value: 0x5a }]);
  near(edges('8').length, 40, 1);
  for (const width of gaps(edges('8')).slice(1, -1)) near(width, 8000, 200);
  near(machine.timeNs, 0.5e9, 1000);
});
