import { type Dot, lineBetween, paint, type Picture } from '../../extension/glyphs/tools';
import type { SlotChange } from '../../extension/protocol-glyphs';
import { changesBetween } from './slots';

/** A drag of the pointer, applied to the picture as it was when the drag began. */
export class Stroke {
  private picture: Picture;
  private last?: Dot;

  constructor(
    private readonly before: Picture,
    private readonly firstSlot: number,
    private readonly cellRows: number,
    readonly lit: boolean,
  ) {
    this.picture = before;
  }

  get changes(): SlotChange[] {
    return changesBetween(this.before, this.picture, this.firstSlot);
  }

  /** Returns whether any dot changed. */
  extendTo(dot: Dot): boolean {
    const previous = this.picture;
    this.picture = paint(previous, this.cellRows, lineBetween(this.last ?? dot, dot), this.lit);
    this.last = dot;
    return changesBetween(previous, this.picture, this.firstSlot).length > 0;
  }
}
