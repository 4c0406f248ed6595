import { VcdWriter } from './vcd-writer';
import type { Display, PinWatcher } from '../display/display';
import type { Session } from '../session/session';

export interface ReplayObserver {
  /** Called at the oldest moment, and gives what is to watch the pins, if anything. */
  begin(): PinWatcher | undefined;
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
  observer: ReplayObserver,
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
    if (position === first) watcher = observer.begin();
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
          observer.step?.();
        }
      });
      position = source.position > position && !source.ended ? source.position : Infinity;
      if (position >= last) observer.end();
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
