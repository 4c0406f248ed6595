import { type Controller, LINE_LENGTH, lineLength } from '../display/controller';
import { type Module, wiringOf } from '../display/module';

export const OFF_GLASS = -1;
/** What is on the glass for less than this is not seen: the crystal is slow, and so is the eye. */
export const NOTICEABLE_NS = 100e6;

const SECOND_LINE_POSITION = 80;

/** Where the places of one controller's DDRAM are on the glass. */
export class GlassMap {
  /** The row at each position of the controller's two lines. */
  private readonly rows = new Int8Array(2 * SECOND_LINE_POSITION).fill(OFF_GLASS);

  constructor(
    module: Module,
    private readonly chip: Controller,
    controller: number,
  ) {
    for (let row = 0; row < module.rows; row++) {
      for (let column = 0; column < module.columns; column++) {
        const wiring = wiringOf(module, column, row);
        if (wiring.controller === controller)
          this.rows[wiring.line * SECOND_LINE_POSITION + wiring.position] = row;
      }
    }
  }

  rowOf(index: number, shift = this.chip.shift): number {
    return this.rows[this.positionOf(index, shift)];
  }

  shows(index: number): boolean {
    return this.chip.displayOn && this.rowOf(index) !== OFF_GLASS;
  }

  private positionOf(index: number, shift: number): number {
    const secondLine = this.chip.twoLines && index >= LINE_LENGTH;
    const position = (secondLine ? index - LINE_LENGTH : index) - shift;
    return (
      (secondLine ? SECOND_LINE_POSITION : 0) + (position < 0 ? position + lineLength(this.chip) : position)
    );
  }
}
