import type { StrobeWatcher } from '../display/display';
import type { Steps } from '../common/time-slicer';
import { firstWhere } from '../common/search';
import { type Restore, restoreAll, saveFlat } from '../common/snapshot';
import { type CheckedDisplay, latestTimeNs } from './displays';
import { LastWrites } from './last-writes';
import type { Source } from './source';
import { combineScreens, Stillness, type StillScreen } from './stillness';
import { thinOut } from './thinning';
import { TransferLog } from './transfer-log';

/** Past these, the list of transfers loses its oldest rows, and checkpoints are thinned. */
export const HISTORY_CAP = { transfers: 2_000_000, checkpoints: 4096 };

/** How far a run has come, by each of three measures. */
export interface RunProgress {
  position: number;
  timeNs: number;
  transfers: number;
}

/** The first moment that has come as far as any one of the measures. A plain number is a position. */
export type SeekTarget = number | Partial<RunProgress>;

export interface Checkpoint extends RunProgress {
  restore: Restore;
}

interface RecordedDisplay extends CheckedDisplay {
  readonly logger: StrobeWatcher;
  readonly lastWrites: LastWrites;
  readonly stillness: Stillness;
}

/** A stretch of more checkpoint spacings than this has been thinned. */
const THINNED_SPACINGS = 2;

/**
 * A run is repeatable, so its past is a checkpoint now and then, and a replay from there.
 * Edits and inputs are the only things that a replay cannot work out, so they are kept in a list of their own.
 */
export class History {
  readonly transfers = new TransferLog();
  readonly displays: readonly RecordedDisplay[];
  /** The furthest that the run has been. */
  frontier: { position: number; timeNs: number };
  /** Changes whenever a future is given up. */
  revision = 0;
  private checkpoints: Checkpoint[] = [];
  private readonly edits: { position: number; redo: () => void }[] = [];
  /** The first checkpoint and the first edit that lie ahead of the run. */
  private readonly ahead = { checkpoint: 0, edit: 0 };

  constructor(
    displays: readonly CheckedDisplay[],
    private readonly source: Source,
    private readonly cap = HISTORY_CAP,
  ) {
    this.displays = displays.map(({ display, checks }, index) => {
      const logger = this.transfers.loggerOf(display, index);
      const lastWrites = new LastWrites(display, this.transfers);
      const stillness = new Stillness(display);
      display.strobeWatchers.push(logger, lastWrites, stillness);
      return { display, checks, logger, lastWrites, stillness };
    });
    this.frontier = { position: source.position, timeNs: this.timeNs };
    this.addCheckpoint();
  }

  get timeNs(): number {
    return latestTimeNs(this.displays);
  }

  get oldest(): Checkpoint {
    return this.checkpoints[0];
  }

  get checkpointCount(): number {
    return this.checkpoints.length;
  }

  /** Whether the list of transfers has lost its oldest rows. Their moments can still be reached. */
  get hasDropped(): boolean {
    return this.transfers.first > 0;
  }

  /** What all the displays show, and since when. */
  stillScreen(kind: 'settled' | 'current'): StillScreen {
    return this.displays.map(({ stillness }) => stillness[kind]).reduce(combineScreens);
  }

  /** Stops watching the displays, for another history to take over. */
  detach(): void {
    for (const { display, logger, lastWrites, stillness } of this.displays)
      for (const watcher of [logger, lastWrites, stillness])
        display.strobeWatchers.splice(display.strobeWatchers.indexOf(watcher), 1);
  }

