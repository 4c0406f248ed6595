// Whether the traffic bears out a wiring that is suggested by names, or picked from the many signals of a design.
import { PLAUSIBLE_BITS } from '../../setup/traffic/infer';
import { hasSetUp, looksLikeTraffic, SYMBOL_RS } from '../../setup/traffic/plausibility';
import type { PinRecording } from '../../setup/traffic/recording';
import { type Assignment, MAX_SAMPLES, Trial } from '../../setup/traffic/search';
import { readingsOf } from '../../setup/traffic/start';
import type { PinNames } from '../../board/wiring';
import { E1, RS, RW } from '../../display/pins';

/** A reset by instruction repeats a write fewer times than this. */
const MAX_REPEATS = 8;

/** How much better another order of the same wires must fit to cast doubt on the names. */
const RIVAL_LEAD_BITS = 30;

/** A design whose E is a clock holds one instruction for many strobes. */
function writesOf(recording: PinRecording): number[] {
  const writes = recording
    .strobesOn(E1, 16 * MAX_SAMPLES, recording.startOfTraffic(E1))
    .filter((pins) => !(pins & RW));
  const isRepeat = (at: number) => !(writes[at] & RS) && writes[at] === writes[at - 1];
  const holds = writes.filter((_, at) => isRepeat(at) && isRepeat(at - 1)).length > MAX_REPEATS;
  return (holds ? writes.filter((_, at) => !isRepeat(at)) : writes).slice(0, MAX_SAMPLES);
}

function hasRival(trial: Trial, read: Assignment): boolean {
  const [rs, ...data] = read.lines;
  return [trial.rate(read.framing, [rs, ...data.toReversed()]), ...trial.neighbours(read, read.lines)].some(
    ({ score, symbols }) => score - read.score > RIVAL_LEAD_BITS && looksLikeTraffic(symbols),
  );
}

/** `weak` is regular traffic of unusual bytes: another alphabet, or wires in the wrong order. */
export function fitOf(
  recording: PinRecording,
  eightLines: boolean,
  busIsNamed: boolean,
): 'good' | 'weak' | 'none' {
  const writes = writesOf(recording);
  const all = readingsOf(writes, eightLines);
  if (all.some(({ framing, symbols }) => framing === 'bytes' && isDoubled(symbols))) return 'none';
  const regular = all.filter(({ score }) => score >= PLAUSIBLE_BITS);
  const likely = (busIsNamed ? all : regular).find(({ symbols }) => looksLikeTraffic(symbols));
  if (likely) return hasRival(new Trial(writes), likely) ? 'weak' : 'good';
  return regular.length > 0 ? 'weak' : 'none';
}

/** The byte register behind a 4-bit bus holds each character for two strobes. */
function isDoubled(symbols: Uint16Array): boolean {
  const text = symbols.filter((symbol) => symbol > SYMBOL_RS + 0x20);
  const pairs = text.filter((symbol, at) => at % 2 === 1 && symbol === text[at - 1]).length;
  return new Set(text).size >= 3 && pairs >= 0.45 * text.length;
}

/** A simulation starts at power-on, so its real bus shows a set-up. Counters and state registers seldom do. */
export const showsSetUp = (recording: PinRecording, eightLines: boolean) =>
  readingsOf(writesOf(recording), eightLines).some(({ symbols }) => hasSetUp(symbols));

/** In a design the data lines are single signals, or bits of one vector. */
export function isOneBus(pins: PinNames): boolean {
  const vectors = Object.entries(pins).flatMap(([role, name]) =>
    /^d\d$/.test(role) ? (/^(.*)\[\d+\]$/.exec(name)?.[1] ?? '') : [],
  );
  return new Set(vectors).size === 1;
}
