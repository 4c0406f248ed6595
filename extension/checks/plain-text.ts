import { Outcome, type Strobe } from '../display/display';
import { Access } from '../display/pins';
import { FIRST_ROM_CODE } from '../display/rom';
import { Check } from './check';

/**
 * Raises nothing. Nearly every byte is a ROM character that carries on along a row, and tells the checks of
 * set-up, addresses and placement nothing that the one before did not. This picks those out, to save the work.
 */
export class PlainText extends Check {
  readonly state = { cellsLeft: 0 };

  /** So many more characters can follow before anything needs a look. Too few is always safe. */
  expect(cells: number): void {
    this.state.cellsLeft = cells;
  }

  goesOnWith({ access, outcome, value }: Strobe): boolean {
    const { state } = this;
    if (
      state.cellsLeft === 0 ||
      access !== Access.writeData ||
      outcome !== Outcome.complete ||
      value < FIRST_ROM_CODE
    )
      return false;
    state.cellsLeft--;
    return true;
  }
}