  /** Advances the source once, and records what goes past the frontier. A thinned stretch gets its checkpoints back. */
  advance(limit: { position: number; timeNs: number; stepping: boolean }): void {
    const { source, transfers, frontier, ahead, edits } = this;
    if (source.position >= this.nextCheckpoint()) this.addCheckpoint();
    const nextCheckpoint = this.nextCheckpoint();
    const nextEdit = ahead.edit < edits.length ? edits[ahead.edit].position : Infinity;
    const { count } = transfers;
    source.advance(Math.min(limit.position, nextCheckpoint, nextEdit), limit.timeNs, limit.stepping);
    const { position } = source;
    for (const { stillness } of this.displays) stillness.watchBacklight();
    if (position > frontier.position) {
      frontier.position = position;
      frontier.timeNs = this.timeNs;
      transfers.stamp(count, position);
    }
    if (position >= nextEdit) this.passEdits(nextEdit);
    while (this.checkpointAhead() <= source.position) ahead.checkpoint++;
  }

  /** The latest checkpoint at or before a position, or else the oldest. */
  checkpointAt(position: number): Checkpoint {
    return this.checkpoints[this.indexFor(limitsOf(position))];
  }

  /** The latest checkpoint before a time, or else the oldest. */
  checkpointBefore(timeNs: number): Checkpoint {
    return this.checkpoints[this.indexFor(limitsOf({ timeNs }))];
  }

  /** A checkpoint of the present, which is not added to the history. */
  snapshot(): Checkpoint {
    const { source, transfers } = this;
    const { count } = transfers;
    const restore = restoreAll([
      ...this.displays.map(saveDisplay),
      source.save(),
      () => (transfers.count = count),
    ]);
    return { position: source.position, timeNs: this.timeNs, transfers: count, restore };
  }

  rewindTo(checkpoint: Checkpoint): void {
    const { edits, ahead } = this;
    checkpoint.restore();
    ahead.checkpoint = this.indexFor(limitsOf(checkpoint.position)) + 1;
    ahead.edit = firstWhere(0, edits.length, (index) => edits[index].position > checkpoint.position);
  }

  /** Goes to a moment that the run has been at, or to the first one after it. */
  seek(target: SeekTarget): void {
    const { source, transfers } = this;
    const to = limitsOf(target, this.frontier.position);
    const checkpoint = this.checkpoints[this.indexFor(to)];
    const present = { position: source.position, timeNs: this.timeNs, transfers: transfers.count };
    if (isPast(present, to) || source.position < checkpoint.position) this.rewindTo(checkpoint);
    const limit = { position: to.position, timeNs: to.timeNs, stepping: false };
    while (
      source.position < to.position &&
      this.timeNs < to.timeNs &&
      transfers.count < to.transfers &&
      !source.ended
    )
      this.advance(limit);
  }

  /** Lets `look` move about in the history, and then puts the run back at its present. */
  visit<T>(look: () => T): T {
    const present = this.snapshot();
    try {
      return look();
    } finally {
      this.rewindTo(present);
    }
  }

  /**
   * Gives a thinned stretch its checkpoints back as far as a moment, so that seeking that moment is quick.
   * The run is at its present whenever this yields.
   */
  *approach(target: SeekTarget): Steps {
    const { source, revision } = this;
    const to = limitsOf(target, this.frontier.position);
    const index = this.indexFor(to);
    let from = this.checkpoints[index];
    const start = from.position;
    const end = Math.min(to.position, this.checkpoints.at(index + 1)?.position ?? Infinity);
    while (end - from.position > THINNED_SPACINGS * source.checkpointSpacing) {
      yield (from.position - start) / (end - start);
      if (this.revision !== revision) return yield* this.approach(target);
      const last = from;
      from = this.visit(() => {
        this.rewindTo(last);
        this.addCheckpoint(last);
        const position = last.position + source.checkpointSpacing;
        const limit = { position, timeNs: Infinity, stepping: false };
        while (source.position < position) this.advance(limit);
        return this.addCheckpoint();
      });
      if (isPast(from, to)) return;
    }
  }

  /**
   * Starts a second run from a checkpoint, of which nothing is recorded. The function carries it on:
   * `work` moves the source itself, and the run is back at its own present afterwards.
   */
  fork(from: Checkpoint): (work: () => void) => void {
    let reached = from;
    return (work) => {
      this.visit(() => {
        reached.restore();
        this.transfers.unrecorded(work);
        reached = this.snapshot();
      });
    };
  }

