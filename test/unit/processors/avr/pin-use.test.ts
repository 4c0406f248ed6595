// What the board hears of a processor's pins: which are read, which unit has them, and what the units put on them.
import { describe, expect, test } from 'vitest';
import { buildMain, flashOf, gaps, rig } from '../../../firmware/machine/rig';
import { buildSketch } from '../../../support/avr';

const UNO = 'atmega328p';
const [PORT_B, PORT_D] = [1, 3];

function runMain(mcu, body, options = {}) {
  const bench = rig(mcu, buildMain(mcu, body, options.optimise), options);
  bench.run(1e6);
  expect(bench.machine.halted).toBe('loop');
  return bench;
}

/** The array `out`, the only variable. */
const outOf = ({ machine }) => [...machine.data.subarray(machine.processor.ramStart).subarray(0, 4)];

describe.each(['-Os', '-O0'])('the pins that are read, built with %s', (optimise) => {
  test.each([
    ['if (PIND & 4) out[0] = 1;', 0x04],
    ['if (PIND & 0x80) out[0] = 1;', 0x80],
    ['out[0] = PIND & 0x0c;', 0x0c],
    ['out[0] = PIND >> 4;', 0xf0],
    ['out[0] = (PIND >> 3) & 1;', 0x08],
    ['out[0] = ~PIND & 0x30;', 0x30],
    ['out[0] = PIND | 0xf0;', 0x0f],
    ['out[1] = 5; if (PIND & (1 << out[1])) out[0] = 1;', 0x20],
    ['out[1] = 6; out[0] = (PIND >> out[1]) & 1;', 0x40],
    ['volatile uint8_t *volatile pins = &PIND; out[1] = 0x12; out[0] = *pins & out[1];', 0x12],
    ['uint8_t pins = PIND; _delay_loop_2(200); out[0] = pins & 4;', optimise === '-Os' ? 0x04 : 0xff],
    ['__attribute__((noinline)) uint8_t pins(void) { return PIND; } out[0] = pins() & 2;', 0x02],
    ['DDRD = 0x0f; out[0] = PIND;', 0xf0],
    ['EIMSK = _BV(INT1);', 0x08],
    ['PCMSK2 = 0x41; PCICR = _BV(PCIE2);', 0x41],
    ['PCMSK2 = 0x41;', 0],
    ['TCCR1B = 7;', 0x20],
  ])('%s', (body, expected) => {
    let bits = 0;
    runMain(UNO, body, {
      optimise,
      on: { portRead: (port, tested) => (bits |= port === PORT_D ? tested : 0) },
    });
    expect(bits).toBe(expected);
  });
});

test("the Arduino core's reads name only their own pins", { timeout: 120_000 }, () => {
  const bits = [0, 0, 0, 0];
  const on = { portRead: (port, tested) => (bits[port] |= tested) };
  rig('uno', flashOf(buildSketch('test/firmware/machine/reads')), { on }).run(1e5);
  expect(bits).toEqual([0, 0x02, 0x08, 0x84]);
});

test.each([
  [UNO, 'UCSR0B = _BV(TXEN0);', 'PD1=Serial'],
  [UNO, 'UCSR0B = 0x18; UCSR0B = 0;', ''],
  ['atmega2560', 'UCSR1B = _BV(RXEN1);', 'PD2=Serial1'],
  [UNO, 'TWCR = _BV(TWEN);', 'PC4=I2C, PC5=I2C'],
  [UNO, 'TCCR2A = 0x80; SPCR = 0x50;', 'PB3=SPI, PB4=SPI, PB5=SPI'],
  [UNO, 'TCCR2A = 0x80; SPCR = 0x50; SPCR = 0;', 'PB3=Timer 2'],
  ['atmega32', 'MCUCSR = _BV(JTD);', 'PC2=JTAG, PC3=JTAG, PC4=JTAG, PC5=JTAG'],
  ['atmega32', 'MCUCSR |= _BV(JTD); MCUCSR |= _BV(JTD);', ''],
  ['atmega644p', 'MCUCR = _BV(JTD); MCUCR = _BV(JTD);', ''],
  ['atmega128', '', 'PF4=JTAG, PF5=JTAG, PF6=JTAG, PF7=JTAG'],
  ['atmega32u4', '', ''],
])('%s: after %j the units have %j', (mcu, body, owners) => {
  expect(runMain(mcu, body).owners()).toBe(owners);
});

test('PORT and DDR no longer drive the pins of the USART and TWI, but do drive those of JTAG', () => {
  const { machine } = runMain(
    'atmega32',
    'UCSRB = 0x18; TWCR = _BV(TWEN); DDRD = 1; PORTD = 0; DDRC = 0xff;',
  );
  expect([
    machine.ports.directions(PORT_D),
    machine.ports.levels(PORT_D),
    machine.ports.directions(2),
  ]).toEqual([2, 2, 0xfc]);
});

