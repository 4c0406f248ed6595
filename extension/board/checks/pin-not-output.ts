import { inWords } from '../../common/format';
import type { Mark } from '../../checks/findings';
import { Outcome, type Strobe } from '../../display/display';
import { Access, isRead } from '../../display/pins';
import { isDriven } from '../device';
import type { ModuleLine } from './module-lines';
import type { BoardCheck, BoardCheckContext } from './context';

/** Two pulses have this many edges. A level or a pull-up that is written before the direction makes fewer. */
const LOST_EDGES = 4;
/** A program that is still making its pins outputs sends fewer stray strobes than this. */
const OVERDUE_STROBES = 6;
/** Enough for the Function Sets that open any set-up, and too few for other bytes to pass for them. */
const OPENING_STROBES = 4;

/** `pin-not-output`. Lines are rightly inputs during a read, and when they are let go in place of being driven high. */
export class PinNotOutputCheck implements BoardCheck {
  readonly state = {
    /** By line, since it was last an output: the writes to it, the first of them, and its level at the last strobe. */
    lostEdges: new Map<number, number>(),
    firstLost: new Map<number, Mark>(),
    writtenAtStrobe: new Map<number, boolean>(),
    neverOutputs: [] as number[],
    strobes: 0,
    hasReported: false,
    /** The place of a finding about writes that were lost before any strobe, while a set-up may yet follow them. */
    earlyFinding: undefined as number | undefined,
    functionSets: 0,
  };
  readonly lines: readonly number[];

  constructor(
    private readonly context: BoardCheckContext,
    private readonly wires: readonly ModuleLine[],
  ) {
    this.lines = wires.map(({ line }) => line);
    this.state.neverOutputs = [...this.lines];
  }

  update(changed: readonly number[]): void {
    const { state } = this;
    if (state.neverOutputs.length + state.lostEdges.size + state.writtenAtStrobe.size === 0) return;
    for (const line of changed) {
      if (!this.lines.includes(line) || !isDriven(this.context.board.driveOf(line))) continue;
      state.neverOutputs = state.neverOutputs.filter((other) => other !== line);
      for (const map of [state.lostEdges, state.firstLost, state.writtenAtStrobe]) map.delete(line);
    }
  }

  wroteUndriven(lines: readonly number[]): void {
    const { lostEdges, firstLost } = this.state;
    for (const wire of this.wires) {
      if (!wire.isPulsed || !lines.includes(wire.line) || !this.isInput(wire)) continue;
      const count = (lostEdges.get(wire.line) ?? 0) + 1;
      lostEdges.set(wire.line, count);
      if (count === 1) firstLost.set(wire.line, this.context.here());
      if (count === LOST_EDGES) this.report(wire);
    }
  }

  strobed(strobe: Strobe): void {
    const { state } = this;
    const { access } = strobe;
    if (state.earlyFinding !== undefined) this.lookForSetUp(state.earlyFinding, strobe);
    if (state.hasReported) return;
    const isOverdue = ++state.strobes === OVERDUE_STROBES;
    for (const wire of this.wires) {
      const { line, role } = wire;
      if (wire.isPulsed || !this.isInput(wire)) continue;
      const written = this.context.board.writtenTo(line);
      const isControl = role === 'rs' || role === 'rw';
      if (isControl && isOverdue && state.neverOutputs.includes(line)) this.report(wire);
      if (!isControl && isRead(access)) continue;
      if (state.writtenAtStrobe.get(line) === !written) this.report(wire);
      state.writtenAtStrobe.set(line, written);
    }
  }

  /** Writes that were lost cost nothing if the pins are then made outputs and the set-up begins. */
  private lookForSetUp(place: number, { access, outcome, value }: Strobe): void {
    const { state } = this;
    const isFunctionSet = access === Access.instruction && outcome === Outcome.complete && value >> 5 === 1;
    state.strobes++;
    const hasBegun = isFunctionSet && (state.strobes === 1 || ++state.functionSets === 2);
    if (hasBegun || state.strobes === OPENING_STROBES) state.earlyFinding = undefined;
    if (!hasBegun || this.wires.some((wire) => this.isInput(wire))) return;
    Object.assign(state, { hasReported: false, strobes: 0 });
    this.context.findings.letOff(
      place,
      'This writes to the display while its pins are still inputs, so it is lost. The set-up comes later, and does arrive. Move this after the set-up, or leave it out.',
    );
  }

  private isInput({ line }: ModuleLine): boolean {
    const { board } = this.context;
    return !isDriven(board.driveOf(line)) && board.isPortPin(line);
  }

  private report(faulty: ModuleLine): void {
    const { state } = this;
    const { board, findings, here } = this.context;
    if (state.hasReported) return;
    state.hasReported = true;
    const isForgotten = (wire: ModuleLine) =>
      this.isInput(wire) && state.neverOutputs.includes(wire.line) && !/^d[0-3]$/.test(wire.role);
    const inputs = this.wires.filter((wire) => wire === faulty || isForgotten(wire));
    const [is, it] = inputs.length > 1 ? ['are inputs', 'them'] : ['is an input', 'it'];
    const effect = inputs.some(({ isPulsed }) => isPulsed)
      ? 'No strobe reaches the module, so the glass stays as it was: from power-on, a row of blocks.'
      : `The module's own pull-ups hold ${it} high, so the glass shows wrong characters, or none.`;
    const cure =
      board.whyIdle(faulty.line) ??
      (state.neverOutputs.includes(faulty.line)
        ? `Make ${it} ${inputs.length > 1 ? 'outputs' : 'an output'} before the display's set-up.`
        : 'It was an output before: look for other code that uses this pin, or sets the direction of its whole port.');
    const message = () =>
      `${inWords(inputs.map(({ label }) => label))} ${is} while the display is written. ${effect} ${cure}`;
    const place = findings.report({
      rule: 'pin-not-output',
      at: state.firstLost.get(faulty.line) ?? here(),
      message,
    });
    if (state.strobes === 0 && state.neverOutputs.includes(faulty.line)) state.earlyFinding = place;
    board.faultFound();
  }
}
