import type { PinWatcher, StrobeWatcher } from '../display/display';
import { DB, enableOf, ENABLES, RW } from '../display/pins';
import type { Waveform } from '../protocol';
import type { Session } from '../session/session';
import { unpack } from '../session/transfer-log';

const MAX_EDGES = 64;
const NOT_YET = -Infinity;

/** The pin changes of one transfer. History keeps none, so they are watched in a replay. */
export function waveformOf(session: Session, index: number): Waveform | undefined {
  const { history, source } = session;
  const log = history.transfers;
  if (index < log.first || index >= log.end) return undefined;
  const { display: which, controller, dropped } = unpack(log.wordAt(index));
  const { display, checks } = history.displays[which];
  const timeNs = log.timeAt(index);
  // The picture starts just after the transfer before, so that it has both nibbles and their set-up.
  const earlier = log.indexAtTime(timeNs) - 1;
  const fromNs = earlier < log.first ? NOT_YET : log.timeAt(earlier);
  const later = log.indexAtTime(timeNs + 0.001);
  const wave: Waveform = { index, controller, timeNs, before: 0, edges: [], busy: [], faults: [] };
  let over = false;

  const pins: PinWatcher = {
    pinsChanged(before, after) {
      const atNs = display.state.timeNs;
      if (atNs > timeNs && ~before & after & ENABLES) over = true;
      if (atNs <= fromNs || over || (atNs > timeNs && wave.edges.length >= MAX_EDGES)) return;
      const shown = (levels: number) =>
        levels & RW && levels & enableOf(controller) ? (levels & ~DB) | display.sample(atNs) : levels;
      if (wave.edges.length === 0) wave.before = before;
      wave.edges.push({ timeNs: atNs, pins: shown(after) });
      if (wave.edges.length > MAX_EDGES) wave.before = wave.edges.shift()?.pins ?? 0;
    },
  };
  const strobes: StrobeWatcher = {
    strobed({ chip, controller: strobed, timeNs: atNs, access, value }) {
      if (strobed !== controller || atNs !== timeNs) return;
      wave.busy.push({
        fromNs: Math.max(chip.busyFromNs, display.poweredAtNs),
        untilNs: chip.busyUntilNs,
        of: 'previous',
      });
      const takesNs = dropped ? 0 : display.executionNs(access, value);
      if (takesNs > 0) wave.busy.push({ fromNs: timeNs, untilNs: timeNs + takesNs, of: 'this' });
    },
  };

  const present = history.snapshot();
  const start = earlier < 0 ? history.oldest.position : log.positionAt(Math.max(earlier, log.first));
  history.rewindTo(history.checkpointAt(start - 1));
  display.pinWatchers.unshift(pins);
  display.strobeWatchers.push(strobes);
  checks.findings.tap = ({ rule, message, spanNs = 0, at }) => {
    const nowNs = display.state.timeNs;
    if (at || nowNs <= fromNs || over) return;
    if (
      rule === 'bus-timing' ||
      rule === 'bus-contention' ||
      (nowNs <= timeNs && ['write-while-busy', 'power-on-wait', 'slow-clock', 'nibble-sync'].includes(rule))
    ) {
      wave.faults.push({ rule, message: message(), fromNs: nowNs - spanNs, untilNs: nowNs });
    }
  };
  try {
    const limit = {
      position: later < log.end ? log.positionAt(later) : history.frontier.position,
      timeNs: Infinity,
      stepping: false,
    };
    // The replay skips a long idle stretch, since all that matters after the strobe is over within the hold time.
    session.output.muted(() => {
      while (source.position < limit.position && history.timeNs < timeNs + 1e6) history.advance(limit);
    });
  } finally {
    display.pinWatchers.shift();
    display.strobeWatchers.pop();
    checks.findings.tap = undefined;
    history.rewindTo(present);
  }
  // A transfer that was typed in the Debug Console is not replayed, so it has no waveform.
  return wave.busy.length ? wave : undefined;
}
