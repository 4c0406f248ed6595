// Bringing a new build of a program to the moment that the old one's run has come to.
import type { SourceLine } from '../checks/origins';
import type { Breather } from '../common/breather';
import { describeLostEdits, keepDrawings, standingDrawings } from './hand-edits';
import type { LoggedInput } from './input-log';
import { Leg, makeInput } from './leg';
import type { Stop } from './moves';
import type { Session } from './session';
import { describeShortening, isIdleAlike, planShortening, type Stretch } from './shortening';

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
interface Outcome {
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
  breather: Breather,
): Promise<Stop | undefined> {
  const { from, timeNs } = to;
  if (!from) return (await follow(session, to, breather)).failure;
  const failure = (await replayShortened(session, from, to, breather))
    ? undefined
    : (await follow(session, to, breather)).failure;
  const { drawings, lost } = await lookAt(from, timeNs, breather, () => ({
    drawings: standingDrawings(from),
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
  breather: Breather,
): Promise<boolean> {
  const end = await lookAt(from, to.timeNs, breather, () => ({
    timeNs: to.timeNs,
    position: from.source.position,
    still: from.history.stillness.current,
  }));
  const stretches = await planShortening(from, to.inputs, end, breather);
  if (!stretches) return false;
  const startOver = session.rememberStart();
  const inputs = to.inputs.map((input, index) => ({ ...input, timeNs: stretches[index].untilNs }));
  const shortened = { ...to, inputs, timeNs: stretches[inputs.length].untilNs };
  const { failure, differs } = await follow(session, shortened, breather, stretches);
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
  breather: Breather,
  stretches?: readonly Stretch[],
): Promise<Outcome> {
  const { state } = session.display;
  const breathe = () => breather.pause(Math.min(1, state.timeNs / to.timeNs));
  let leg = new Leg(session, breathe);
  let onTheWay: LoggedInput[] = [];
  let shiftNs = 0;
  for (const [index, { timeNs, line }] of [...to.inputs, to].entries()) {
    const input = to.inputs.at(index);
    await leg.runTo(timeNs + shiftNs);
    if (stretches && !isIdleAlike(session, stretches[index])) return { differs: true };
    if (input && !line) {
      leg.make(input);
      onTheWay.push(input);
      continue;
    }
    const failure = await leg.end(timeNs + shiftNs, line, onTheWay);
    if (failure) return { failure };
    // The line may be one that runs only once the whole time has passed.
    if (stretches && line && !leg.foundLine) return { differs: true };
    // A key that was let go just after the line that reads it must not now be let go just before.
    shiftNs = state.timeNs - timeNs;
    if (input) makeInput(session, input);
    [leg, onTheWay] = [new Leg(session, breathe), []];
  }
  return {};
}

/** Reads a run as it was at a time, and leaves it at its present. */
async function lookAt<T>(session: Session, timeNs: number, breather: Breather, read: () => T): Promise<T> {
  const { history, display } = session;
  if (display.state.timeNs === timeNs) return read();
  const target = timeNs < history.frontier.timeNs ? { timeNs } : history.frontier.position;
  await breather.finish(session.approach(target));
  return history.visit(() => {
    session.seek(target);
    return read();
  });
}
