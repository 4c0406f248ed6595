import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Mcp230xx } from '../../../extension/board/adapters/mcp230xx';
import { Drive } from '../../../extension/board/device';
import { findWirings } from '../../../extension/setup/traffic/probe';
import { boardParts } from '../../../extension/setup/parts/table';
import { NO_EVIDENCE } from '../../../extension/common/evidence';
import { WiredBoard } from '../../../extension/board/wired-board';
import { parsePinNames } from '../../../extension/board/wiring';
import { TimeSlicer } from '../../../extension/common/time-slicer';
import { findModule } from '../../../extension/display/catalogue';
import { Display } from '../../../extension/display/display';
import { BACKLIGHT } from '../../../extension/display/pins';
import { summariseWiring, wiringOptions } from '../../../extension/setup/wiring-text';
import { benchBoard, PINOUT } from '../../support/bench-board';
import { i2cSignal, writeSaleaeI2c, writeVcd } from '../../support/capture-files';
import { holds } from '../../support/property';
import { run } from '../../support/run';

const TEXT = 'Hello, adapter';
const SET_UP = [0x28, 0x0c, 0x06, 0x01];
const dataOf = (text) => [...Buffer.from(text)].map((byte) => [1, byte]);
const halvesOf = (bytes) =>
  bytes.flatMap(([rs, byte]) => [
    [rs, byte >> 4],
    [rs, byte & 15],
  ]);
const OPENING = [...[3, 3, 3, 2].map((nibble) => [0, nibble]), ...halvesOf(SET_UP.map((byte) => [0, byte]))];
const NIBBLES = [...OPENING, ...halvesOf(dataOf(TEXT))];

/** The levels of some ports, three for each strobe. */
const portsOf = ({ rs, e, data, always = 0 }, nibbles = NIBBLES) =>
  nibbles.flatMap(([isData, nibble]) => {
    const ports = data.reduce(
      (all, port, bit) => all | (((nibble >> bit) & 1) << port),
      always | (isData << rs),
    );
    return [ports, ports | (1 << e), ports];
  });

const COMMON = portsOf({ rs: 0, e: 2, data: [4, 5, 6, 7], always: 8 }).map((ports) => [ports]);
const MESSAGES = {
  'pcf8574 0x3E ywrobot': [0x3e, COMMON],
  'mcp23008 0x21 adafruit-i2c': [
    0x21,
    [[0x00, 0], ...portsOf({ rs: 1, e: 2, data: [3, 4, 5, 6], always: 0x80 }).map((ports) => [0x09, ports])],
  ],
  'mcp23008 0x20 rs=GP0,e=GP2,d4=GP4,d5=GP5,d6=GP6,d7=GP7': [
    0x20,
    [[0x00, 0], ...COMMON.map(([ports]) => [0x0a, ports])],
  ],
  'mcp23017 0x20 adafruit-shield': [
    0x20,
    [[0x00, 0x1f, 0], ...portsOf({ rs: 7, e: 5, data: [4, 3, 2, 1] }).map((ports) => [0x12, 0, ports])],
  ],
  'aip31068 0x3E': [
    0x3e,
    [...SET_UP.map((byte) => [0x80, byte]), ...dataOf(TEXT).map(([, byte]) => [0x40, byte])],
  ],
};

function setLine(bench, line, high) {
  bench.set(line, high ? Drive.high : Drive.low);
  bench.wait(1000);
}

/** A master on D8 and D9. It gives whether each byte was acknowledged. */
function masterOn(bench) {
  const open = (line, high) => (bench.set(line, high ? Drive.none : Drive.low), bench.wait(5000));
  const bit = (high) => {
    open(8, high);
    open(9, true);
    const level = bench.read(8);
    open(9, false);
    return level;
  };
  const send = (byte) => ([7, 6, 5, 4, 3, 2, 1, 0].forEach((place) => bit((byte >> place) & 1)), !bit(1));
  const framed = (body) => {
    [8, 9].forEach((line) => open(line, false));
    const result = body();
    open(8, false);
    [9, 8].forEach((line) => open(line, true));
    return result;
  };
  return {
    write: (address, bytes) => framed(() => [address << 1, ...bytes].every(send)),
    read: (address, count) =>
      framed(() => {
        send((address << 1) | 1);
        return Array.from({ length: count }, (_, index) => {
          const byte = Array.from({ length: 8 }, () => bit(1)).reduce(
            (all, high) => all * 2 + Number(high),
            0,
          );
          bit(index === count - 1);
          return byte;
        });
      }),
  };
}

