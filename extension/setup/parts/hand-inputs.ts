// Encoders and buttons make no traffic, so only the source tells of them and of their resistors.
import { firstWhere } from '../../common/search';
import { Drive } from '../../board/device';
import type { Evidence } from '../../common/evidence';
import { freeLine, onceFor, valuesOf, type Recogniser, type RecognitionContext } from './evidence-queries';
import { lineHistory, LineWatcher } from './line-watcher';

/** An Arduino's pin, or the bit of a port as avr-libc writes it. */
const READS = new RegExp(
  [
    String.raw`digitalRead\s*\(\s*(?<pin>\w+)\s*(?:\[[^\]]{0,200}\]\s*)?\)`,
    String.raw`bit_is_(?<sense>set|clear)\s*\(\s*PIN(?<port>[A-L])\s*,\s*(?<bit>\w+)\s*\)`,
    String.raw`\(\s*PIN(?<maskPort>[A-L])\s*&\s*(?:_BV\s*\(|\(\s*1\s*<<)\s*(?<maskBit>\w+)\s*\)\s*\)`,
  ].join('|'),
  'g',
);
const FALLING =
  /attachInterrupt\s*\(\s*digitalPinToInterrupt\s*\(\s*(\w+)\s*\)[^;]{0,200}\b(?:FALLING|LOW)\b/g;
const STATEMENT_CHARS = 200;

/** Whether an `if` looks for a low level in what lies between the two places. Undefined for any other use. */
function looksForLow(source: string, start: number, end: number): boolean | undefined {
  const before = source.slice(Math.max(0, start - STATEMENT_CHARS), start);
  if (!/\bif\s*\([^;{}]*$/.test(before)) return undefined;
  const compared = /^\s*([=!])=\s*(\w+)/.exec(source.slice(end, end + STATEMENT_CHARS));
  if (!compared) return /!\s*\(?\s*$/.test(before);
  if (!/^(LOW|HIGH|0|1|false|true)$/.test(compared[2])) return undefined;
  return /^(LOW|0|false)$/.test(compared[2]) === (compared[1] === '=');
}

/** Each `if` that tests the variable for a level, in the order of the source. */
type LevelTests = (variable: string) => { at: number; low: boolean }[];

function levelTestsIn(source: string): LevelTests {
  let uses: Map<string, number[]> | undefined;
  const tests = new Map<string, ReturnType<LevelTests>>();
  const findUses = () => {
    const found = new Map<string, number[]>();
    for (const { 0: name, index } of source.matchAll(/\b\w+\b(?=\s*(?:[=!]=|[)&|]))/g))
      if (!found.get(name)?.push(index)) found.set(name, [index]);
    return found;
  };
  const testAt = (at: number, { length }: string) => {
    const low = /!=\s*$/.test(source.slice(at - 4, at)) ? undefined : looksForLow(source, at, at + length);
    return low === undefined ? [] : { at, low };
  };
  return (name) => {
    const found = tests.get(name) ?? (uses ??= findUses()).get(name)?.flatMap((at) => testAt(at, name)) ?? [];
    tests.set(name, found);
    return found;
  };
}

/** Whether a read is tested for a low level. A level that is kept in a variable is followed to the next `if`. */
function meansLow(source: string, start: number, end: number, testsOf: LevelTests): boolean | undefined {
  const kept = /\b(\w+)\s*=\s*(!?)\s*$/.exec(source.slice(Math.max(0, start - STATEMENT_CHARS), start));
  if (!kept) return looksForLow(source, start, end);
  if (kept[2] || /^\s*==\s*LOW/.test(source.slice(end, end + STATEMENT_CHARS))) return true;
  const tests = testsOf(kept[1]);
  return tests.at(firstWhere(0, tests.length, (index) => tests[index].at >= end))?.low;
}

function pinsRead(evidence: Evidence, groups: Partial<Record<string, string>>): readonly string[] {
  const { pin, port = groups.maskPort ?? '', bit = groups.maskBit ?? '' } = groups;
  // An echo is waited for, and is no button.
  if (/echo/i.test(pin ?? bit)) return [];
  return pin ? valuesOf(evidence, pin) : [`P${port}${valuesOf(evidence, bit).join().slice(-1)}`];
}

/** Each pin that the source reads, and whether it looks for a low level there. */
const readsIn = onceFor((evidence) => {
  const { source } = evidence;
  const testsOf = levelTestsIn(source);
  return [...source.matchAll(READS)].flatMap(({ index, 0: read, groups = {} }) => {
    const low = meansLow(source, index, index + read.length, testsOf);
    const pins = low === undefined ? [] : pinsRead(evidence, groups);
    return pins.map((pin) => ({ pin, low: low !== (groups.sense === 'clear') }));
  });
});

/** The lines that the source first tests for a low level. That is a press, so a resistor holds them high. */
function activeLowLines(context: RecognitionContext): number[] {
  const senses = new Map<number | undefined, boolean>();
  for (const [, pin] of context.evidence.source.matchAll(FALLING)) senses.set(freeLine(context, pin), true);
  for (const { pin, low } of readsIn(context.evidence)) {
    const line = freeLine(context, pin);
    if (!senses.has(line)) senses.set(line, low);
  }
  return [...senses].flatMap(([line, low]) => (low ? (line ?? []) : []));
}

const MADE_OUTPUT = new RegExp(
  [
    String.raw`pinMode\s*\(\s*(?<pin>\w+)\s*,\s*OUTPUT`,
    String.raw`DDR(?<port>[A-L])\s*\|=\s*(?:_BV\s*\(|\(?\s*1\s*<<)\s*(?<bit>\w+)`,
  ].join('|'),
  'g',
);

const isAlsoDriven = (context: RecognitionContext, line: number) =>
  [...context.evidence.source.matchAll(MADE_OUTPUT)].some(({ groups = {} }) =>
    pinsRead(context.evidence, groups).some((pin) => freeLine(context, pin) === line),
  );

/** Waits for the first read, which shows whether the program has its own pull-up there. */
class ResistorWatcher extends LineWatcher {
  readonly state = lineHistory(this.context);

  beforeRead(tested: readonly number[]): void {
    const { context } = this;
    for (const line of tested) {
      if (!this.lines.includes(line) || !this.isFloating(line) || !this.isPlainInput(line)) continue;
      const name = context.board.pinout.nameOf(line);
      // A line that the program also drives is a bus, whose driver checks the pull-up before it calls a part.
      if (isAlsoDriven(context, line)) context.board.attach({ lines: [line], drive: () => Drive.pullUp });
      else context.attach(`button pin=${name} rests=high name=${name}`, 'program');
    }
  }
}

export const recogniseButtons: Recogniser = (context) =>
  new ResistorWatcher(context, activeLowLines(context));
