import { findModule } from '../../display/catalogue';
import { Bit, Instruction, instructionOf, LINE_LENGTH, SECOND_LINE } from '../../display/controller';
import { Outcome, type Strobe } from '../../display/display';
import type { Module } from '../../display/module';
import { Access } from '../../display/pins';

/** The traffic does not say how large the glass is, but the places that text goes to suggest it. */
export class ModuleGuess {
  private readonly startColumns = new Set<number>();
  private widest = 0;
  private shifts = false;
  private twoLines = false;
  private oneLineAddress = false;

  readonly add = ({ chip, access, value, outcome }: Strobe): void => {
    if (outcome !== Outcome.complete) return;
    if (access === Access.instruction) {
      const kind = instructionOf(value);
      const address = value - kind;
      if (kind === Instruction.ddramAddress) this.startColumns.add(address % SECOND_LINE);
      if (kind === Instruction.ddramAddress && address >= LINE_LENGTH + 1 && address < SECOND_LINE)
        this.oneLineAddress = true;
      if (kind === Instruction.shift && value & Bit.SC) this.shifts = true;
    } else if (access === Access.writeData && chip.target === 'ddram' && !chip.acUnknown) {
      this.shifts ||= chip.entryShift;
      this.twoLines ||= chip.twoLines || chip.ac >= SECOND_LINE;
      if (value !== 0x20) this.widest = Math.max(this.widest, (chip.ac % SECOND_LINE) + 1);
    }
  };

  get module(): Module {
    const { widest, shifts, startColumns } = this;
    if (this.oneLineAddress || (!this.twoLines && widest > 0))
      return findModule(widest <= 16 || shifts ? '16x1' : widest <= 20 ? '20x1' : '40x1');
    // Text past the glass of a display that scrolls says nothing about its size.
    if (widest <= 16 || (shifts && !startColumns.has(20))) return findModule('16x2');
    if (startColumns.has(16) && !startColumns.has(20) && widest <= 32 && widest > 20)
      return findModule('16x4');
    return findModule('20x4');
  }
}
