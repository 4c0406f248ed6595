// The datasheet's reset on four lines, 3 3 3 2, shows the lines by itself, however odd the bytes that follow it are.
import { type BusCandidate, isHigh, writesOf } from './bus-candidate';
import { hasSetUp, setUpSteps } from './plausibility';
import { byScore, Trial } from './search';
import type { Pulses } from './survey';

/** How many of the lines that stay low through the reset are tried. More would take long, and a bus has only RS, DB7 and DB6. */
const MOST_LOW_LINES = 8;

/** The readings that open with the reset and go on to a whole set-up, the best first. */
export function afterResetNibbles(enable: Pulses, lines: number[], rw: number | undefined): BusCandidate[] {
  const writes = writesOf(enable, rw);
  const opening = (line: number) => writes.slice(0, 4).map((sample) => Number(isHigh(sample, line)));
  const showing = (levels: string) =>
    lines.filter((line) => line !== enable.line && line !== rw && opening(line).join('') === levels);
  const low = showing('0000').slice(0, MOST_LOW_LINES);
  const ends = showing('1111').flatMap((d5) => showing('1110').map((d4) => [d5, d4]));
  const trial = new Trial(writes);
  const found = low
    .flatMap((rs) => low.flatMap((d7) => low.map((d6) => [rs, d7, d6])))
    .filter((start) => new Set(start).size === start.length)
    .flatMap((start) => ends.map((end) => trial.rate('pairs', [...start, ...end])))
    .filter((each) => hasSetUp(each.symbols) && trial.tornShare(each) === 0);
  const mostSteps = Math.max(...found.map(({ symbols }) => setUpSteps(symbols)));
  return found
    .filter(({ symbols }) => setUpSteps(symbols) === mostSteps)
    .sort(byScore)
    .map((each) => ({ ...each, enable, rw }));
}
