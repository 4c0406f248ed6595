import { BLANK, Bit, Instruction, instructionOf, LINE_LENGTH, SECOND_LINE } from '../../display/controller';
import { Outcome, type Strobe } from '../../display/display';
import { Access } from '../../display/pins';

/** The traffic does not say how large the glass is, but the places that text goes to suggest it. */
export class SizeGuess {
  /** The number of cells that have been written. */
  written = 0;
  /** For each column at which text was put, the furthest column that it reached. */
  private readonly runs = new Map<number, number>();
  private readonly addressedColumns = new Set<number>();
  private start = 0;
  private padsTo = 0;
  private shifts = false;
  private twoLines = false;
  private hasOneLineAddress = false;

  /** A capture may begin in mid-run, and has no source to declare a module of one row, so it has rules of its own. */
  constructor(private readonly traffic: 'program' | 'capture' = 'program') {}

  readonly add = ({ chip, access, value, outcome }: Strobe): void => {
    if (outcome !== Outcome.complete) return;
    if (access === Access.instruction) {
      const kind = instructionOf(value);
      const address = value - kind;
      if (kind === Instruction.ddramAddress) {
        this.addressedColumns.add((this.start = address % SECOND_LINE));
        this.hasOneLineAddress ||= address > LINE_LENGTH && address < SECOND_LINE;
      } else if (kind === Instruction.clear || kind === Instruction.home) this.start = 0;
      else if (kind === Instruction.shift && value & Bit.SC) this.shifts = true;
    } else if (access === Access.writeData && chip.target === 'ddram') {
      if (this.traffic === 'capture' ? chip.acUnknown : !chip.twoLines) return;
      const end = (chip.ac % SECOND_LINE) + 1;
      this.written++;
      this.shifts ||= chip.entryShift;
      this.twoLines ||= chip.twoLines || chip.ac >= SECOND_LINE;
      if (this.start === 0) this.padsTo = Math.max(this.padsTo, end);
      if (value !== BLANK) this.runs.set(this.start, Math.max(end, this.runs.get(this.start) ?? 0));
    }
  };

  /** The size is undefined when the commonest glass, a 16x2, would do. */
  get size(): { name: string; because?: string } | undefined {
    const widest = Math.max(0, ...this.runs.values());
    const starts = this.traffic === 'capture' ? this.addressedColumns : this.runs;
    if (this.traffic === 'capture' && (this.hasOneLineAddress || (!this.twoLines && widest > 0)))
      return { name: widest <= 16 || this.shifts ? '16x1' : widest <= 20 ? '20x1' : '40x1' };
    // A display that scrolls has text put out of sight on purpose.
    if (this.shifts && !starts.has(20)) return undefined;
    const fits16x4 = starts.has(16) && !starts.has(20) && widest > 20 && widest <= 32;
    if (this.traffic === 'capture') return widest > 16 ? { name: fits16x4 ? '16x4' : '20x4' } : undefined;
    // A program's text counts only where it is put, since text also runs past column 16 by mistake.
    const reach = (start: number) => this.runs.get(start) ?? 0;
    const startsIn = (first: number, last: number) =>
      [...starts.keys()].some((at) => at >= first && at <= last);
    if (fits16x4 && reach(16) > 20 && reach(0) <= 16)
      return { name: '16x4', because: 'text is put where the third and fourth rows of a 16x4 begin' };
    if (startsIn(20, 39))
      return { name: '20x4', because: 'text is put in the third or fourth row of a 20x4' };
    if (startsIn(17, 19) || (this.padsTo === 20 && reach(0) === 20))
      return { name: '20x4', because: 'text is laid out for 20 columns' };
    return undefined;
  }
}
