// The wiring of a parallel bus, from nothing but its traffic.
import { tryPin } from '../../board/parts/part-text';
import { type PinNames, resolveWires, ROLES, UNKNOWN_LINE } from '../../board/wiring';
import {
  clearLead,
  CONTRADICTING_BITS,
  DATA_ROLES,
  type BusCandidate,
  type Lines,
  linesOf,
  type Order,
  writesOf,
} from './bus-candidate';
import {
  bareSetUpInOrder,
  inOrder,
  inOrderLike,
  setUpInOrder,
  withLikeliestIdle,
  withNearestRs,
} from './in-order';
import { hasData, hasSetUp, looksLikeTraffic } from './plausibility';
import { pollingLines, withReads } from './read-line';
import { afterResetNibbles } from './reset-nibbles';
import { type Assignment, byScore, FRAMINGS, Trial } from './search';
import type { Pulses, Survey } from './survey';

export type { Lines };

/** A wiring is believed if it shortens the description of the traffic by this many bits. */
const CONVINCING_BITS = 25;
/** An expected wiring needs to save fewer bits, since it was not picked from thousands. */
export const PLAUSIBLE_BITS = 10;
const ENABLES_TRIED = 14;
const SHARED_ENABLES_TRIED = 4;
const KEPT_CANDIDATES = 4;

export interface WiringCandidate {
  lines: Lines;
  score: number;
}

export const namesOf = (lines: Lines, nameOf: (line: number) => string): PinNames => ({
  rs: UNKNOWN_LINE,
  ...Object.fromEntries(Object.entries(lines).map(([role, line]) => [role, nameOf(line)])),
});

/** The lines are undefined unless the names are those of a whole module, each on a line of its own that the host has. */
export function linesFrom(names: PinNames, findLine: (name: string) => number): Lines | undefined {
  const needed = ['rs', 'e', ...DATA_ROLES.slice(0, names.d0 ? 8 : 4)] as const;
  if (!needed.every((role) => names[role])) return undefined;
  const roleOf = new Map<number, string>(Object.entries(ROLES).map(([role, pin]) => [pin, role]));
  const wires = tryPin(() => resolveWires(names, findLine));
  return wires && Object.fromEntries(wires.map(({ pin, line }) => [String(roleOf.get(pin)), line]));
}

/** The strobes read through a wiring that is already known, in the framing that fits best. */
function readThrough(survey: Survey, { e = 0, rw, rs = 0, ...data }: Lines): [Trial, Assignment] {
  const trial = new Trial(writesOf(survey.pulses[e], rw));
  const lines = [rs, ...DATA_ROLES.flatMap((role) => data[role] ?? [])];
  const rated = FRAMINGS.filter((framing) => framing !== 'bytes' || lines.length === 9).map((framing) =>
    trial.rate(framing, framing === 'bytes' ? lines : lines.slice(0, 5)),
  );
  return [trial, rated.sort(byScore)[0]];
}

/** How well a wiring that is already known fits the traffic. */
export const rateWiring = (survey: Survey, lines: Lines | undefined): number =>
  lines ? readThrough(survey, lines)[1].score : -Infinity;

/** Whether an expected wiring fits the traffic, and none that differs by a line or a swap fits plainly better. */
export function bearsOut(survey: Survey, lines: Lines | undefined): boolean {
  if (!lines) return false;
  const [trial, read] = readThrough(survey, lines);
  if (read.score < PLAUSIBLE_BITS || !looksLikeTraffic(read.symbols)) return false;
  const others = survey.activeLines.filter((line) => ![lines.e, lines.rw, lines.e2].includes(line));
  const lead = Math.max(CONTRADICTING_BITS, clearLead(read));
  return trial
    .neighbours(read, [...new Set([...others, ...read.lines])])
    .every(({ score, symbols }) => score - read.score < lead || !looksLikeTraffic(symbols));
}

/**
 * The wirings that fit, the best first: none, one, or several when the traffic cannot tell them apart.
 * `reading` is a line that is known to be high during reads. `orders` are the ways in which lines can be neighbours.
 */
export async function inferWiring(
  survey: Survey,
  pause: () => Promise<void>,
  reading?: number,
  orders: readonly Order[] = [(line) => line],
): Promise<WiringCandidate[]> {
  const enables = survey.strobeLike().filter(({ line }) => line !== reading);
  const search = { enables, idle: survey.idleLines, pause, reading, orders };
  const onOwnBus = await inferAmong(
    enables.slice(0, ENABLES_TRIED),
    (enable) => survey.tiedTo(enable),
    search,
  );
  // The data lines may be shared with other parts, and move all the time.
  const found = onOwnBus.length
    ? onOwnBus
    : await inferAmong(
        enables.slice(0, SHARED_ENABLES_TRIED),
        (enable) => survey.besideClocks(enable),
        search,
      );
  if (found.length) return found;
  return enables
    .flatMap((enable) => bareSetUpInOrder(enable, survey.tiedTo(enable), search) ?? [])
    .map((candidate) => {
      const { rs: _, ...lines } = linesOf(candidate);
      return { lines, score: CONVINCING_BITS };
    });
}

interface Search {
  enables: Pulses[];
  /** Lines that are always low. DB7 can be, in a short run on eight lines. */
  idle: number[];
  pause: () => Promise<void>;
  reading?: number;
  orders: readonly Order[];
}

