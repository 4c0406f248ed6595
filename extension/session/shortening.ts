// Leaving out of a replay the time in which the glass was still and no input came.
import { type TimeSlicer, SLICE_MS } from '../common/time-slicer';
import { formatTime, plural } from '../common/format';
import { InputError } from '../common/input-error';
import type { LoggedInput } from './input-log';
import type { Session } from './session';
import type { StillScreen } from './stillness';

/** This much of an idle stretch is still run. A clock that an edit has put on the glass ticks within it. */
const KEPT_NS = 2.5e9;
/** Whole seconds are left out, which keeps the phase of most loops. */
const SECOND_NS = 1e9;
/** A new build's screen may settle this much earlier or later than the old one's. */
const TOLERANCE_NS = 1e9;
/** A run of fewer checkpoint spacings than this is quick to replay in full. */
const QUICK_SPACINGS = 128;

/** The time from one input to the next, or to the end of the replay. */
export interface InputInterval {
  /** The end of the interval in the shortened run, and how much of it was left out. */
  untilNs: number;
  cutNs: number;
  /** How long after its start the glass came to rest, and the picture at its end. */
  activeNs: number;
  picture: number;
}

/** The old run at the moment that the replay is to reach. */
export interface ReplayTarget {
  timeNs: number;
  position: number;
  still: StillScreen;
}

/**
 * Gives a stretch for each input and one for the end, or nothing if the run must be replayed in full.
 * What an input does may depend on the time before it, through a time-out or a count that is not on the glass.
 * So those stretches are shortened only if the old build, tried that way, shows the screens that it really showed.
 */
export async function planShortening(
  old: Session,
  inputs: readonly LoggedInput[],
  end: ReplayTarget,
  slicer: TimeSlicer,
): Promise<InputInterval[] | undefined> {
  const { source, facts } = old;
  // A script's waits cost nothing, and a test's are its own timetable.
  if (!source.board || facts.test || end.position < QUICK_SPACINGS * source.checkpointSpacing)
    return undefined;
  const halvesTheRun = (stretches: InputInterval[]) => totalCutNs(stretches) >= end.timeNs / 2;
  const all = stretchesOf([...inputs, end], 0);
  if (!halvesTheRun(all)) return undefined;
  if (totalCutNs(all.slice(0, -1)) === 0 || (await showsSameScreens(old, inputs, all, slicer))) return all;
  const lastOnly = stretchesOf([...inputs, end], inputs.length);
  return halvesTheRun(lastOnly) ? lastOnly : undefined;
}

/** Whether a new build, at the end of a shortened stretch, has been idle as the old one was. */
export function isIdleAlike(session: Session, { cutNs, activeNs }: InputInterval): boolean {
  const startNs = session.inputs.at(-1)?.timeNs ?? 0;
  const nowActiveNs = Math.max(0, session.history.stillScreen('settled').sinceNs - startNs);
  return cutNs === 0 || Math.abs(nowActiveNs - activeNs) <= TOLERANCE_NS;
}

export function describeShortening(stretches: readonly InputInterval[]): string {
  const count = stretches.filter(({ cutNs }) => cutNs > 0).length;
  return (
    `To show the new screen sooner, the replay left out ${formatTime(totalCutNs(stretches))} in which the glass was ` +
    `still and no input came (${plural(count, 'idle period')}). The program's clock and counters are that much ` +
    'behind, so a time-out that is still to come, or that you have just added, comes later.'
  );
}

const totalCutNs = (stretches: readonly InputInterval[]) =>
  stretches.reduce((sum, { cutNs }) => sum + cutNs, 0);

function stretchesOf(
  ends: readonly { timeNs: number; still: StillScreen }[],
  firstCut: number,
): InputInterval[] {
  let leftOutNs = 0;
  return ends.map(({ timeNs, still }, index) => {
    const startNs = index > 0 ? ends[index - 1].timeNs : 0;
    const activeNs = Math.max(0, still.sinceNs - startNs);
    const spareNs = index < firstCut ? 0 : Math.max(0, timeNs - startNs - activeNs - KEPT_NS);
    const cutNs = Math.floor(spareNs / SECOND_NS) * SECOND_NS;
    leftOutNs += cutNs;
    return { untilNs: timeNs - leftOutNs, cutNs, activeNs, picture: still.picture };
  });
}

async function showsSameScreens(
  { history, source, output }: Session,
  inputs: readonly LoggedInput[],
  stretches: readonly InputInterval[],
  slicer: TimeSlicer,
): Promise<boolean> {
  // The two runs are the same up to the first cut.
  const start = history.checkpointBefore(stretches.find(({ cutNs }) => cutNs > 0)?.untilNs ?? 0);
  const carryOn = history.fork(start);
  let next = inputs.filter(({ position }) => position <= start.position).length;
  let verdict: boolean | undefined;
  const step = () => {
    const { untilNs, cutNs, picture } = stretches[next];
    if (history.timeNs < untilNs && !source.ended) {
      source.advance(Infinity, untilNs, false);
      return;
    }
    const event = inputs.at(next++)?.event;
    const shown = history.stillScreen(cutNs > 0 ? 'settled' : 'current');
    if ((cutNs > 0 || !event) && shown.picture !== picture) verdict = false;
    else if (!event) verdict = true;
    else if ('serial' in event) source.board?.sendSerial(event.serial);
    else source.board?.inputs.apply(event);
  };
  const slice = () => {
    const startMs = performance.now();
    while (verdict === undefined && performance.now() - startMs < SLICE_MS) step();
  };
  while (verdict === undefined) {
    try {
      output.muted(() => carryOn(slice));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
    await slicer.pause();
  }
  return verdict;
}
