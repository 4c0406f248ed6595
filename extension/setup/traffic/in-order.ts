// People wire lines in order, which settles what the traffic leaves open.
import {
  clearLead,
  CONTRADICTING_BITS,
  DATA_ROLES,
  type BusCandidate,
  isHigh,
  type Order,
  writesOf,
} from './bus-candidate';
import { hasData, hasSetUp } from './plausibility';
import { byScore, Trial } from './search';
import type { Pulses } from './survey';

/** Among more strobes than this, four bytes could look like a set-up by chance. */
const BARE_SET_UP_STROBES = 10;

function rowsInOrder(lines: number[], length: number, orders: readonly Order[]): number[][] {
  const rowFrom = (first: number, step: number, placeOf: Order) =>
    Array.from({ length }).flatMap(
      (_, index) => lines.find((line) => placeOf(line) === placeOf(first) + step * index) ?? [],
    );
  return orders
    .flatMap((placeOf) => lines.flatMap((first) => [1, -1].map((step) => rowFrom(first, step, placeOf))))
    .filter((row) => row.length === length);
}

/** Unusual text scores worse than chance does on a few strobes. A whole set-up on eight lines in order still proves a wiring. */
export function setUpInOrder(
  enable: Pulses,
  lines: number[],
  { reading, orders }: { reading?: number; orders: readonly Order[] },
): BusCandidate | undefined {
  const free = lines.filter((line) => line !== enable.line && line !== reading);
  const trial = new Trial(writesOf(enable, reading));
  const best = rowsInOrder(free, DATA_ROLES.length, orders)
    .flatMap((row) => free.filter((rs) => !row.includes(rs)).map((rs) => trial.rate('bytes', [rs, ...row])))
    .filter(({ symbols }) => hasSetUp(symbols) && hasData(symbols))
    .sort(byScore)
    .at(0);
  return best && { ...best, enable, rw: reading };
}

/** A program may set the display up and then wait for a key. RS has stayed low, so the run has to find that line. */
export function bareSetUpInOrder(
  enable: Pulses,
  lines: number[],
  { idle, reading, orders }: { idle: number[]; reading?: number; orders: readonly Order[] },
): BusCandidate | undefined {
  if (reading === undefined || enable.samples.length > BARE_SET_UP_STROBES) return undefined;
  const free = [...lines, ...idle].filter((line) => line !== enable.line && line !== reading);
  const trial = new Trial(writesOf(enable, reading));
  const best = rowsInOrder(free, DATA_ROLES.length, orders)
    .flatMap((row) => {
      const rs = idle.find((line) => line !== reading && !row.includes(line));
      return rs === undefined ? [] : trial.rate('bytes', [rs, ...row]);
    })
    .filter(({ symbols }) => hasSetUp(symbols))
    .sort(byScore)
    .at(0);
  return best && { ...best, enable, rw: reading };
}

/** The reading in order that fits about as well as the best, if just one does. */
export function inOrder(
  best: BusCandidate,
  lines: number[],
  orders: readonly Order[],
): BusCandidate | undefined {
  const [rs, ...data] = best.lines;
  const free = lines.filter((line) => line !== rs && line !== best.enable.line && line !== best.rw);
  const trial = new Trial(writesOf(best.enable, best.rw));
  const rated = rowsInOrder(free, data.length, orders).map((row) => trial.rate(best.framing, [rs, ...row]));
  const first = rated.sort(byScore).at(0);
  if (!first) return undefined;
  const lead = clearLead(best);
  const allowance = best.framing === 'bytes' ? Math.max(CONTRADICTING_BITS, lead) : lead;
  const hasRival = rated.some(
    ({ score, symbols }) => first.score - score < lead && symbols.join() !== first.symbols.join(),
  );
  return !hasRival && trial.rate(best.framing, best.lines).score - first.score < allowance
    ? { ...best, ...first, score: best.score }
    : undefined;
}

export function inOrderLike(candidate: BusCandidate, ordered: BusCandidate): BusCandidate {
  const [rs] = candidate.lines;
  if (ordered.lines.includes(rs)) return ordered;
  const trial = new Trial(writesOf(candidate.enable, candidate.rw));
  return {
    ...candidate,
    ...trial.rate(candidate.framing, ordered.lines.with(0, rs)),
    score: candidate.score,
  };
}

/** Any idle line reads the same. The one that continues the order is taken. */
export function withLikeliestIdle(candidate: BusCandidate, idle: number[]): BusCandidate {
  const [, d7, d6, d5] = candidate.lines;
  if (candidate.lines.filter((line) => idle.includes(line)).join() !== String(d7)) return candidate;
  const distance = (line: number) => Math.abs(line - (2 * d6 - d5));
  return {
    ...candidate,
    lines: candidate.lines.with(1, idle.toSorted((a, b) => distance(a) - distance(b))[0]),
  };
}

/** A line that went high along with the first text reads like RS. Of those lines, the one nearest to E is taken. */
export function withNearestRs(
  candidate: BusCandidate,
  lines: number[],
  [placeOf]: readonly Order[],
): BusCandidate {
  const { enable } = candidate;
  const [rs] = candidate.lines;
  const isTwin = (line: number) =>
    line === rs ||
    (!candidate.lines.includes(line) &&
      enable.samples.every((sample) => isHigh(sample, line) === isHigh(sample, rs)));
  const distance = (line: number) => Math.abs(placeOf(line) - placeOf(enable.line));
  const [nearest] = [rs, ...lines]
    .filter((line) => line !== enable.line && isTwin(line))
    .sort((a, b) => distance(a) - distance(b));
  return { ...candidate, lines: candidate.lines.with(0, nearest) };
}
