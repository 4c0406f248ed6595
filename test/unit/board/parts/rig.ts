// A bench board with parts on it, and small drivers that talk to them as the datasheets say.
import { Board } from '../../../../extension/board/board';
import { Drive } from '../../../../extension/board/device';
import { boardParts } from '../../../../extension/setup/parts/table';
import { NO_EVIDENCE } from '../../../../extension/common/evidence';
import { Inputs } from '../../../../extension/board/inputs';
import { benchBoard, PINOUT } from '../../../support/bench-board';

export function rig(parts = [], { taken = [19], evidence = {} } = {}) {
  const board = new Board(PINOUT);
  const inputs = new Inputs(board, {
    taken,
    addresses: [0x27],
    ...boardParts(
      parts.map((text) => ({ text, from: 'given' })),
      { ...NO_EVIDENCE, ...evidence },
    ),
  });
  const bench = benchBoard(board);
  const { set, read, clock } = bench;
  const { i2c } = board;
  const us = (count) => bench.wait(count * 1000);
  function pulse(line, drive, length, after) {
    set(line, drive);
    us(length);
    set(line, after);
  }
  /** How many µs the line stays at that level. */
  function stays(line, level, limit = 200) {
    let count = 0;
    for (; count < limit && read(line) === level; count++) us(1);
    return count;
  }
  function slot(line, bit) {
    pulse(line, Drive.low, bit ? 3 : 60, Drive.none);
    us(9);
    const level = read(line);
    us(55);
    return Number(level);
  }
  const exchange = (line, byte) =>
    [0, 1, 2, 3, 4, 5, 6, 7].reduce((got, n) => got | (slot(line, (byte >> n) & 1) << n), 0);

  return {
    ...bench,
    inputs,
    us,
    pulse,
    stays,
    slot,
    attached: () => inputs.parts.map(({ type, wiring }) => `${type} ${wiring}`),
    adjust: (name, control, value) => inputs.apply({ name, control, value }),
    save() {
      const [restore, time] = [board.save(), { ...clock }];
      return () => (restore(), Object.assign(clock, time));
    },
    /** Undefined where nothing answers. */
    transfer(address, bytes = [], count = 0) {
      if (!i2c.start(address, true)) return undefined;
      for (const byte of bytes) i2c.write(byte);
      if (count > 0) i2c.start(address, false);
      const got = Array.from({ length: count }, () => i2c.read());
      i2c.stop();
      return got;
    },
    dht(line, startUs) {
      pulse(line, Drive.low, startUs, Drive.pullUp);
      if (stays(line, true) > 40) return undefined;
      const widths = Array.from({ length: 41 }, () => (stays(line, false), stays(line, true))).slice(1);
      const bits = widths.map((width) => Number(width > 50)).join('');
      us(100);
      return bits.match(/.{8}/g).map((byte) => parseInt(byte, 2));
    },
    oneWire(line, bytes, count = 0) {
      pulse(line, Drive.low, 480, Drive.none);
      us(70);
      const isLow = !read(line);
      us(410);
      if (!isLow || !read(line)) return undefined;
      for (const byte of bytes) exchange(line, byte);
      return Array.from({ length: count }, () => exchange(line, 0xff));
    },
    ping(trigger, echo) {
      pulse(trigger, Drive.high, 10, trigger === echo ? Drive.none : Drive.low);
      stays(echo, false, 1000);
      return stays(echo, true, 30000);
    },
    /** The row and column of each key that is down. */
    scan(rows, columns, pull = Drive.pullUp) {
      for (const row of rows) set(row, pull);
      return columns.flatMap((line, column) => {
        set(line, Drive.low);
        const down = rows.flatMap((each, row) => (read(each) ? [] : [[row, column]]));
        set(line, Drive.none);
        us(10);
        return down;
      });
    },
  };
}
