// Two ways to write a run down: as a person would, and by the clock.
import { DETENT_NS } from '../../../board/inputs';
import type { UserInput } from '../../../session/input-log';
import { PATIENCE_NS, PRESS_NS, REST_NS } from '../tester';
import type { RecordedMoment } from './moments';
import { spellInput, spellKey, spellTime } from './spelling';

/** A shorter press is a click, and inputs that are closer are one movement of the hand. */
const MOVEMENT_NS = 300e6;

const rounded = (ns: number, grainNs: number) => Math.round(ns / grainNs) * grainNs;
const turnNs = (detents: number) => Math.abs(detents) * DETENT_NS + REST_NS;
const differ = (a: readonly string[], b: readonly string[]) => a.join('\n') !== b.join('\n');
const expectRows = (rows: readonly string[]) => rows.map((text, row) => `expect row ${row} ${text}`);

const isClick = (down: UserInput, up?: UserInput) =>
  'pressed' in down &&
  down.pressed &&
  up &&
  'pressed' in up &&
  !up.pressed &&
  spellKey(up) === spellKey(down);

const spellPress = (event: { name: string; key?: string }, heldNs: number) =>
  `press ${spellKey(event)}${heldNs === PRESS_NS ? '' : ` for ${spellTime(heldNs)}`}`;

/** Waits for screens and not for times, so it still passes after the program has become faster or slower. */
export function byScreens(moments: readonly RecordedMoment[]): string[] {
  const lines: string[] = [];
  let expected: string[] = [];
  /** The time by which the last statement will have let the program answer. */
  let answeredNs = -Infinity;
  for (let index = 0; index < moments.length; index++) {
    const { timeNs, event, seen, rows = [] } = moments[index];
    const screen = seen ?? { rows, sinceNs: timeNs };
    if (differ(screen.rows, expected) || !event) {
      const changed = screen.rows.findIndex((text, row) => text !== (expected.at(row) ?? '""'));
      const lateNs = screen.sinceNs - Math.max(0, answeredNs);
      const expects = expectRows(screen.rows);
      if (changed >= 0 && screen.sinceNs > answeredNs) {
        const within = lateNs > PATIENCE_NS / 2 ? ` within ${spellTime(rounded(2 * lateNs, 1e9))}` : '';
        expects.splice(changed, 1);
        expects.unshift(`wait until row ${changed} ${screen.rows[changed]}${within}`);
      }
      lines.push(...expects, '');
      expected = screen.rows;
    }
    if (!event) break;
    const movement = movementAt(moments, index);
    lines.push(movement.statement);
    index = movement.last;
    answeredNs = moments[index].timeNs + movement.restNs;
  }
  return lines;
}

/** A click, some detents one way, or a drag of a slider, as one statement. */
function movementAt(
  moments: readonly RecordedMoment[],
  first: number,
): { statement: string; last: number; restNs: number } {
  const { timeNs, event = { serial: '' } } = moments[first];
  if ('pressed' in event && isClick(event, moments[first + 1].event)) {
    const heldNs = moments[first + 1].timeNs - timeNs;
    const statement = spellPress(event, heldNs < MOVEMENT_NS ? PRESS_NS : rounded(heldNs, 100e6));
    return { statement, last: first + 1, restNs: REST_NS / 2 };
  }
  let [whole, last] = [event, first];
  for (; moments[last + 1].timeNs - moments[last].timeNs < MOVEMENT_NS; last++) {
    const both = joined(whole, moments[last + 1].event);
    if (!both) break;
    whole = both;
  }
  return 'detents' in whole
    ? { statement: `turn ${whole.name} ${whole.detents}`, last, restNs: REST_NS }
    : { statement: spellInput(whole), last, restNs: 0 };
}

function joined(a: UserInput, b?: UserInput): UserInput | undefined {
  if (!b || 'serial' in a || 'serial' in b || a.name !== b.name) return undefined;
  if ('detents' in a && 'detents' in b)
    return a.detents * b.detents > 0 ? { ...a, detents: a.detents + b.detents } : undefined;
  const isSameControl = 'control' in a && 'control' in b && a.control === b.control;
  return isSameControl || ('volts' in a && 'volts' in b) ? b : undefined;
}

/** Writes each input at its time. With a grain of one nanosecond the test repeats the run exactly. */
export function byTheClock(moments: readonly RecordedMoment[], grainNs: number): string[] {
  const lines: string[] = [];
  const timeOf = (index: number) => rounded(moments[index].timeNs, grainNs);
  let expected: string[] = [];
  let clockNs = 0;
  const waitUntil = (timeNs: number) => {
    if (timeNs > clockNs) lines.push(`wait ${spellTime(timeNs - clockNs)}`);
    clockNs = timeNs;
  };
  for (let index = 0; index < moments.length; index++) {
    const { event, seen, timeNs, rows: instant = [] } = moments[index];
    // A screen that is being redrawn just now is checked a little earlier, when it was whole.
    const isRedrawn =
      seen && differ(seen.rows, instant) && timeNs - seen.atNs < REST_NS && seen.atNs >= clockNs;
    const rows = isRedrawn ? seen.rows : instant;
    waitUntil(rounded(isRedrawn ? seen.atNs : timeNs, grainNs));
    const hadTime = timeOf(index) - (index > 0 ? timeOf(index - 1) : 0) >= REST_NS;
    if (!event || (hadTime && differ(rows, expected))) lines.push(...expectRows((expected = rows)), '');
    waitUntil(timeOf(index));
    if (!event) break;
    if (
      'pressed' in event &&
      isClick(event, moments[index + 1].event) &&
      timeOf(index + 2) >= timeOf(index + 1) + REST_NS
    ) {
      lines.push(spellPress(event, timeOf(++index) - clockNs));
      clockNs = timeOf(index) + REST_NS;
    } else if ('detents' in event && timeOf(index + 1) >= clockNs + turnNs(event.detents)) {
      lines.push(`turn ${event.name} ${event.detents}`);
      clockNs += turnNs(event.detents);
    } else {
      lines.push(spellInput(event));
    }
  }
  return lines;
}
