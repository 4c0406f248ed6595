// A keypad is scanned: three or more lines take one level in turn, and at each the program reads the same inputs.
import { Drive, isDriven } from '../../board/device';
import { SCAN } from '../../board/parts/keypad';
import { lineHistory, LineWatcher } from './line-watcher';

export interface Scan {
  /** The lines that the program drives, in the order of its scan. */
  readonly scanned: readonly number[];
  readonly sensed: readonly number[];
  /** The level of a scanned line while its keys are read. */
  readonly active: Drive;
}

/** A time in which the outputs stood still: what the program did to each, and the inputs that it read. */
interface Step {
  readonly drives: readonly Drive[];
  readonly read: readonly number[];
  /** Whether its first read came long after the outputs moved. */
  readonly isLate?: boolean;
}

/** Two rounds of the longest scan, with a step at rest after each line. */
const MOST_STEPS = 4 * SCAN.mostLines;

const isSameStep = (a: Step, b: Step) =>
  a.drives.length === b.drives.length && a.drives.every((drive, index) => drive === b.drives[index]);

/** Follows the outputs and the reads of a program, and tells of a scan as its second round begins. */
export abstract class ScanWatcher extends LineWatcher {
  readonly state = {
    ...lineHistory(this.context),
    /** The free lines that have been outputs. A step's drives are in this order. */
    outputs: [] as readonly number[],
    movedNs: -Infinity,
    hasMoved: false,
    step: { drives: [], read: [] } as Step,
    /** The earlier steps in which the program read enough inputs. */
    steps: [] as readonly Step[],
    done: false,
  };

  protected override moved(line: number): void {
    const { state } = this;
    const { board } = this.context;
    if (state.done) return;
    if (!state.outputs.includes(line)) {
      if (!isDriven(board.driveOf(line))) return;
      state.outputs = [...state.outputs, line];
    }
    state.movedNs = board.timeNs;
    state.hasMoved = true;
  }

  beforeRead(tested: readonly number[]): void {
    const { state } = this;
    if (state.done || state.outputs.length === 0) return;
    const isFresh = (line: number) => !state.step.read.includes(line) && this.isPlainInput(line);
    if (state.hasMoved && tested.some((line) => !state.wereOutputs[line])) this.beginStep();
    if (!tested.some(isFresh)) return;
    const fresh = tested.filter(isFresh);
    state.step = { ...state.step, read: [...state.step.read, ...fresh] };
    this.readFresh?.(fresh);
  }

  protected abstract found(scan: Scan): void;

  /** The program reads these inputs for the first time in this step. */
  protected readFresh?(lines: readonly number[]): void;

  private beginStep(): void {
    const { state } = this;
    const { board } = this.context;
    const isLate = board.timeNs - state.movedNs > SCAN.readWithinNs;
    const step = { drives: state.outputs.map((line) => board.driveOf(line)), read: [], isLate };
    state.hasMoved = false;
    if (isSameStep(step, state.step)) return;
    const isComplete = state.step.read.length >= SCAN.fewestLines;
    // Lamps that are lit in turn stay lit for longer than a keypad's lines. A late read of one button is no such step.
    const earlier = state.step.isLate ? [] : state.steps.slice(1 - MOST_STEPS);
    if (isComplete) state.steps = [...earlier, state.step];
    state.step = step;
    const start = isComplete && !isLate ? state.steps.findLastIndex((each) => isSameStep(each, step)) : -1;
    if (start < 0 || state.steps.length - start < SCAN.fewestLines) return;
    const round = state.steps.slice(start);
    const scan = this.scanIn(round, Drive.low) ?? this.scanIn(round, Drive.high);
    if (scan) this.found(scan);
  }

  private scanIn(round: readonly Step[], active: Drive): Scan | undefined {
    const { board } = this.context;
    const activeIn = ({ drives }: Step) =>
      this.state.outputs.filter((line, index) => drives[index] === active && this.context.isFree(line));
    const steady = activeIn(round[0]).filter((line) => round.every((step) => activeIn(step).includes(line)));
    const movingIn = (step: Step) => activeIn(step).filter((line) => !steady.includes(line));
    const single = round.filter((step) => movingIn(step).length === 1);
    const scanned = single.flatMap(movingIn);
    // Between its lines, a scan may rest with none of them active, or look for any key with all of them.
    const isSound =
      new Set(scanned).size === scanned.length &&
      round.every((step) => [0, 1, scanned.length].includes(movingIn(step).length));
    if (!isSound || scanned.length < SCAN.fewestLines || scanned.length > SCAN.mostLines) return undefined;

    const [towards, away] =
      active === Drive.low ? [Drive.pullDown, Drive.pullUp] : [Drive.pullUp, Drive.pullDown];
    const always = single[0].read.filter(
      (line) =>
        this.isPlainInput(line) &&
        board.driveOf(line) !== towards &&
        single.every(({ read }) => read.includes(line)),
    );
    // A read of a whole port takes in pins that have nothing on them.
    const pulled = always.filter((line) => board.driveOf(line) === away);
    const sensed = pulled.length >= SCAN.fewestLines ? pulled : always;
    if (sensed.length < SCAN.fewestLines || sensed.length > SCAN.mostLines) return undefined;

    // Lines that all start active are let go one by one, so the first that is active alone is then the last.
    const history = this.state.steps.map((step) => activeIn(step).filter((line) => scanned.includes(line)));
    const alone = history.findIndex(({ length }) => length === 1);
    const first = scanned.indexOf(history[alone][0]) + Number(alone > 0 && history[alone - 1].length === 2);
    return { scanned: [...scanned.slice(first), ...scanned.slice(0, first)], sensed, active };
  }
}