  /**
   * Gives up the future, lets `change` alter the present, and remembers the result.
   * A change that can be made again needs no snapshot of its own, so its checkpoint may be thinned away.
   */
  edit<T>(change: () => T, isRepeatable = false): T {
    const { transfers, source, ahead } = this;
    const { count } = transfers;
    if (this.frontier.position > source.position) this.revision++;
    transfers.dropFuture();
    this.checkpoints.length = ahead.checkpoint;
    this.edits.length = ahead.edit;
    let redo: (() => void) | undefined;
    try {
      const result = change();
      if (isRepeatable) redo = change;
      return result;
    } finally {
      const { position } = source;
      transfers.stamp(count, position);
      this.frontier = { position, timeNs: this.timeNs };
      const checkpoint = this.addCheckpoint();
      ahead.edit = this.edits.push({ position, redo: redo ?? checkpoint.restore });
    }
  }

  private checkpointAhead(): number {
    const { checkpoints, ahead } = this;
    return ahead.checkpoint < checkpoints.length ? checkpoints[ahead.checkpoint].position : Infinity;
  }

  /** The position of the next checkpoint, which is either there already or is due to be made. */
  private nextCheckpoint(): number {
    const { checkpointSpacing } = this.source;
    const last = this.checkpoints[this.ahead.checkpoint - 1].position;
    const next = this.checkpointAhead();
    return next - last > THINNED_SPACINGS * checkpointSpacing ? last + checkpointSpacing : next;
  }

  /** A checkpoint holds all the edits that were made at its position. */
  private passEdits(position: number): void {
    const { edits, ahead } = this;
    if (this.checkpointAhead() === position) this.rewindTo(this.checkpoints[ahead.checkpoint]);
    while (edits.at(ahead.edit)?.position === position) edits[ahead.edit++].redo();
  }

  private indexFor(to: RunProgress): number {
    return firstWhere(1, this.checkpoints.length, (index) => isPast(this.checkpoints[index], to)) - 1;
  }

  /** Adds a checkpoint of the present, in place of any that is there. */
  private addCheckpoint(checkpoint = this.snapshot()): Checkpoint {
    const { checkpoints, ahead, cap, transfers } = this;
    if (checkpoints.at(ahead.checkpoint - 1)?.position === checkpoint.position)
      checkpoints[ahead.checkpoint - 1] = checkpoint;
    else checkpoints.splice(ahead.checkpoint++, 0, checkpoint);
    if (checkpoints.length > cap.checkpoints) {
      this.checkpoints = thinOut(checkpoints, ahead.checkpoint - 1, cap.checkpoints);
      ahead.checkpoint = this.checkpoints.indexOf(checkpoint) + 1;
    }
    transfers.dropBefore(transfers.end - cap.transfers);
    return checkpoint;
  }
}

function saveDisplay({ display: { state }, checks, lastWrites, stillness }: RecordedDisplay): Restore {
  const findings = checks.findings.save();
  return restoreAll([
    saveFlat([state, ...state.controllers, ...checks.states, stillness.state]),
    lastWrites.save(),
    () => checks.findings.restore(findings),
  ]);
}

function limitsOf(target: SeekTarget, lastPosition = Infinity): RunProgress {
  const given = typeof target === 'number' ? { position: target } : target;
  const { position = Infinity, timeNs = Infinity, transfers = Infinity } = given;
  return { position: Math.min(position, lastPosition), timeNs, transfers };
}

/** Many moments share a time or a count of transfers, so one that has just reached it may not be the first. */
const isPast = (moment: RunProgress, to: RunProgress) =>
  moment.position > to.position || moment.timeNs >= to.timeNs || moment.transfers >= to.transfers;
