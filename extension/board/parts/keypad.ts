// A matrix of keys with no diodes. A key joins its row to its column, and either may be the scanned side.
import type { Board } from '../board';
import { Drive, isDriven } from '../device';
import type { Pinout } from '../mcu';
import type { Control } from './controls';
import type { Part, PartType } from './part';
import type { PartText } from './part-text';

/** A program scans a keypad by driving the lines of one side in turn, and reading the other side after each. */
export const SCAN = { fewestLines: 3, mostLines: 8, readWithinNs: 50e6 };
export const USUAL_KEYS = ['123A', '456B', '789C', '*0#D'];

class Keypad implements Part {
  /** Keys are numbered row by row. */
  readonly state = { held: [] as number[] };
  readonly lines: readonly number[];
  readonly wiring: string;

  constructor(
    private readonly board: Board,
    private readonly rows: readonly number[],
    private readonly columns: readonly number[],
    private readonly keys: readonly string[],
    private readonly rest: Drive,
  ) {
    const names = (lines: readonly number[]) => lines.map((line) => board.pinout.nameOf(line)).join();
    this.lines = [...rows, ...columns];
    this.wiring = `rows=${names(rows)} columns=${names(columns)}${rest === Drive.pullDown ? ' rests=low' : ''}`;
  }

  get controls(): Control[] {
    const { columns, keys, state } = this;
    const keyAt = (index: number) => ({ key: keys[index], pressed: state.held.includes(index) });
    const rows = this.rows.map((_, row) =>
      columns.map((_line, column) => keyAt(row * columns.length + column)),
    );
    return [{ kind: 'keys', rows }];
  }

  press(key: string, pressed: boolean): void {
    const index = this.keys.indexOf(key);
    this.state.held = [...this.state.held.filter((other) => other !== index), ...(pressed ? [index] : [])];
  }

  drive(line: number): Drive {
    const { rows, columns, state } = this;
    if (state.held.length === 0) return this.rest;
    // Three keys at the corners of a rectangle join the fourth too.
    const joined = new Set([line]);
    for (const reached of joined)
      for (const index of state.held) {
        const ends = [rows[Math.floor(index / columns.length)], columns[index % columns.length]];
        if (ends.includes(reached)) for (const end of ends) joined.add(end);
      }
    joined.delete(line);
    const drives = [...joined].map((other) => this.board.driveOf(other)).filter(isDriven);
    const active = this.rest === Drive.pullUp ? Drive.low : Drive.high;
    return drives.includes(active) ? active : this.rest;
  }
}

/** A character a key, or longer labels with commas between them. */
function keysOf(text: PartText, rows: number, columns: number): string[] {
  const written = text.get('keys');
  const count = rows * columns;
  if (written === undefined) {
    if (rows > USUAL_KEYS.length || columns > USUAL_KEYS[0].length)
      return Array.from({ length: count }, (_, index) => String(index + 1));
    return USUAL_KEYS.slice(0, rows).flatMap((row) => Array.from(row.slice(0, columns)));
  }
  const readings = [written.split(/[ ,]/), Array.from(written.replaceAll(' ', ''))];
  return (
    readings.find((keys) => keys.length === count && !keys.includes('')) ??
    text.fail(`keys= needs ${count} keys, row by row, like keys=123 456 or keys=up,down,ok.`)
  );
}

/** Writes a keypad as a part. `sides` are its rows and its columns, and `active` is the level of its scan. */
export function keypadText(
  pinout: Pinout,
  sides: readonly (readonly number[])[],
  keys?: readonly string[],
  active = Drive.low,
): string {
  const [rows, columns] = sides.map((lines) => lines.map((line) => pinout.nameOf(line)).join());
  const rests = active === Drive.high ? ' rests=low' : '';
  return `keypad rows=${rows} columns=${columns}${rests}${keys ? ` keys=${keys.join()}` : ''}`;
}

export const keypad: PartType = {
  example: 'keypad rows=9,8,7,6 columns=5,4,3,2',
  options: ['rows', 'columns', 'keys', 'rests'],
  sharesLines: true,
  create(board, text) {
    const [rows, columns] = [text.lines('rows'), text.lines('columns')];
    const rest = text.choice('rests', ['high', 'low']) === 'low' ? Drive.pullDown : Drive.pullUp;
    return new Keypad(board, rows, columns, keysOf(text, rows.length, columns.length), rest);
  },
};
