// A keypad is scanned: three or more lines go low in turn, and at each the program reads the same three or more inputs.
import type { Provenance } from '../../common/fact';
import { type Device, Drive } from '../../board/device';
import type { Evidence } from '../../common/evidence';
import { SCAN } from '../../board/parts/keypad';
import { tryPin } from '../../board/parts/part-text';
import {
  declarations,
  mayHave,
  mentions,
  valuesOf,
  type Recogniser,
  type RecognitionContext,
} from './evidence-queries';
import { lineHistory, LineWatcher, NO_LINE } from './line-watcher';

const NAMES = /key_?pad|kpd/i;
const WORDS = /key|kpd|tecl|tast|[ck]lav|matri/i;
const NESTED_LOOPS = /for\s*\([^;(]{0,60}?(row|col)[^]{0,800}?for\s*\([^;(]{0,60}?(?!\1)(?:row|col)/i;

/** A keymap holds characters, their codes, or small numbers that stand for themselves. */
function labelsOf(keymap: readonly string[]): string[] | undefined {
  const areCodes = keymap.every((value) => Number(value) > 32 && Number(value) < 127);
  const labels = keymap.map((value) =>
    areCodes ? String.fromCharCode(Number(value)) : value.replace(/^['"](.+)['"]$/, '$1'),
  );
  return labels.some((label) => /^$|[\s,"]/.test(label)) ? undefined : labels;
}

function keymapOf({ constants }: Evidence, count: number): readonly string[] {
  for (const [name, value] of constants)
    if (typeof value !== 'string' && value.length === count && WORDS.test(name)) return value;
  return [];
}

function attachKeypad(
  context: RecognitionContext,
  sides: number[][],
  keymap: readonly string[],
  from: Provenance,
): void {
  const [rows, columns] = sides.map((lines) => lines.map((line) => context.board.pinout.nameOf(line)));
  const labels = keymap.length === rows.length * columns.length ? labelsOf(keymap) : undefined;
  context.attach(
    `keypad rows=${rows.join()} columns=${columns.join()}${labels ? ` keys=${labels.join()}` : ''}`,
    from,
  );
}

class MatrixWatcher extends LineWatcher {
  readonly state;
  private readonly isNamed: boolean;

  constructor(context: RecognitionContext) {
    super(context);
    this.isNamed = mentions(context.evidence, NAMES);
    this.state = {
      ...lineHistory(context),
      low: NO_LINE,
      isNewStep: false,
      /** The latest steps of what may be a scan: the line that was low, and the inputs that were read. */
      steps: [] as { low: number; read: readonly number[] }[],
      done: false,
    };
  }

  protected override moved(line: number): void {
    if (this.context.board.driveOf(line) !== Drive.low) return;
    this.state.low = line;
    this.state.isNewStep = true;
  }

  beforeRead(tested: readonly number[]): void {
    const { state, context } = this;
    const { low, steps } = state;
    if (state.done || low === NO_LINE || context.board.driveOf(low) !== Drive.low) return;
    if (context.board.timeNs - state.sinceNs[low] > SCAN.readWithinNs) return;
    const inputs = tested.filter((line) => this.isPlainInput(line));
    if (inputs.length === 0) return;
    if (state.isNewStep) this.beginStep(low);
    const { read } = steps[steps.length - 1];
    const fresh = inputs.filter((line) => !read.includes(line));
    if (fresh.length === 0 || context.has('keypad')) return;
    steps[steps.length - 1] = { low, read: [...read, ...fresh] };
    for (const line of this.isNamed ? fresh.filter((each) => this.isFloating(each)) : [])
      context.board.attach(this.pullUp(line));
  }

  /** A row is held high until the scan is known, or the program would wait for a key's release. */
  private pullUp(line: number): Device {
    return { lines: [line], drive: () => (this.state.done ? Drive.none : Drive.pullUp) };
  }

  private beginStep(low: number): void {
    const { state } = this;
    const start = state.steps.findLastIndex((step) => step.low === low);
    const scan = start < 0 ? [] : state.steps.slice(start);
    state.isNewStep = false;
    state.steps.push({ low, read: [] });
    if (state.steps.length > SCAN.mostLines) state.steps.shift();
    if (scan.length < SCAN.fewestLines || scan.some((step) => !this.context.isFree(step.low))) return;
    const scanned = scan.map((step) => step.low);
    const always = scan[0].read.filter(
      (line) => this.isPlainInput(line) && scan.every(({ read }) => read.includes(line)),
    );
    // A read of a whole port takes in pins that have nothing on them.
    const pulledUp = always.filter((line) => this.context.board.driveOf(line) === Drive.pullUp);
    const sensed = pulledUp.length >= SCAN.fewestLines ? pulledUp : always;
    if (sensed.length >= SCAN.fewestLines && new Set(scanned).size === scanned.length)
      this.found(scanned, sensed);
  }

  private found(scanned: number[], sensed: number[]): void {
    const { context } = this;
    const outerLoop = NESTED_LOOPS.exec(context.evidence.source);
    const scansRows =
      scanned.length === sensed.length
        ? outerLoop?.[1].toLowerCase() === 'row'
        : scanned.length > sensed.length;
    const keymap = keymapOf(context.evidence, scanned.length * sensed.length);
    this.state.done = true;
    attachKeypad(context, scansRows ? [scanned, sensed] : [sensed, scanned], keymap, 'traffic');
    for (const device of context.board.devices) if (device.drive) context.board.refresh(device);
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
    if (isSound && sides.every(({ length }) => length > 0) && !context.has('keypad'))
      attachKeypad(context, sides, valuesOf(evidence, /(\w+)\W*$/.exec(keymap)?.[1] ?? ''), 'program');
  }
  return !context.has('keypad') && mayHave(evidence, WORDS) ? new MatrixWatcher(context) : undefined;
};
