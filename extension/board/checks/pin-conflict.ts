import { inWords } from '../../common/format';
import type { Mark } from '../../checks/findings';
import { Drive } from '../device';
import type { ModuleLine } from './module-lines';
import type { BoardCheck, BoardCheckContext } from './context';

/** A whole pulse must be lost, since a single write may only set the level that the pin is to have afterwards. */
const LOST_EDGES = 2;

function cureFor(unit: string, pins: string): string {
  if (/^timer/i.test(unit))
    return `Move the display or the PWM to another pin, or disconnect the timer's output from ${pins}.`;
  return `Move the display off ${pins}, or turn ${unit} off while the display is written.`;
}

/** `pin-conflict`. A unit may borrow a data line between two transfers, so only what reaches the module counts. */
export class PinConflictCheck implements BoardCheck {
  readonly state = {
    /** By line: where a unit took it, and how many writes to it have been lost since. */
    takenAt: new Map<number, Mark>(),
    lostEdges: new Map<number, number>(),
    reported: [] as string[],
  };
  readonly lines: readonly number[];

  constructor(
    private readonly context: BoardCheckContext,
    private readonly wires: readonly ModuleLine[],
  ) {
    this.lines = wires.map(({ line }) => line);
  }

  changedHands(line: number): void {
    const { board, here } = this.context;
    this.state.lostEdges.delete(line);
    if (board.isPortPin(line)) this.state.takenAt.delete(line);
    else this.state.takenAt.set(line, here());
  }

  wroteUndriven(lines: readonly number[]): void {
    const { lostEdges } = this.state;
    for (const wire of this.wires) {
      if (!wire.isPulsed || !lines.includes(wire.line) || this.context.board.isPortPin(wire.line)) continue;
      const count = (lostEdges.get(wire.line) ?? 0) + 1;
      lostEdges.set(wire.line, count);
      if (count === LOST_EDGES) this.report(wire);
    }
  }

  strobed(): void {
    const { board } = this.context;
    for (const wire of this.wires) {
      const unit = board.ownerOf(wire.line);
      if (unit === 'JTAG' || (unit !== undefined && this.isSpoilt(wire))) this.report(wire);
    }
  }

  private isSpoilt({ role, line, isPulsed }: ModuleLine): boolean {
    const { board } = this.context;
    // SPI is the usual way to work a shift register.
    if (isPulsed) return role === 'e' || role === 'e2';
    // The module pulls up a line that is let go.
    return (board.driveOf(line) !== Drive.low) !== board.writtenTo(line);
  }

  private report({ line, isPulsed }: ModuleLine): void {
    const { board, findings, here } = this.context;
    const unit = board.ownerOf(line);
    if (unit === undefined || this.state.reported.includes(unit)) return;
    this.state.reported.push(unit);
    const taken = this.wires.filter((wire) => board.ownerOf(wire.line) === unit);
    const labels = inWords(taken.map(({ label }) => label));
    const pins = inWords(taken.map((wire) => board.pinout.nameOf(wire.line)));
    if (unit === 'JTAG') {
      const message = () =>
        `On a new chip JTAG has ${labels}, and the display would show only a row of blocks. ` +
        'The screen here takes the JTAGEN fuse to be off, which the file does not tell. ' +
        `Turn that fuse off, write the JTD bit twice at the start of main, or move the display off ${pins}.`;
      findings.report({ rule: 'pin-conflict', kind: unit, severity: 'warning', at: here(), message });
      return;
    }
    const isDead = isPulsed || taken.some((wire) => wire.isPulsed);
    const message = () =>
      `${unit} has taken ${labels} from the port, so the display's writes to ${taken.length > 1 ? 'them' : 'it'} are lost. ` +
      `The glass ${isDead ? 'stays as it was, or shows garbage' : 'shows wrong characters, or none'}. ${cureFor(unit, pins)}`;
    findings.report({
      rule: 'pin-conflict',
      kind: unit,
      at: this.state.takenAt.get(line) ?? here(),
      message,
    });
    board.faultFound();
  }
}
