// Addresses, bits and expected figures are from ST's reference manuals.
import { describe, expect, test } from 'vitest';
import { Drive } from '../../../../../extension/board/device';
import { bareChip } from '../../../../support/stm32';

const [RCC, F4_RCC, I2C1, TIM3, RTC, RAM] = [
  0x40021000, 0x40023800, 0x40005400, 0x40000400, 0x40002800, 0x20000000,
];

test.each([
  ['stm32f030', 8e6, 48e6, RCC, [[4, (10 << 18) | 2]]],
  ['stm32f103', 8e6, 72e6, RCC, [[4, (7 << 18) | (1 << 16) | 2]]],
  [
    'stm32f303',
    8e6,
    18e6,
    RCC,
    [
      [0x2c, 1],
      [4, (7 << 18) | (1 << 16) | 0x82],
    ],
  ],
  [
    'stm32f407',
    16e6,
    168e6,
    F4_RCC,
    [
      [4, (1 << 22) | (336 << 6) | 8],
      [8, 2],
    ],
  ],
  [
    'stm32f746',
    16e6,
    216e6,
    F4_RCC,
    [
      [4, (216 << 6) | 8],
      [8, 2],
    ],
  ],
  [
    'stm32l476',
    4e6,
    80e6,
    RCC,
    [
      [0xc, (40 << 8) | 1],
      [8, 3],
    ],
  ],
  [
    'stm32g474',
    16e6,
    170e6,
    RCC,
    [
      [0xc, (85 << 8) | (3 << 4) | 2],
      [8, 3],
    ],
  ],
  [
    'stm32g071',
    16e6,
    64e6,
    RCC,
    [
      [0xc, (1 << 29) | (8 << 8) | 2],
      [8, 2],
    ],
  ],
  ['stm32l073', 2_097_152, 32e6, RCC, [[0xc, (1 << 22) | (1 << 18) | 3]]],
  ['stm32c031', 12e6, 48e6, RCC, [[0, 0x100]]],
])('the %s starts at %d Hz and is switched to %d Hz', (name, resetHz, hz, base, writes) => {
  const { system, set } = bareChip(name);
  expect(system.clockHz).toBe(resetHz);
  set(base, ...writes);
  expect(system.clockHz).toBe(hz);
});

test.each([
  ['stm32f030', [RCC + 0x14, 1 << 18], 0x48000400],
  ['stm32f407', [F4_RCC + 0x30, 2], 0x40020400],
  ['stm32l476', [RCC + 0x4c, 2], 0x48000400],
  ['stm32g071', [RCC + 0x34, 2], 0x50000400],
  ['stm32l073', [RCC + 0x2c, 2], 0x50000400],
])('a pin of the %s moves only once its port has a clock', (name, clock, GPIOB) => {
  const { board, set, write } = bareChip(name);
  const line = board.pinout.find('PB10');
  const raise = () => set(GPIOB, [0, 1 << 20], [0x18, 1 << 10]);
  raise();
  expect(board.driveOf(line)).toBe(Drive.none);
  expect(board.whyIdle(line)).toMatch(/^GPIOB has no clock/);
  write(...clock);
  raise();
  expect(board.driveOf(line)).toBe(Drive.high);
});

test('an open-drain pin with a pull-up is high, and reads low when a device holds it', () => {
  const { board, set, read, wire } = bareChip('stm32f407');
  set(0, [F4_RCC + 0x30, 1], [0x40020004, 1], [0x4002000c, 1], [0x40020000, 1], [0x40020018, 1]);
  expect(board.driveOf(0)).toBe(Drive.high);
  wire('PA0', Drive.low);
  expect(read(0x40020010) & 1).toBe(0);
});

test("the F1's debug port keeps PB3 until JTAG is turned off", () => {
  const { board, set, write } = bareChip('stm32f103');
  write(RCC + 0x18, 9);
  set(0x40010c00, [0, 0x2000], [0x10, 8]);
  expect([board.ownerOf(19), board.driveOf(19)]).toEqual(['SWD/JTAG', Drive.none]);
  write(0x40010004, 2 << 24);
  expect([board.ownerOf(19), board.driveOf(19)]).toEqual([undefined, Drive.high]);
});

