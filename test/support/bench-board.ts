// A board whose processor is the test itself.
import { Board } from '../../extension/board/board';
import { Drive } from '../../extension/board/device';
import { InputError } from '../../extension/common/input-error';

const lines = Array.from({ length: 20 }, (_, line) => line);
const nameOf = (line) => (line < 14 ? `D${line}` : `A${line - 14}`);
function find(name) {
  const line = lines.find((each) => [nameOf(each), String(each)].includes(name.toUpperCase()));
  if (line === undefined) throw new InputError(`There is no pin '${name}'.`);
  return line;
}

/** An Uno's pins, numbered as on the board. */
export const PINOUT = {
  lines,
  analog: lines.slice(14).map((line) => ({ name: nameOf(line), line })),
  i2cLines: [18, 19],
  supplyVolts: 5,
  nameOf,
  find,
  findAnalog: find,
};

export function benchBoard(board = new Board(PINOUT)) {
  const clock = { timeNs: 0, dueNs: Infinity };
  const sensed = new Map();
  board.connect({
    get timeNs() {
      return clock.timeNs;
    },
    sense: (line, level) => sensed.set(line, level),
    wakeAt: (timeNs) => (clock.dueNs = timeNs),
    serialIn: () => undefined,
  });
  return {
    board,
    clock,
    sensed,
    set(line, drive: Drive) {
      board.setDrive(line, drive);
      board.settle();
    },
    read(line) {
      board.beforeRead([line]);
      return board.level(line);
    },
    wait(ns) {
      const endNs = clock.timeNs + ns;
      while (clock.dueNs <= endNs) {
        [clock.timeNs, clock.dueNs] = [Math.max(clock.timeNs, clock.dueNs), Infinity];
        board.wake();
      }
      clock.timeNs = endNs;
    },
  };
}