function sendOnUnit({ board, wait }, address, bytes) {
  if (board.i2c.start(address, true))
    for (const byte of bytes) {
      wait(90e3);
      board.i2c.write(byte);
    }
  board.i2c.stop();
}

const byUnit = (address, messages) => (bench) =>
  messages.forEach((bytes) => (sendOnUnit(bench, address, bytes), bench.wait(3e6)));
const byHand = (address, messages) => (bench) =>
  messages.forEach((bytes) => (masterOn(bench).write(address, bytes), bench.wait(3e6)));
const shifting = (map) => (bench) => {
  for (const ports of portsOf(map)) {
    setLine(bench, 4, false);
    for (let place = 7; place >= 0; place--) {
      setLine(bench, 3, (ports >> place) & 1);
      [true, false].forEach((high) => setLine(bench, 2, high));
    }
    setLine(bench, 4, true);
    bench.wait(2e6);
  }
};
const ON_WIRES = { rs: 12, e: 11, data: [4, 5, 6, 7] };
const wired = (nibbles) => (bench) => {
  for (const ports of portsOf(ON_WIRES, nibbles)) {
    for (const line of [12, 4, 5, 6, 7, 11]) setLine(bench, line, (ports >> line) & 1);
    bench.wait(2e6);
  }
};

const PROGRAMS = [
  ...Object.entries(MESSAGES).map(([summary, traffic]) => [summary, byUnit(...traffic)]),
  ['pcf8574 0x27 ywrobot,sda=D8,scl=D9', byHand(0x27, COMMON)],
  ['aip31068 0x3E sda=D8,scl=D9', byHand(...MESSAGES['aip31068 0x3E'])],
  [
    '74hc595 adafruit-spi,data=D3,clock=D2,latch=D4',
    shifting({ rs: 1, e: 2, data: [6, 5, 4, 3], always: 0x80 }),
  ],
  [
    '74hc595 rs=Q1,e=Q3,d4=Q4,d5=Q5,d6=Q6,d7=Q7,data=D3,clock=D2,latch=D4',
    shifting({ rs: 1, e: 3, data: [4, 5, 6, 7] }),
  ],
];

const find = (program, known = {}, declared = []) =>
  findWirings(
    {
      pinout: PINOUT,
      parts: boardParts([], NO_EVIDENCE),
      declared: () => declared,
      start(board) {
        const bench = benchBoard(board);
        let ran = false;
        return () => (ran || program(bench), (ran = true), false);
      },
    },
    known,
    new TimeSlicer(),
  );

const noTrial = () => expect.unreachable();
const given = async ({ pins, i2c, adapter }) =>
  (await find(noTrial, { pins: pins && parsePinNames(pins), i2c: i2c && Number(i2c), adapter }))[0];

function seat(wiring) {
  const display = new Display(findModule('16x2'), -1e9);
  const board = new WiredBoard(PINOUT, wiring, display, { strobing() {}, driven() {} });
  const text = () => Buffer.from(display.state.controllers[0].ddram.slice(0, 16)).toString().trim();
  return { ...benchBoard(board), board, display, text };
}

describe.each(PROGRAMS)('%s', (summary, program) => {
  test('is found unaided, and shows its text with the options that are announced', async () => {
    const found = await find(program);
    expect(found.map(summariseWiring)).toEqual([summary]);
    const bench = seat(await given(wiringOptions(found[0])));
    program(bench);
    expect(bench.text()).toBe(TEXT);
  });
});

