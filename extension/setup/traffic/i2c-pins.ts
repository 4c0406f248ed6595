import type { Board } from '../../board/board';
import { type Device, Drive } from '../../board/device';
import { isI2cAddress } from '../../board/i2c-bus';
import { PinI2c } from '../../board/pin-i2c';

/** Watches a trial for a start condition and an address on two pins alone, and puts a bus on them in time to acknowledge. */
export class I2cPinFinder implements Device {
  readonly lines: readonly number[];
  /** SDA and SCL. */
  found?: readonly [number, number];
  private readonly low = new Set<number>();
  /** The line whose fall was the last change, while each other line was as it is now. */
  private fallen?: number;
  private message?: { sda: number; scl: number; clocks: number; byte: number };

  constructor(private readonly board: Board) {
    this.lines = board.pinout.lines;
  }

  update(changed: readonly number[]): void {
    if (this.found) return;
    const { board, low } = this;
    const moved = changed.filter((line) => low.has(line) !== (board.driveOf(line) === Drive.low));
    for (const line of moved) if (!low.delete(line)) low.add(line);
    if (moved.length === 0) return;
    const { fallen } = this;
    this.fallen = moved.length === 1 && low.has(moved[0]) ? moved[0] : undefined;
    if (this.follows(moved)) return;
    const started = fallen !== undefined && this.fallen !== undefined;
    this.message = started ? { sda: fallen, scl: moved[0], clocks: 0, byte: 0 } : undefined;
  }

  /** Whether the change carries on the message that has begun. */
  private follows(moved: readonly number[]): boolean {
    const { message, low, board } = this;
    if (!message || moved.some((line) => line !== message.sda && line !== message.scl)) return false;
    const { sda, scl } = message;
    if (low.has(scl)) return true;
    if (!moved.includes(scl)) return false;
    if (message.clocks++ < 8) {
      message.byte = (message.byte << 1) | Number(!low.has(sda));
      return true;
    }
    if (low.has(sda) || !isI2cAddress(message.byte >> 1) || board.ownerOf(scl) === 'SPI') return false;
    const bus = new PinI2c(board, [sda, scl]);
    bus.joinAtAcknowledge(message.byte);
    // Other two-wire protocols, such as the TM1637's, begin alike but call nobody who is here.
    if (!bus.state.holdsSda) return false;
    this.found = bus.lines;
    board.attach(bus);
    return true;
  }
}
