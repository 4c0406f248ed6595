// Finds the screen that was shown at each input of a run.
import type { TimeSlicer } from '../../../common/time-slicer';
import type { UserInput } from '../../../session/input-log';
import type { Session } from '../../../session/session';
import { rowLiteral, screenOf } from '../misses';
import { DRAWN_NS } from '../tester';

const LOOK_NS = 2e6;

export interface RecordedMoment {
  /** The time is in whole nanoseconds. */
  timeNs: number;
  /** The last moment is the end of the run, and has none. */
  event?: UserInput;
  /** The rows at this instant, as a test quotes them. They may be half drawn. */
  rows?: string[];
  /** The last screen that stood long enough to be read: since when, and a late moment that is well inside its time. */
  seen?: { rows: string[]; sinceNs: number; atNs: number };
}

/** Runs a session that makes the inputs itself, and adds the screens to its moments. */
export async function withScreens(
  session: Session,
  moments: RecordedMoment[],
  slicer: TimeSlicer,
): Promise<RecordedMoment[]> {
  const { display, source } = session;
  const goal = session.goal('continue');
  const endNs = moments[moments.length - 1].timeNs;
  let shown = { text: '', rows: [] as string[], sinceNs: 0 };
  let seen: RecordedMoment['seen'];
  let lookedNs = 0;
  const look = () => {
    const { timeNs } = session;
    const screen = screenOf(display);
    const text = screen.join('\n');
    if (text !== shown.text)
      shown = { text, rows: screen.map((_, row) => rowLiteral(display, row)), sinceNs: timeNs };
    else if (timeNs - shown.sinceNs > DRAWN_NS) seen = { ...shown, atNs: Math.floor(lookedNs) };
    lookedNs = timeNs;
  };
  look();
  const result: RecordedMoment[] = [];
  for (const moment of moments) {
    while (session.timeNs < moment.timeNs && !source.ended) {
      // A run stops once it is past its limit.
      const untilNs = Math.min(session.timeNs + LOOK_NS, moment.timeNs - 0.5);
      const stop = session.run(goal, {
        untilNs: Math.max(untilNs, session.timeNs),
        isOver: () => false,
      });
      if (stop?.error) throw stop.error;
      look();
      await slicer.pause(session.timeNs / endNs / 2);
    }
    result.push({ ...moment, rows: shown.rows, seen });
  }
  return result;
}