describe.each(Object.entries(MESSAGES))('a capture of %s', (summary, [address, messages]) => {
  const transactions = messages.map((bytes, index) => ({ timeNs: (index + 1) * 3e6, address, bytes }));
  test.each([
    ['a.vcd', () => writeVcd(i2cSignal(transactions))],
    ['table.csv', () => writeSaleaeI2c(transactions)],
    ['export.csv', () => writeSaleaeI2c(transactions, { shape: 'export' })],
  ])('is read from %s', async (program, write) => {
    const { text, findings } = await run(write(), { program });
    expect([text[0], findings.filter(({ severity }) => severity === 'error')]).toEqual([TEXT, []]);
  });
});

test('a capture of a shift register is read', async () => {
  const changes = [[0, 0]];
  let [timeNs, levels] = [0, 0];
  shifting({ rs: 1, e: 3, data: [4, 5, 6, 7] })({
    set(line, drive) {
      const bit = 1 << (line - 2);
      changes.push([timeNs + 1000, (levels = drive === Drive.high ? levels | bit : levels & ~bit)]);
    },
    wait: (ns) => (timeNs += ns),
  });
  const signal = { channels: ['a', 'b', 'c'], changes, endNs: timeNs, sampleRateHz: 1e7 };
  const { text, notes } = await run(writeVcd(signal), { program: 'a.vcd' });
  expect([text[0], notes[0]]).toEqual([TEXT, expect.stringContaining('data=b,clock=a,latch=c')]);
});

describe('an MCP23017', () => {
  function chip() {
    const seen = { levels: 0, driven: 0 };
    const load = { set: (levels, driven) => Object.assign(seen, { levels, driven }), heldLow: () => 0x0001 };
    const expander = new Mcp230xx(2, load, { clock: { timeNs: 0 } });
    const write = (...bytes) => bytes.forEach((byte, index) => expander.write(byte, index === 0));
    return {
      seen,
      write,
      read: (at, count) => (write(at), Array.from({ length: count }, () => expander.read())),
    };
  }

  test('starts with inputs, and reads them through its pull-ups and IPOL', () => {
    const { write, read } = chip();
    write(0x0c, 0x03);
    write(0x03, 0x80);
    expect([read(0x00, 2), read(0x12, 2)]).toEqual([
      [0xff, 0xff],
      [0x02, 0x80],
    ]);
  });

  test('goes between A and B in byte mode, and keeps the ports apart with BANK', () => {
    const { seen, write } = chip();
    write(0x00, 0, 0);
    write(0x0a, 0x20);
    write(0x12, 1, 2, 3);
    expect(seen).toEqual({ levels: 0x0203, driven: 0xffff });
    write(0x0a, 0x80);
    write(0x19, 0x55);
    expect(seen.levels).toBe(0x5503);
  });
});

test("the shield's keys pull their ports low, on a bus that is worked by hand", async () => {
  const bench = seat(await given({ pins: 'adafruit-shield,sda=8,scl=9' }));
  const master = masterOn(bench);
  master.write(0x20, [0x0c, 0x1f]);
  bench.board.inputs.apply({ name: 'shield', key: 'up', pressed: true });
  master.write(0x20, [0x12]);
  expect([master.read(0x20, 2)[0] & 0x1f, master.write(0x21, [])]).toEqual([0b10111, false]);
});

test("the common backpack's backlight port reads low, and an LCM1602's high", async () => {
  const readBack = async (pins) =>
    masterOn(seat(await given({ pins: `${pins},sda=8,scl=9` }))).read(0x27, 1)[0] & 8;
  expect([await readBack('ywrobot'), await readBack('lcm1602')]).toEqual([0, 8]);
});

test('a program that never lights the common backpack leaves it dark', async () => {
  const program = byUnit(
    0x27,
    COMMON.map(([ports]) => [ports & ~8]),
  );
  const [wiring] = await find(program);
  const bench = seat(wiring);
  bench.board.socket.keepingTime(() => program(bench));
  expect([wiring.name, bench.display.state.pins & BACKLIGHT]).toEqual(['ywrobot', 0]);
});