test.each([
  [
    'stm32f407',
    40,
    0x40013c14,
    [
      [0x40013814, 0x20],
      [0x40013c0c, 1 << 13],
      [0x40013c00, 1 << 13],
    ],
  ],
  [
    'stm32g071',
    7,
    0x40021810,
    [
      [0x4002186c, 0x200],
      [0x40021804, 1 << 13],
      [0x40021880, 1 << 13],
    ],
  ],
])('a falling edge on PC13 of the %s raises interrupt %d', (name, irq, pending, writes) => {
  const { set, wire, raised, read, write } = bareChip(name);
  const drive = wire('PC13', Drive.low);
  set(0, ...writes);
  drive(Drive.high);
  expect([...raised]).toEqual([]);
  drive(Drive.low);
  expect([read(pending), ...raised]).toEqual([1 << 13, irq]);
  write(pending, 1 << 13);
  expect([...raised]).toEqual([]);
});

describe('I2C', () => {
  function withDevice(name) {
    const chip = bareChip(name);
    const log = [];
    let next = 0xa0;
    const i2c = {
      answers: (address) => address === 0x50,
      write: (byte) => log.push(byte),
      read: () => next++,
      stop: () => log.push('stop'),
    };
    chip.board.attach({ i2c });
    if (name === 'stm32f103')
      chip.set(
        0,
        [RCC + 0x18, 8],
        [RCC + 0x1c, 1 << 21],
        [0x40010c00, 0xff000000],
        [I2C1 + 0x1c, 40],
        [I2C1, 0x401],
      );
    else
      chip.set(
        0,
        [RCC + 0x14, 1 << 18],
        [RCC + 0x1c, 1 << 21],
        [0x48000400, 0xa000],
        [0x48000420, 0x11000000],
        [I2C1 + 0x10, 0x10420f13],
        [I2C1, 1],
      );
    return { ...chip, log };
  }
  function call({ read, write, until }, byte) {
    write(I2C1, read(I2C1) | 0x100);
    until(I2C1 + 0x14, 1);
    write(I2C1 + 0x10, byte);
    return until(I2C1 + 0x14, 0x402);
  }

  test('the first design takes 90 µs for a byte at 100 kHz, and raises its error interrupt for no answer', () => {
    const chip = withDevice('stm32f103');
    chip.write(I2C1 + 4, 0x100);
    expect(call(chip, 0x51 << 1)).toBe(90);
    expect([chip.read(I2C1 + 0x14), ...chip.raised]).toEqual([0x400, 32]);
  });

  test('the first design reads three bytes by the sequence of its manual', () => {
    const chip = withDevice('stm32f103');
    const { read, write, until, pass, log } = chip;
    call(chip, 0xa1);
    read(I2C1 + 0x18);
    until(I2C1 + 0x14, 4);
    write(I2C1, 1);
    const bytes = [read(I2C1 + 0x10)];
    until(I2C1 + 0x14, 4);
    write(I2C1, 0x201);
    bytes.push(read(I2C1 + 0x10), read(I2C1 + 0x10));
    pass(200);
    expect([bytes, log, read(I2C1 + 0x14), read(I2C1 + 0x18)]).toEqual([[0xa0, 0xa1, 0xa2], ['stop'], 0, 0]);
  });

  test('the second design sends a byte that was written before START, and asks for the next by interrupt', () => {
    const { set, write, until, raised, log } = withDevice('stm32f030');
    set(I2C1, [0, 3], [0x28, 7], [4, 0x020220a0]);
    until(I2C1 + 0x18, 2);
    expect([...raised]).toEqual([23]);
    write(I2C1 + 0x28, 8);
    until(I2C1 + 0x18, 0x20);
    expect([log, ...raised]).toEqual([[7, 8, 'stop']]);
  });

  test('the second design reads by DMA', () => {
    const { set, read, until, raised } = withDevice('stm32f030');
    set(0x40020030, [4, 4], [8, I2C1 + 0x24], [12, RAM], [0, 0x83]);
    set(I2C1, [0, 0x8001], [4, 0x020424a0]);
    until(I2C1 + 0x18, 0x20);
    expect([read(RAM), ...raised]).toEqual([0xa3a2a1a0, 10]);
  });
});

