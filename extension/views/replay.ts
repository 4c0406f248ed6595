import { VcdWriter } from './vcd-writer';
import type { Display, PinWatcher } from '../display/display';
import type { Session } from '../session/session';

export interface Audience {
  /** Called at the oldest moment, and gives what is to watch the pins, if anything. */
  begin(): PinWatcher | undefined;
  /** Called after every advance. */
  step?(): void;
  /** Called at the furthest moment. */
  end(): void;
}

/**
 * Plays the history as far back as its transfers are listed, a stretch between checkpoints at a time, yielding its progress.
 * The run is back at its present whenever this yields, so the user may go on working with it.
 */
export function* replayHistory(
  session: Session,
  display: Display,
  audience: Audience,
): Generator<number, void> {
  const { history, source } = session;
  const { transfers } = history;
  const first = history.hasDropped ? transfers.positionAt(transfers.first) : history.oldest.position;
  const last = history.frontier.position;
  let watcher: PinWatcher | undefined;
  let position = first;
  const progress = () => Math.min(1, (position - first) / (last - first));
  do {
    for (const steps = session.approach(position); !steps.next().done;) yield progress();
    const present = history.snapshot();
    session.seek(position);
    if (position === first) watcher = audience.begin();
    const limit = {
      position: Math.min(last, history.frontier.position, position + source.checkpointSpacing),
      timeNs: Infinity,
      stepping: false,
    };
    if (watcher) display.pinWatchers.push(watcher);
    try {
      session.output.muted(() => {
        while (source.position < limit.position && !source.ended) {
          history.advance(limit);
          audience.step?.();
        }
      });
      position = source.position > position && !source.ended ? source.position : Infinity;
      if (position >= last) audience.end();
    } finally {
      if (watcher) display.pinWatchers.pop();
      history.rewindTo(present);
    }
    yield progress();
  } while (position < last);
}

export function* historyAsVcd(session: Session, display = session.display): Generator<number, string> {
  const pieces: string[] = [];
  let writer: VcdWriter | undefined;
  yield* replayHistory(session, display, {
    begin: () => (writer = new VcdWriter(display, (text) => pieces.push(text))),
    end: () => writer?.finish(),
  });
  return pieces.join('');
}