test("an ST7032's second table is not taken for shifts and CGRAM addresses", async () => {
  const bench = seat(await given({ adapter: 'aip31068' }));
  const setUp = [0x38, 0x39, 0x14, 0x70, 0x56, 0x6c, 0x38, 0x0c].map((byte) => [0x00, byte]);
  byUnit(0x3e, [...setUp, [0xc0, 0x41, 0x80, 0x82, 0x40, 0x42, 0x43]])(bench);
  expect([bench.text(), bench.board.i2c.start(0x62, true), bench.board.i2c.start(0x30, true)]).toEqual([
    'A BC',
    true,
    false,
  ]);
});

test('RS stays unknown while another pin moves, and is bound by the first text', async () => {
  const CLEAR = halvesOf([[0, 0x01]]);
  const waiting = (bench) => {
    setLine(bench, 10, false);
    wired(OPENING)(bench);
    for (let round = 0; round < 6; round++) {
      [true, false].forEach((high) => setLine(bench, 10, high));
      wired(CLEAR)(bench);
    }
  };
  const found = await find(waiting);
  expect(found.map(summariseWiring)).toEqual(['rs=?,e=D11,d4=D4,d5=D5,d6=D6,d7=D7']);
  const bench = seat(found[0]);
  waiting(bench);
  setLine(bench, 10, true);
  wired(CLEAR)(bench);
  const back = bench.board.save();
  wired(halvesOf(dataOf('42 cm')))(bench);
  expect([bench.text(), bench.board.wiring.pins.rs]).toEqual(['42 cm', 'D12']);
  back();
  expect(bench.board.wiring.pins.rs).toBe('?');
});

test.each([
  ['rs=12,e=11,d4=4,d5=5,d6=6,d7=7', true],
  ['rs=12,e=11,d4=5,d5=4,d6=6,d7=7', undefined],
  ['rs=13,e=11,d4=4,d5=5,d6=6,d7=7', undefined],
  ['rs=12,e=11,d4=4,d5=5,d6=6,d7=LCD_D7', undefined],
])('the declaration %s counts only if the traffic bears it out', async (pins, declared) => {
  const found = await find(wired(NIBBLES), {}, [{ pins: parsePinNames(pins) }]);
  expect(found.map((wiring) => [summariseWiring(wiring), wiring.declared])).toEqual([
    ['rs=D12,e=D11,d4=D4,d5=D5,d6=D6,d7=D7', declared],
  ]);
});

test.each([
  [{ adapter: 'mcp2308' }, /Did you mean 'mcp23008'/],
  [{ adapter: '74hc595', i2c: '0x20' }, /not on I2C/],
  [{ pins: 'ywrobot,sda=8' }, /leave out scl/],
  [{ pins: 'ywrobot,sda=8,scl=8' }, /D8 twice/],
  [{ adapter: 'mcp23017', pins: 'ywrobot' }, /GPA0 to GPB7/],
])('%j is refused', async (options, message) => {
  await expect(given(options).then(seat)).rejects.toThrow(message);
});

test('going back restores any adapter, in the middle of a message too', async () => {
  const wirings = await Promise.all(
    ['ywrobot,sda=2,scl=3', 'adafruit-i2c', 'adafruit-shield', 'grove', 'sr3w,data=2,clock=3,latch=4'].map(
      (pins) => given({ pins }),
    ),
  );
  const moves = fc.array(fc.tuple(fc.nat(4), fc.oneof(fc.nat(0x15), fc.nat(255))), { maxLength: 60 });
  await holds(
    fc.property(fc.constantFrom(...wirings), moves, moves, (wiring, before, after) => {
      const { board, set } = seat(wiring);
      const play = ([kind, byte]) => {
        if (kind === 0) board.i2c.start(wiring.i2c ?? 0, true);
        else if (kind === 1) board.i2c.write(byte);
        else set(kind, byte & 1 ? Drive.high : Drive.low);
      };
      const look = () =>
        structuredClone([
          board.devices.map(({ state }) => (state?.fitted ? undefined : state)),
          board.i2c.state,
        ]);
      before.forEach(play);
      const [was, back] = [look(), board.save()];
      after.forEach(play);
      back();
      expect(look()).toEqual(was);
    }),
  );
});
