import { BLANK, Bit, Instruction, instructionOf, SECOND_LINE } from '../../display/controller';
import { Outcome, type Strobe } from '../../display/display';
import { Access } from '../../display/pins';

/**
 * The size of glass that a program's traffic calls for. Text that merely runs on past column 16 is no evidence, as
 * programs do that by mistake or to scroll it. Text that is put there is.
 */
export class SizeGuess {
  /** The cells of text so far. */
  written = 0;
  /** By the column of a line that text was put at: the furthest that it ran. */
  private readonly runs = new Map<number, number>();
  private start = 0;
  private padsTo = 0;
  private shifts = false;

  readonly add = ({ chip, access, value, outcome }: Strobe): void => {
    if (outcome !== Outcome.complete) return;
    if (access === Access.instruction) {
      const kind = instructionOf(value);
      if (kind === Instruction.ddramAddress) this.start = (value - kind) % SECOND_LINE;
      else if (kind === Instruction.clear || kind === Instruction.home) this.start = 0;
      else if (kind === Instruction.shift && value & Bit.SC) this.shifts = true;
    } else if (access === Access.writeData && chip.target === 'ddram' && chip.twoLines) {
      const end = (chip.ac % SECOND_LINE) + 1;
      this.written++;
      this.shifts ||= chip.entryShift;
      if (this.start === 0) this.padsTo = Math.max(this.padsTo, end);
      if (value !== BLANK) this.runs.set(this.start, Math.max(end, this.runs.get(this.start) ?? 0));
    }
  };

  /** Undefined when the commonest glass, a 16x2, would do. */
  get size(): { name: string; because: string } | undefined {
    const { runs } = this;
    const starts = [...runs.keys()];
    const widest = Math.max(0, ...runs.values());
    // A display that scrolls has text put out of sight on purpose.
    if (this.shifts && !runs.has(20)) return undefined;
    if ((runs.get(16) ?? 0) > 20 && !runs.has(20) && widest <= 32 && (runs.get(0) ?? 0) <= 16)
      return { name: '16x4', because: 'text is put where the third and fourth rows of a 16x4 begin' };
    if (starts.some((start) => start >= 20 && start < 40))
      return { name: '20x4', because: 'text is put in the third or fourth row of a 20x4' };
    if (starts.some((start) => start > 16 && start < 20) || (this.padsTo === 20 && runs.get(0) === 20))
      return { name: '20x4', because: 'text is laid out for 20 columns' };
    return undefined;
  }
}
