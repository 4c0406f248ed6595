import type { Board } from '../../board/board';
import { type Device, isDriven } from '../../board/device';

/** More than the switching of a pull-up around a read makes. */
const TELLING_WRITES = 4;

/** The lines that a program writes to no effect, because they are inputs or a unit has them. */
export class UndrivenWrites implements Device {
  readonly lines: readonly number[];
  /** Written again and again, without being an output in between. */
  readonly often = new Set<number>();
  /** By line, since it was last an output. */
  private readonly counts = new Map<number, number>();

  constructor(private readonly board: Board) {
    this.lines = board.pinout.lines;
  }

  /** Includes the lines that were written just once, like a button's pull-up, but also like the RS of a single message. */
  get all(): Set<number> {
    return new Set([...this.often, ...this.counts.keys()]);
  }

  wroteUndriven(lines: readonly number[]): void {
    for (const line of lines) {
      const count = (this.counts.get(line) ?? 0) + 1;
      this.counts.set(line, count);
      if (count >= TELLING_WRITES) this.often.add(line);
    }
  }

  update(changed: readonly number[]): void {
    const { board, counts } = this;
    if (counts.size === 0) return;
    for (const line of changed)
      if (isDriven(board.driveOf(line)) && board.isPortPin(line)) counts.delete(line);
  }
}
