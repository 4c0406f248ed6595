// A keypad is known by a library's object, or by its scan. Trial runs tell what each of its keys does.
import { Drive, isDriven } from '../../board/device';
import { keypadText, SCAN } from '../../board/parts/keypad';
import { tryPin } from '../../board/parts/part-text';
import { declarations, valuesOf, type Recogniser, type RecognitionContext } from './evidence-queries';
import { areButtons, labelsFrom, labelsOfKeymap, layOut, withKeymap } from './key-labels';
import type { KeypadTrials } from './keypad-trials';
import { NO_LINE } from './line-watcher';
import { type Scan, ScanWatcher } from './matrix-scan';

/** A line that is scanned by its direction is read within this time of becoming an output. */
const SETTLING_NS = 2e6;

class MatrixWatcher extends ScanWatcher {
  /** Each sign of a keypad is worth one trial run. */
  private readonly tried = { floating: false, waiting: false };
  private readonly trials?: KeypadTrials;

  constructor(context: RecognitionContext & { keypadTrials?: KeypadTrials }) {
    super(context);
    this.trials = context.keypadTrials;
    context.board.attach({ state: this.tried });
  }

  /** A program shows no whole scan while a floating input looks like a key, or while it waits for any key. */
  protected override readFresh(lines: readonly number[]): void {
    const { state, context, tried, trials } = this;
    if (!trials || state.done || (tried.floating && tried.waiting)) return;
    const { board } = context;
    const drives = state.outputs.filter((line) => context.isFree(line)).map((line) => board.driveOf(line));
    const count = (drive: Drive) => drives.filter((each) => each === drive).length;
    const withinNs = drives.filter(isDriven).length >= SCAN.fewestLines ? SCAN.readWithinNs : SETTLING_NS;
    const floating =
      count(Drive.low) > 0 &&
      board.timeNs - state.movedNs < withinNs &&
      lines.some((line) => this.isFloating(line));
    const waitsAt = (active: Drive, pull: Drive) =>
      count(active) >= SCAN.fewestLines &&
      state.step.read.filter((line) => board.driveOf(line) === pull).length >= SCAN.fewestLines;
    const waiting = waitsAt(Drive.low, Drive.pullUp) || waitsAt(Drive.high, Drive.pullDown);
    if (floating && !tried.floating) tried.floating = true;
    else if (waiting && !tried.waiting) tried.waiting = true;
    else return;
    const scan = trials.findScan(context);
    if (scan) this.found(scan);
  }

  protected found(scan: Scan): void {
    const { context } = this;
    this.state.done = true;
    const outcomes = this.trials?.pressKeys(context.board, scan);
    const unknown = Array<undefined>(scan.scanned.length * scan.sensed.length).fill(undefined);
    const seen = outcomes ? labelsFrom(outcomes, scan) : unknown;
    if (outcomes && !seen.some(Boolean) && areButtons(outcomes, scan)) return;
    const labels = withKeymap(seen, scan, context.evidence);
    const { sides, keys } = layOut(labels, scan);
    const from = labels.includes(undefined) ? 'assumed' : 'traffic';
    context.attach(keypadText(context.board.pinout, sides, keys, scan.active), from);
  }
}

export const recogniseMatrix: Recogniser = (context) => {
  const { evidence, board } = context;
  for (const [keymap, ...args] of declarations(evidence, /^(Adafruit_)?Keypad$/).filter(
    ({ length }) => length > 2,
  )) {
    const sides = [0, 1].map((side) =>
      valuesOf(evidence, args[side])
        .slice(0, Number(args.at(side + 2)) || undefined)
        .map((pin) => tryPin(() => board.pinout.find(valuesOf(evidence, pin)[0])) ?? NO_LINE),
    );
    const lines = sides.flat();
    const isSound = !lines.includes(NO_LINE) && new Set(lines).size === lines.length;
    if (!isSound || sides.some(({ length }) => length === 0) || context.has('keypad')) continue;
    const values = valuesOf(evidence, /(\w+)\W*$/.exec(keymap)?.[1] ?? '');
    const keys = values.length === sides[0].length * sides[1].length ? labelsOfKeymap(values) : undefined;
    context.attach(keypadText(board.pinout, sides, keys), 'program');
  }
  return context.has('keypad') ? undefined : new MatrixWatcher(context);
};