describe('a timer', () => {
  function timer() {
    const chip = bareChip('stm32f103');
    chip.set(RCC, [0x18, 4], [0x1c, 2]);
    chip.set(TIM3, [0x28, 7], [0x2c, 9999], [0x14, 1], [0x10, 0]);
    return chip;
  }

  test('counts microseconds, and raises its update at the end of the period', () => {
    const { set, pass, read, raised } = timer();
    set(TIM3, [0xc, 1], [0, 1]);
    pass(8000);
    expect([read(TIM3 + 0x24), ...raised]).toEqual([8000]);
    pass(4000);
    expect([read(TIM3 + 0x24), ...raised]).toEqual([2000, 29]);
  });

  test('takes a new prescaler only at the next update', () => {
    const { set, pass, read } = timer();
    set(TIM3, [0x28, 15], [0, 1]);
    pass(12_000);
    expect(read(TIM3 + 0x24)).toBe(1000);
  });

  test('drives its pin with PWM', () => {
    const { board, set, write, pass } = timer();
    const edges = [];
    write(0x40010800, 0x4b444444);
    set(TIM3, [0x34, 1500], [0x18, 0x60], [0x20, 1], [0, 1]);
    board.attach({ lines: [6], update: () => edges.push([board.timeNs / 1000, board.level(6)]) });
    for (let i = 0; i < 6; i++) pass(2000);
    expect(edges).toEqual([
      [1500, false],
      [10_000, true],
      [11_500, false],
    ]);
    expect(board.ownerOf(6)).toBe('Timer 3');
  });

  test('captures the count at an edge', () => {
    const { set, wire, pass, read } = timer();
    const drive = wire('PA6', Drive.low);
    set(TIM3, [0x18, 1], [0x20, 1], [0, 1]);
    pass(580);
    drive(Drive.high);
    pass(100);
    drive(Drive.low);
    expect([read(TIM3 + 0x10), read(TIM3 + 0x34), read(TIM3 + 0x10)]).toEqual([2, 580, 0]);
  });

  test('counts the edges of an encoder both ways, and not the time', () => {
    const { set, wire, pass, read } = timer();
    const [a, b] = ['PA6', 'PA7'].map((pin) => wire(pin, Drive.low));
    const cycle = (first, second) =>
      [Drive.high, Drive.low].forEach((drive) => (first(drive), second(drive), pass(100)));
    set(TIM3, [8, 3], [0x18, 0x101], [0, 1]);
    cycle(a, b);
    expect(read(TIM3 + 0x24)).toBe(4);
    cycle(b, a);
    cycle(b, a);
    expect(read(TIM3 + 0x24)).toBe(9996);
  });
});

test.each([
  [
    'stm32f103',
    0x40012400,
    0x4c,
    [
      [0x34, 1],
      [8, 1],
      [8, 1],
    ],
    2,
  ],
  [
    'stm32f407',
    0x40012000,
    0x4c,
    [
      [0x34, 1],
      [8, 1],
      [8, 0x40000001],
    ],
    2,
  ],
  [
    'stm32g071',
    0x40012400,
    0x40,
    [
      [0x28, 2],
      [8, 1],
      [8, 4],
    ],
    4,
  ],
  [
    'stm32f303',
    0x50000000,
    0x40,
    [
      [0x30, 2 << 6],
      [8, 1],
      [8, 4],
    ],
    4,
  ],
  [
    'stm32l476',
    0x50040000,
    0x40,
    [
      [0x30, 6 << 6],
      [8, 1],
      [8, 4],
    ],
    4,
  ],
])('the ADC of the %s gives 1241 for 1 V on PA1', (name, ADC, DR, writes, EOC) => {
  const { board, set, until, read } = bareChip(name);
  board.attach({ lines: [1], volts: () => 1 });
  set(ADC, ...writes);
  until(ADC, EOC);
  expect([read(ADC + DR), read(ADC) & EOC]).toEqual([1241, 0]);
});

test('the calendar goes from 28 February 2028 to the leap day, and rings its alarm', () => {
  const { set, pass, read, raised } = bareChip('stm32f407');
  set(RTC, [0xc, 0x80], [0, 0x235959], [4, 0x282228], [0xc, 0], [0x1c, 0x80000000], [8, 0x1100]);
  pass(1e6);
  expect([read(RTC), read(RTC + 4), read(RTC + 0xc) & 0x100, ...raised]).toEqual([0, 0x284229, 0x100, 41]);
});

test('the watchdog resets the chip, and leaves its flag', () => {
  const { set, pass, read } = bareChip('stm32f103');
  set(0x40003000, [0, 0xcccc], [8, 999], [0, 0xaaaa]);
  pass(98_000);
  expect(read(RCC + 0x24) & (1 << 29)).toBe(0);
  pass(4000);
  expect(read(RCC + 0x24) & (1 << 29)).not.toBe(0);
});

test('flash is programmed and erased by the page', () => {
  const { set, read, write } = bareChip('stm32f103c8');
  const FLASH = 0x40022000;
  write(FLASH + 0x10, 1);
  for (const address of [0x0800f800, 0x0800fc00]) write(address, 0x1234, 2);
  set(FLASH, [0x14, 0x0800f800], [0x10, 0x42]);
  expect([read(0x0800f800, 2), read(0x0800fc00, 2)]).toEqual([0xffff, 0x1234]);
});