test.each([
  ['8N1', 0x06, '0110001001' + '0000011111'],
  ['7E2', 0x2c, '01100010111' + '00000111111'],
  ['8O1', 0x36, '01100010001' + '00000111111'],
])('TXD carries %s frames', (_, UCSRC, bits) => {
  const body = `UBRR0 = 9; UCSR0C = ${UCSRC}; UCSR0B = _BV(TXEN0); UDR0 = 0x23; UDR0 = 0xf0; _delay_loop_2(2000);`;
  const [, ...edges] = runMain(UNO, body).edges('PD1');
  const levelIn = (n) => (edges.filter((at) => at < edges[0] + 160 * n + 80).length % 2 ? 0 : 1);
  expect(Array.from(bits, (_, n) => levelIn(n)).join('')).toBe(bits);
});

test.each(
  [0, 1, 2, 3].flatMap((mode) => [
    [mode, 0],
    [mode, 1],
  ]),
)('SPI exchanges a byte in mode %i with DORD %i', (mode, DORD) => {
  const [MOSI, SCK] = [0x08, 0x20];
  const body = `DDRB = 0x2c; SPCR = ${0x51 | (mode << 2) | (DORD << 5)}; PORTD = 1; SPDR = 0xc5;
    while (!(SPSR & _BV(SPIF))) {} out[0] = SPDR;`;
  const bench = rig(UNO, buildMain(UNO, body), { on: { port: (port) => slave(port) } });
  const { machine, pin } = bench;
  const reply = [1, 0, 0, 1, 1, 0, 1, 0];
  const [heard, times] = [[], []];
  let [selected, clock] = [false, 0];
  function slave(port) {
    const levels = machine.ports.levels(PORT_B);
    if (port === PORT_D) selected = true;
    else if (selected && (levels & SCK) !== clock) {
      times.push(machine.cycles);
      // Modes 0 and 3 sample on the rising edge.
      if (!clock === (mode === 0 || mode === 3)) heard.push(levels & MOSI ? 1 : 0);
    }
    clock = levels & SCK;
    machine.ports.setInput(pin('PB4'), reply[heard.length] === 1);
  }
  bench.run(1e4);
  expect(heard.join('')).toBe(DORD ? '10100011' : '11000101');
  expect(outOf(bench)[0]).toBe(DORD ? 0x59 : 0x9a);
  expect(times).toHaveLength(16);
  for (const gap of gaps(times)) expect(Math.abs(gap - 8)).toBeLessThanOrEqual(1);
});

describe('the USI', () => {
  test("is a three-wire master, by the datasheet's loop", () => {
    const body = `DDRB = 6; USIDR = 0xc5; USISR = _BV(USIOIF);
      do USICR = _BV(USIWM0) | _BV(USICS1) | _BV(USICLK) | _BV(USITC); while (!(USISR & _BV(USIOIF)));
      out[0] = USIDR;`;
    // DO is wired to DI.
    const on = {
      port: () =>
        bench.machine.ports.setInput(bench.pin('PB0'), (bench.machine.ports.levels(PORT_B) & 2) !== 0),
    };
    const bench = rig('attiny85', buildMain('attiny85', body), { on });
    bench.run(1e4);
    const data = bench.edges('PB1');
    const rises = bench.edges('PB2').filter((_, i) => i % 2 === 0);
    expect(rises.map((time) => data.filter((at) => at <= time).length % 2).join('')).toBe('11000101');
    expect(outOf(bench)[0]).toBe(0xc5);
  });

  test.each([
    ['attiny85', 'B', 0, 2],
    ['attiny84', 'A', 6, 4],
    ['attiny2313', 'B', 5, 7],
  ])('is a two-wire master on the %s, and never drives a line high', (mcu, letter, SDA, SCL) => {
    const [PORT, DDR, sda, scl] = [`PORT${letter}`, `DDR${letter}`, 1 << SDA, 1 << SCL];
    const port = letter === 'A' ? 0 : PORT_B;
    const transfer = (count) =>
      `USISR = 0xf0 | ${count}; do { USICR = 0x2b; while (!(PIN${letter} & ${scl})) {} USICR = 0x2b; } while (!(USISR & _BV(USIOIF)));`;
    const body = `USIDR = 0xff; USICR = 0x2a; ${PORT} = ${sda | scl}; ${DDR} = ${sda | scl};
      ${PORT} &= ~${sda}; out[1] = USISR & _BV(USISIF); ${PORT} &= ~${scl}; ${PORT} |= ${sda};
      USIDR = 0x4e; ${transfer(0)} USIDR = 0xff; ${DDR} &= ~${sda}; ${transfer(14)} out[0] = 0x10 | (USIDR & 1);`;
    let [heard, last] = ['', sda | scl];
    const slave = () => {
      const { machine } = bench;
      expect(machine.ports.levels(port) & machine.ports.directions(port)).toBe(0);
      const now = ~machine.ports.directions(port) & (sda | scl);
      if (now & ~last & scl) heard += now & sda ? '1' : '0';
      else if (now & scl && now !== last) heard += now & sda ? 'P' : 'S';
      if (!(now & scl)) machine.ports.setInput(port * 8 + SDA, heard.length === 9 ? false : undefined);
      last = now;
    };
    const bench = rig(mcu, buildMain(mcu, body), { on: { port: slave } });
    bench.run(1e4);
    expect(heard).toBe('S010011101');
    expect(outOf(bench).slice(0, 2)).toEqual([0x10, 0x80]);
  });
});