async function inferAmong(
  tried: Pulses[],
  linesFor: (enable: Pulses) => number[],
  search: Search,
): Promise<WiringCandidate[]> {
  const { enables, idle, pause, reading, orders } = search;
  const candidates: BusCandidate[] = [];
  for (const enable of tried) {
    // A line that has plainly been found to carry data is no enable.
    if (candidates.some(({ score, lines }) => score > 2 * CONVINCING_BITS && lines.includes(enable.line)))
      continue;
    const others = linesFor(enable).filter((line) => line !== enable.line && line !== reading);
    for (const rw of reading === undefined ? [undefined, ...pollingLines(enable, others)] : [reading]) {
      const trial = new Trial(writesOf(enable, rw));
      const lines = [...others.filter((line) => line !== rw), ...idle.slice(0, 2)];
      for (const framing of FRAMINGS) {
        candidates.push(
          ...(await trial.search(framing, lines, pause))
            .slice(0, KEPT_CANDIDATES)
            .filter((found) => looksLikeTraffic(found.symbols) && trial.tornShare(found) < 0.2)
            .map((found) => ({ ...found, enable, rw })),
        );
      }
    }
  }
  // A program is watched from power-on. A line that repeats itself as E may score better, but cannot fake a set-up.
  const setUp = candidates.filter(({ score, symbols }) => score >= CONVINCING_BITS && hasSetUp(symbols));
  if (setUp.length === 0) setUp.push(...byReset(tried, linesFor, search));
  candidates.push(...setUp.filter((candidate) => !candidates.includes(candidate)));
  const isSetUp = ({ enable }: BusCandidate) => setUp.some((other) => other.enable === enable);
  const believed = reading !== undefined && setUp.length > 0 ? candidates.filter(isSetUp) : candidates;
  const ranked: BusCandidate[] = [];
  for (const candidate of believed.sort(byScore).slice(0, 4 * KEPT_CANDIDATES)) {
    ranked.push(reading === undefined ? withReads(candidate, linesFor(candidate.enable)) : candidate);
    await pause();
  }
  const best = ranked.sort(byScore).at(0);
  if (tried.length > 0 && !(best?.enable === tried[0] && best.score >= CONVINCING_BITS)) {
    const plain = setUpInOrder(tried[0], [...linesFor(tried[0]), ...idle], search);
    if (plain) return [{ lines: linesOf(plain, secondEnable(enables, plain)), score: CONVINCING_BITS }];
  }
  if (!best || best.score < CONVINCING_BITS) return [];

  const second = secondEnable(enables, best);
  const sameBytes = (a: BusCandidate, b: BusCandidate) =>
    a.symbols.join() === b.symbols.join() || (a.lines.join() === b.lines.join() && a.rw === b.rw);
  const ordered = inOrder(best, [...linesFor(best.enable), ...idle], orders);
  const close = ranked
    .filter((other) => best.score - other.score < clearLead(best) && other.enable !== second)
    // Lines in order settle the data lines, but not the others.
    .map((other) =>
      ordered && other.enable === best.enable && other.framing === best.framing
        ? inOrderLike(other, ordered)
        : withLikeliestIdle(other, idle),
    );
  const distinct = close.filter(
    (other, index) => !close.slice(0, index).some((earlier) => sameBytes(earlier, other)),
  );
  const plain =
    distinct.length > 1 &&
    best.framing === 'bytes' &&
    setUpInOrder(best.enable, [...linesFor(best.enable), ...idle], search);
  return (plain ? [{ ...plain, score: best.score }] : distinct)
    .map((candidate) => {
      const { rs, ...lines } = linesOf(withNearestRs(candidate, linesFor(candidate.enable), orders), second);
      return { lines: hasData(candidate.symbols) ? { rs, ...lines } : lines, score: candidate.score };
    })
    .filter(
      ({ lines }, index, all) =>
        all.findIndex((other) => JSON.stringify(other.lines) === JSON.stringify(lines)) === index,
    );
}

const secondEnable = (enables: Pulses[], candidate: BusCandidate) =>
  enables.find((other) => isSecondEnable(other, candidate));

function isSecondEnable(other: Pulses, { enable, lines, rw, framing }: BusCandidate): boolean {
  if (other === enable || lines.includes(other.line) || other.line === rw) return false;
  const width = ({ widthsNs }: Pulses) => Float64Array.from(widthsNs).sort()[widthsNs.length >> 1];
  const alike = width(other) <= 3 * width(enable) && width(enable) <= 3 * width(other);
  const trial = new Trial(writesOf(other, rw));
  const framings = FRAMINGS.filter((each) => (each === 'bytes') === (framing === 'bytes'));
  return (
    alike &&
    other.fallsNs.join() !== enable.fallsNs.join() &&
    framings
      .map((each) => trial.rate(each, lines))
      .some(({ score, symbols }) => score > PLAUSIBLE_BITS || hasSetUp(symbols))
  );
}

/** Many programs send glyphs first, which score worse than chance. A reset and a whole set-up still prove a wiring. */
function byReset(
  tried: Pulses[],
  linesFor: (enable: Pulses) => number[],
  { reading }: Search,
): BusCandidate[] {
  for (const enable of reading === undefined ? [] : tried) {
    const found = afterResetNibbles(enable, linesFor(enable), reading).slice(0, KEPT_CANDIDATES);
    if (found.length > 0)
      return found.map((each) => ({ ...each, score: CONVINCING_BITS + each.score - found[0].score }));
  }
  return [];
}
