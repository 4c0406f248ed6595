// Which line is R/W, where nothing but the levels tells a read from a write.
import { findModule } from '../../display/catalogue';
import { E1, ENABLES } from '../../display/pins';
import { pinsFromLines, type PinRole, ROLES, type Wire } from '../../board/wiring';
import { atOnce } from '../../common/time-slicer';
import { decodeInSteps } from './decode';
import { type BusCandidate, isHigh, type Lines, linesOf, writesOf } from './bus-candidate';
import { PinRecording } from './recording';
import { MAX_SAMPLES, Trial } from './search';
import { judgeStart } from './start';
import type { Pulses } from './survey';

const wiresOf = (lines: Lines): Wire[] =>
  Object.entries(lines).map(([role, line]) => ({ pin: ROLES[role as PinRole], line, inverted: false }));

/** Lines that are high for most strobes and low for a byte at a time, as R/W is when the busy flag is polled. */
export function pollingLines({ samples }: Pulses, lines: number[]): number[] {
  const shortLows = (line: number) => {
    const lows = samples
      .map((sample) => (sample >>> line) & 1)
      .join('')
      .split(/1+/)
      .slice(1, -1);
    const usual = Math.max(...[1, 2].map((length) => lows.filter((low) => low.length === length).length));
    const high = samples.filter((sample) => isHigh(sample, line)).length;
    return high >= samples.length * 0.4 && usual >= lows.length * 0.9 ? usual : 0;
  };
  return lines
    .map((line) => ({ line, count: shortLows(line) }))
    .filter(({ count }) => count >= 6)
    .sort((a, b) => b.count - a.count)
    .slice(0, 2)
    .map(({ line }) => line);
}

/** A status read looks like an instruction. R/W is the line that turns strobes into reads of what the controller really held. */
export function withReads(candidate: BusCandidate, others: number[]): BusCandidate {
  const { enable, lines, framing } = candidate;
  const tried =
    candidate.rw === undefined
      ? others.filter((line) => line !== enable.line && !lines.includes(line))
      : [candidate.rw];
  const [best] = tried
    .map((rw) => ({ rw, agreed: agreeingReads({ ...candidate, rw }) }))
    .sort((a, b) => b.agreed - a.agreed);
  if (tried.length === 0 || best.agreed < 2)
    return candidate.rw === undefined ? candidate : { ...candidate, score: -Infinity };
  const rated = new Trial(writesOf(enable, best.rw)).rate(framing, lines);
  // Polls repeat, which flatters a reading of them as instructions. A wiring that explains them is worth more than that.
  const explained =
    candidate.rw === undefined ? candidate.score : Math.max(0, rated.score) + 12 * best.agreed;
  return rated.score > 0 ? { ...rated, enable, rw: best.rw, score: explained } : candidate;
}

function agreeingReads(candidate: BusCandidate): number {
  const { samples, fallsNs } = candidate.enable;
  const wires = wiresOf(linesOf(candidate));
  const recording = new PinRecording();
  recording.add(0, pinsFromLines(wires, 0) & ~ENABLES);
  samples.slice(0, 4 * MAX_SAMPLES).forEach((sample, index) => {
    recording.add(fallsNs[index], pinsFromLines(wires, sample) | E1);
    recording.add(fallsNs[index], pinsFromLines(wires, sample) & ~ENABLES);
  });
  const module = findModule('40x2');
  const start = judgeStart(recording.finish(0), module, candidate.framing === 'bytes');
  const steps = decodeInSteps(recording, { module, start, toleranceNs: 0 });
  const { foretold, unforeseen, differences } = atOnce(steps);
  return foretold >= 8 * (unforeseen + differences.size) ? foretold : 0;
}
