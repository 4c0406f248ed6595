// Brings a new build of a program to the moment that the old build's run has reached.
import type { SourceLine } from '../checks/origins';
import type { TimeSlicer } from '../common/time-slicer';
import { describeLostEdits, keepDrawings, survivingDrawings } from './hand-edits';
import type { LoggedInput } from './input-log';
import { ReplaySegment, makeInput } from './replay-segment';
import type { Stop } from './moves';
import type { Session } from './session';
import { describeShortening, isIdleAlike, planShortening, type InputInterval } from './shortening';

export interface Destination {
  timeNs: number;
  inputs: readonly LoggedInput[];
  /**
   * The line that the run is paused at. An edit shifts the timing, so the run goes to its nearest arrival there:
   * at the very same time a longer text would be half written.
   */
  line?: SourceLine;
  /** The old run. With it, idle stretches are shortened and drawings in CGRAM are kept. */
  from?: Session;
}

/** `differs` is for a shortened replay in which the new build did not idle as the old one had. */
interface ReplayResult {
  failure?: Stop;
  differs?: boolean;
}

/**
 * Runs a session that has no breakpoints yet, silently and in slices.
 * Resolves to the failure that cut it short, if one did. A program that ends too soon is left just before its end.
 */
export async function replay(
  session: Session,
  to: Destination,
  slicer: TimeSlicer,
): Promise<Stop | undefined> {
  const { from, timeNs } = to;
  if (!from) return (await follow(session, to, slicer)).failure;
  const failure = (await replayShortened(session, from, to, slicer))
    ? undefined
    : (await follow(session, to, slicer)).failure;
  const { drawings, lost } = await lookAt(from, timeNs, slicer, () => ({
    drawings: survivingDrawings(from),
    lost: describeLostEdits(from),
  }));
  keepDrawings(session, drawings, failure !== undefined);
  if (lost) session.output.note(lost);
  return failure;
}

/** Resolves to false, with the session back at its start, if the run has to be replayed in full. */
async function replayShortened(
  session: Session,
  from: Session,
  to: Destination,
  slicer: TimeSlicer,
): Promise<boolean> {
  const end = await lookAt(from, to.timeNs, slicer, () => ({
    timeNs: to.timeNs,
    position: from.source.position,
    still: from.history.stillScreen('current'),
  }));
  const stretches = await planShortening(from, to.inputs, end, slicer);
  if (!stretches) return false;
  const startOver = session.rememberStart();
  const inputs = to.inputs.map((input, index) => ({ ...input, timeNs: stretches[index].untilNs }));
  const shortened = { ...to, inputs, timeNs: stretches[inputs.length].untilNs };
  const { failure, differs } = await follow(session, shortened, slicer, stretches);
  if (failure ?? differs) {
    startOver();
    return false;
  }
  session.output.note(describeShortening(stretches));
  return true;
}

async function follow(
  session: Session,
  to: Destination,
  slicer: TimeSlicer,
  stretches?: readonly InputInterval[],
): Promise<ReplayResult> {
  const giveWay = () => slicer.pause(Math.min(1, session.timeNs / to.timeNs));
  let segment = new ReplaySegment(session, giveWay);
  let onTheWay: LoggedInput[] = [];
  let shiftNs = 0;
  for (const [index, { timeNs, line }] of [...to.inputs, to].entries()) {
    const input = to.inputs.at(index);
    await segment.runTo(timeNs + shiftNs);
    if (stretches && !isIdleAlike(session, stretches[index])) return { differs: true };
    if (input && !line) {
      segment.make(input);
      onTheWay.push(input);
      continue;
    }
    const failure = await segment.end(timeNs + shiftNs, line, onTheWay);
    if (failure) return { failure };
    // The line may be one that runs only once the whole time has passed.
    if (stretches && line && !segment.foundLine) return { differs: true };
    // A key that was let go just after the line that reads it must not now be let go just before.
    shiftNs = session.timeNs - timeNs;
    if (input) makeInput(session, input);
    [segment, onTheWay] = [new ReplaySegment(session, giveWay), []];
  }
  return {};
}

/** Reads a run as it was at a time, and leaves it at its present. */
async function lookAt<T>(session: Session, timeNs: number, slicer: TimeSlicer, read: () => T): Promise<T> {
  const { history } = session;
  if (session.timeNs === timeNs) return read();
  const target = timeNs < history.frontier.timeNs ? { timeNs } : history.frontier.position;
  await slicer.finish(session.approach(target));
  return history.visit(() => {
    session.seek(target);
    return read();
  });
}