describe('the ADC', () => {
  const RESULT = 'while (!(ADCSRA & _BV(ADIF))) {} out[0] = ADCL; out[1] = ADCH;';
  function convert(mcu, setUp, channel, volts) {
    const bench = rig(mcu, buildMain(mcu, `${setUp} ${RESULT}`));
    bench.machine.setAnalog(channel, volts);
    bench.run(1e5);
    const [low, high] = outOf(bench);
    return bench.machine.halted ? low | (high << 8) : 'nothing';
  }

  test.each([
    [UNO, 'DDRC = 1; ADCSRA = 0xc7;', 0, 2.5, 0],
    [UNO, 'DDRC = PORTC = 1; ADCSRA = 0xc7;', 0, 2.5, 1023],
    [UNO, 'PORTC = 1; ADCSRA = 0xc7;', 0, undefined, 1023],
    [UNO, 'PORTC = 1; ADCSRA = 0xc7;', 0, 2.5, 512],
    [UNO, 'TCCR0B = 2; ADCSRB = 4; ADCSRA = 0xa7;', 0, 2.5, 512],
    [UNO, 'TCCR0B = 2; ADCSRB = 6; ADCSRA = 0xa7;', 0, 2.5, 'nothing'],
    // Only the rise of a flag is a trigger.
    [UNO, 'TCCR0B = 1; _delay_loop_2(99); ADCSRB = 4; ADCSRA = 0xa7;', 0, 2.5, 'nothing'],
    [UNO, 'EICRA = 3; ADCSRB = 2; ADCSRA = 0xa7; DDRD = PORTD = 4;', 0, 2.5, 512],
    ['atmega32', 'TCCR0 = 2; SFIOR = _BV(ADTS2); ADCSRA = 0xa7;', 0, 2.5, 512],
    ['attiny85', 'ADMUX = _BV(REFS2) | _BV(REFS1) | 3; ADCSRA = 0xc7;', 3, 0.64, 256],
    ['attiny84', 'ADMUX = 7; ADCSRB = _BV(ADLAR); ADCSRA = 0xc7;', 7, 1.25, 256 << 6],
    ['atmega128', 'ADMUX = 2; ADCSRA = 0xc7;', 2, 1.25, 256],
  ])('%s: %s with channel %i at %s V gives %s', (mcu, setUp, channel, volts, expected) => {
    expect(convert(mcu, setUp, channel, volts)).toBe(expected);
  });
});

test.each([
  ['attiny85', 'DDRB = 2; OCR1C = 99; TCCR1 = _BV(CTC1) | _BV(COM1A0) | 5;', 'PB1', [1600, 1600]],
  [
    'attiny85',
    'DDRB = 16; OCR1B = 63; GTCCR = _BV(PWM1B) | _BV(COM1B1); TCCR1 = 4;',
    'PB4',
    [8 * 64, 8 * 192],
  ],
  ['attiny84', 'DDRA = 64; OCR1A = 99; TCCR1A = 0x40; TCCR1B = 10;', 'PA6', [800, 800]],
  ['attiny2313', 'DDRB = 4; OCR0A = 99; TCCR0A = 0x42; TCCR0B = 2;', 'PB2', [800, 800]],
  ['atmega128', 'DDRB = 16; OCR0 = 99; TCCR0 = 0x1b;', 'PB4', [3200, 3200]],
  ['atmega1284p', 'DDRB = 64; OCR3A = 99; TCCR3A = 0x40; TCCR3B = 10;', 'PB6', [800, 800]],
])('%s: %s makes a wave on %s', (mcu, body, pin, widths) => {
  const measured = gaps(runMain(mcu, `${body} _delay_loop_2(8000);`).edges(pin)).slice(2, 4);
  expect(measured).toHaveLength(2);
  measured.forEach((width, i) => expect(Math.abs(width - widths[i])).toBeLessThanOrEqual(2));
});

test.each(['while (PIND & 4) {}', 'EICRA = 2; while (!(EIFR & 1)) {}'])(
  'a change that the board has timed ends the wait %s',
  (wait) => {
    const bench = rig(UNO, buildMain(UNO, `PORTD = 4; ${wait} PORTB = DDRB = 1;`), {
      on: { woken: () => bench.machine.ports.setInput(bench.pin('PD2'), false) },
    });
    bench.machine.setAlarmNs(bench.machine.boardAlarm, 1e6);
    bench.run(1e6);
    expect(bench.edges('PB0')[0]).toBeGreaterThan(16_000);
    expect(bench.edges('PB0')[0]).toBeLessThan(16_012);
  },
);
