import { hex } from '../common/format';
import type { Board } from './board';
import { type Device, Drive } from './device';

const ADDRESSES_NAMED = 16;

/** What the program has done on the board, for when it never strobes E. */
export class PinActivity implements Device {
  /** By line: whether it has been driven high. */
  readonly state: { moved: Uint8Array };
  readonly lines: readonly number[];

  constructor(private readonly board: Board) {
    this.lines = board.pinout.lines;
    this.state = { moved: new Uint8Array(Math.max(...this.lines) + 1) };
  }

  update(changed: readonly number[]): void {
    for (const line of changed) if (this.board.driveOf(line) === Drive.high) this.state.moved[line] = 1;
  }

  describe(): string {
    const { pinout, i2c } = this.board;
    const pins = this.lines.filter((line) => this.state.moved[line]).map((line) => pinout.nameOf(line));
    const addresses = i2c.state.called.slice(0, ADDRESSES_NAMED).map((address) => hex(address));
    return (
      (pins.length ? `The pins that moved: ${pins.join(', ')}.` : 'No output pin moved.') +
      (addresses.length ? ` The I2C addresses that were called: ${addresses.join(', ')}.` : '')
    );
  }
}
