import { BLANK, Bit, Instruction, instructionOf, LINE_LENGTH, SECOND_LINE } from '../../display/controller';
import { Outcome, type Strobe } from '../../display/display';
import { Access } from '../../display/pins';

/**
 * The traffic does not say how large the glass is, but the places that text goes to suggest it. The rules are the
 * same for a program and for a capture, so that one traffic gets one answer.
 */
export class SizeGuess {
  /** The number of cells that have been written. */
  written = 0;
  /** For each column at which text was put, the furthest column that it reached. */
  private readonly runs = new Map<number, number>();
  private start = 0;
  private padsTo = 0;
  private shifts = false;
  private asksForTwoLines = false;
  private hasOneLineAddress = false;
  /** The furthest column that text has reached, in either mode. */
  private widest = 0;

  readonly add = ({ chip, access, value, outcome }: Strobe): void => {
    if (outcome !== Outcome.complete) return;
    if (access === Access.instruction) {
      const kind = instructionOf(value);
      const address = value - kind;
      if (kind === Instruction.ddramAddress) {
        this.start = address % SECOND_LINE;
        this.hasOneLineAddress ||= address > LINE_LENGTH && address < SECOND_LINE;
      } else if (kind === Instruction.clear || kind === Instruction.home) this.start = 0;
      else if (kind === Instruction.shift && value & Bit.SC) this.shifts = true;
      else if (kind === Instruction.functionSet) this.asksForTwoLines = (value & Bit.N) !== 0;
    } else if (access === Access.writeData && chip.target === 'ddram' && !chip.acUnknown) {
      const end = (chip.ac % SECOND_LINE) + 1;
      this.written++;
      this.shifts ||= chip.entryShift;
      if (value !== BLANK) this.widest = Math.max(this.widest, end);
      // One-line mode is more often a mistake than a module of one row, and its addresses say nothing of rows.
      if (!chip.twoLines) return;
      if (this.start === 0) this.padsTo = Math.max(this.padsTo, end);
      if (value !== BLANK) this.runs.set(this.start, Math.max(end, this.runs.get(this.start) ?? 0));
    }
  };

  /** The size is undefined when the commonest glass, a 16x2, would do. */
  get size(): { name: string; because: string } | undefined {
    const { runs, widest, shifts } = this;
    if (this.hasOneLineAddress && !this.asksForTwoLines)
      return {
        name: widest <= 16 || shifts ? '16x1' : widest <= 20 ? '20x1' : '40x1',
        because: 'an address is used that only one-line mode has',
      };
    // A display that scrolls has text put out of sight on purpose.
    if (shifts && !runs.has(20)) return undefined;
    // Text counts only where it is put, since it also runs past column 16 by mistake.
    const reach = (start: number) => runs.get(start) ?? 0;
    const startsIn = (first: number, last: number) =>
      [...runs.keys()].some((at) => at >= first && at <= last);
    if (!runs.has(20) && reach(16) > 20 && reach(0) <= 16 && Math.max(...runs.values()) <= 32)
      return { name: '16x4', because: 'text is put where the third and fourth rows of a 16x4 begin' };
    if (startsIn(20, 39))
      return { name: '20x4', because: 'text is put in the third or fourth row of a 20x4' };
    if (startsIn(17, 19) || (this.padsTo === 20 && reach(0) === 20))
      return { name: '20x4', because: 'text is laid out for 20 columns' };
    return undefined;
  }
}
