// A candidate is an assignment of lines to a parallel bus that the search has rated well.
import type { PinRole } from '../../board/wiring';
import { hasSetUp } from './plausibility';
import { type Assignment, MAX_SAMPLES } from './search';
import type { Pulses } from './survey';

/** A wiring is beyond doubt if it leads the next one by this many bits. */
const CLEAR_LEAD_BITS = 5;
/** With eight lines and no set-up, only the frequency of letters tells the low ones apart, and that is weak evidence. */
const CLEAR_LEAD_BITS_ON_TEXT_ALONE = 30;
/** How much better than an expected wiring, or than eight lines in order, another must fit to be believed instead. */
export const CONTRADICTING_BITS = 15;
export const DATA_ROLES = ['d7', 'd6', 'd5', 'd4', 'd3', 'd2', 'd1', 'd0'] as const;

/** RS is left out while no text has shown which line it is. */
export type Lines = Partial<Record<PinRole, number>>;

/** Where a line lies in a row of pins. */
export type Order = (line: number) => number;

export interface BusCandidate extends Assignment {
  enable: Pulses;
  rw?: number;
}

export const isHigh = (sample: number, line: number | undefined) =>
  line !== undefined && ((sample >>> line) & 1) === 1;
export const writesOf = ({ samples }: Pulses, rw: number | undefined) =>
  samples.filter((sample) => !isHigh(sample, rw)).slice(0, MAX_SAMPLES);

export const clearLead = ({ framing, symbols }: Assignment) =>
  framing === 'bytes' && !hasSetUp(symbols) ? CLEAR_LEAD_BITS_ON_TEXT_ALONE : CLEAR_LEAD_BITS;

export function linesOf({ enable, lines: [rs, ...data], rw }: BusCandidate, second?: Pulses): Lines {
  // Nothing on the bus says which half is on top, but programs begin there.
  // What goes to both halves at once, such as glyphs, does not count.
  const isShared = (sample: number) => isHigh(sample, enable.line) && isHigh(sample, second?.line);
  const firstTextNs = ({ samples, fallsNs }: Pulses) =>
    fallsNs[samples.findIndex((sample) => isHigh(sample, rs) && !isHigh(sample, rw) && !isShared(sample))] ||
    Infinity;
  const [e, e2] = second && firstTextNs(second) < firstTextNs(enable) ? [second, enable] : [enable, second];
  return {
    rs,
    e: e.line,
    ...(rw !== undefined && { rw }),
    ...(e2 && { e2: e2.line }),
    ...Object.fromEntries(data.map((line, index) => [DATA_ROLES[index], line])),
  };
}
