import { type Finding, type Findings, MAX_FINDINGS } from '../checks/findings';
import { NO_ORIGIN, type SourceLine } from '../checks/origins';
import type { Display } from '../display/display';
import type { Steps } from '../common/time-slicer';
import { InputError, type Place } from '../common/input-error';
import type { Setup } from '../common/setup';
import { Breakpoints } from './breakpoints';
import { type CheckedDisplay, mergeFindings } from './displays';
import { History, HISTORY_CAP, type SeekTarget } from './history';
import type { CgramDrawing, HandEdit, LoggedInput, UserInput } from './input-log';
import type { Goal, Move, Stop } from './moves';
import type { Output } from './output';
import type { RunAccess } from './run';
import { LateFailure, type Source } from './source';

/** Limits how far one call of `run` may go before it returns. */
export interface Slice {
  /** The limit in simulated time. */
  untilNs: number;
  /** The run asks this now and then, and returns once it is true. */
  isOver(): boolean;
}

export const HISTORY_IS_FULL =
  'The history is full, so the list of transfers and a saved run lose their oldest part. You can still go back to any moment.';

/** The facts that were learnt about a program in loading it. */
export interface Facts {
  setup?: Setup;
  /** Launch options that would repeat what was worked out, for the user to keep. */
  launchOptions?: Record<string, string>;
  /** A sentence that sums up what was worked out. */
  summary?: string;
  mcu?: string;
  /** A capture, decoded: as the text that is stepped through, and as a script. */
  listing?: { file: string; text(): string; script(): string };
  /** A script with its includes, or the user's files that a firmware is built from. */
  sourceFiles?: string[];
  /** Every file of a firmware that has lines and is on this computer, its libraries' too. */
  filesWithLines?: string[];
  /** The project's folder, when the firmware was built from it in loading. */
  builtFrom?: string;
  /** The compiler's warnings about the user's own lines in that build. */
  buildWarnings?: { message: string; place?: Place }[];
  /** A screen test has its own files, and the program that it tests. */
  test?: { files: string[]; program: string };
}

export interface SessionParts {
  facts?: Facts;
  program: string;
  displays: readonly CheckedDisplay[];
  source: Source;
  output: Output;
  untilNs?: number;
  cap?: typeof HISTORY_CAP;
  /** The checks have been told the set-up by an earlier session. */
  isDescribed?: boolean;
}

/** One run of one program on its displays. It knows nothing of the wall clock, the editor or the debug protocol. */
export class Session implements RunAccess {
  readonly program: string;
  readonly displays: readonly Display[];
  /** The first display, which is meant wherever the user names none. */
  readonly display: Display;
  readonly source: Source;
  readonly output: Output;
  readonly facts: Facts;
  /** The findings of the first display, to which the source adds those about the program. */
  readonly findings: Findings;
  readonly history: History;
  readonly breakpoints: Breakpoints;
  /** Like the inputs, these two lists include what lies ahead after going back. */
  readonly drawings: CgramDrawing[] = [];
  readonly handEdits: HandEdit[] = [];
  private readonly inputLog: LoggedInput[] = [];
  /** The work in progress of each backward move that is giving a thinned stretch its checkpoints back. */
  private readonly approaches = new WeakMap<Goal, Steps>();

  constructor(private readonly parts: SessionParts) {
    ({ program: this.program, source: this.source, output: this.output } = parts);
    this.facts = parts.facts ?? {};
    this.displays = parts.displays.map(({ display }) => display);
    const [{ display, checks }] = parts.displays;
    this.display = display;
    this.findings = checks.findings;
    if (this.facts.setup && !parts.isDescribed) checks.describe(this.facts.setup);
    this.history = new History(parts.displays, parts.source, parts.cap);
    this.breakpoints = new Breakpoints(this);
  }

  /** Replaces a session that has not run yet by one whose source drives this session's source. */
  under(change: Pick<SessionParts, 'program' | 'source' | 'facts'>): Session {
    this.history.detach();
    return new Session({ ...this.parts, ...change, isDescribed: true });
  }

  get timeNs(): number {
    return this.history.timeNs;
  }

  /** The length of `raisedFindings`, which is quick enough to ask for after every advance. */
  get raisedCount(): number {
    let count = 0;
    for (const { checks } of this.parts.displays) count += checks.findings.list.length;
    return count;
  }

  /** The findings that have been reported, without those that are still pending. */
  raisedFindings(): Finding[] {
    return mergeFindings(this.parts.displays.map(({ checks }) => checks.findings.list));
  }

  /** The findings so far, with those that only the end of a run confirms once it has come. */
  listFindings(): Finding[] {
    const cut = this.source.isCutShort ?? this.timeNs >= (this.parts.untilNs ?? Infinity);
    const ending = this.source.ended ? (cut ? 'cut' : 'finished') : 'going';
    const lists = this.parts.displays.map(({ checks }) => checks.list(ending));
    return mergeFindings(lists).sort((a, b) => a.timeNs - b.timeNs);
  }

  goal(move: Move): Goal {
    const { source, history } = this;
    return {
      move,
      transfers: history.transfers.count,
      searchEnd: source.position - 1,
      endsHere: source.beginStep(move),
    };
  }

  /** Runs to the goal, a breakpoint or either end. Returns nothing when the slice runs out first. */
  run(goal: Goal, slice: Slice): Stop | undefined {
    if (goal.move === 'back' || goal.move === 'reverse')
      return this.output.muted(() => this.runBackwards(goal, slice));
    const stop = this.runForwards(goal, slice);
    if (this.history.hasDropped) this.output.note(HISTORY_IS_FULL);
    if (this.parts.displays.some(({ checks }) => checks.findings.leftOut))
      this.output.note(`Only the first ${MAX_FINDINGS} findings are kept, and the first of each rule.`);
    return stop;
  }

  /** Goes to a moment that the run has been at, or to the first one after it. Breakpoints are passed by. */
  seek(target: SeekTarget): void {
    this.output.muted(() => this.history.seek(target));
  }

  /** Prepares in slices for a `seek`, which could take long where the history has been thinned. */
  *approach(target: SeekTarget): Steps {
    const steps = this.history.approach(target);
    for (;;) {
      const step = this.output.muted(() => steps.next());
      if (step.done) return;
      yield step.value;
    }
  }

  /**
   * Changes the paused state from outside the program. In the past, this starts a new future.
   * `text` names the change for the user, since a reload cannot keep it.
   */
  edit<T>(change: () => T, text?: string): T {
    const { timeNs } = this;
    const result = this.change(change, false);
    if (text !== undefined) this.handEdits.push({ text, timeNs, position: this.source.position });
    return result;
  }

  /** An edit that has the same effect whenever the history makes it again at this moment. */
  editRepeatably(change: () => void): void {
    this.change(change, true);
  }

  dropFuture(): void {
    this.editRepeatably(() => undefined);
  }

  /** Call this before the session runs. The function that it returns undoes all that has happened since. */
  rememberStart(): () => void {
    const { oldest } = this.history;
    return () => {
      this.history.rewindTo(oldest);
      this.dropFuture();
      this.inputLog.length = 0;
    };
  }

  /** The line at whose start the run stands. */
  get line(): SourceLine | undefined {
    return this.source.boundary === 'line' ? this.findings.origins.lineOf(this.source.origin) : undefined;
  }

  /** The inputs of the present timeline in order, with those that lie ahead after going back. */
  get inputs(): readonly LoggedInput[] {
    return this.inputLog;
  }

  /** Works the board, as an edit. An input that the board refuses with an `InputError` is not logged. */
  input(event: UserInput, isPaused = false): void {
    const { board, position } = this.source;
    if (!board) throw new InputError('Only a program on a processor has inputs.');
    const still = this.history.stillScreen('settled');
    this.editRepeatably(() =>
      'serial' in event ? board.sendSerial(event.serial) : board.inputs.apply(event),
    );
    const line = isPaused ? this.line : undefined;
    this.inputLog.push({ event, timeNs: this.timeNs, position, still, ...(line && { line }) });
  }

  private change<T>(change: () => T, isRepeatable: boolean): T {
    const { position } = this.source;
    for (const log of [this.inputLog, this.drawings, this.handEdits])
      log.length = log.findLastIndex((entry) => entry.position <= position) + 1;
    return this.history.edit(() => {
      for (const display of this.displays) display.origin = NO_ORIGIN;
      return change();
    }, isRepeatable);
  }

  private runForwards(goal: Goal, slice: Slice): Stop | undefined {
    const { source, history, breakpoints } = this;
    const limit = {
      position: Infinity,
      timeNs: slice.untilNs,
      stepping: goal.move !== 'continue' && goal.move !== 'transfer',
    };
    const askEvery = source.advancesPerMs;
    let lastPosition = source.position;
    breakpoints.arm();
    for (let steps = 1; !source.ended; steps++) {
      if (history.timeNs > slice.untilNs || (steps % askEvery === 0 && slice.isOver()))
        return breakpoints.checkPendingFindings();
      lastPosition = source.position;
      try {
        history.advance(limit);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (error instanceof LateFailure) lastPosition -= error.positions;
        // The failed line may have run in part, so the run goes back to its start.
        history.rewindTo(history.checkpointAt(lastPosition));
        this.seek(lastPosition);
        return { reason: 'failure', error };
      }
      const stop = breakpoints.check('forwards') ?? (this.reached(goal) ? { reason: 'step' } : undefined);
      if (stop) return stop;
    }
    const stop = breakpoints.checkPendingFindings();
    // There is no line to show once the program has ended.
    if (stop) this.seek(lastPosition);
    return stop ?? { reason: 'end' };
  }

  /** Replays one stretch between checkpoints after another, latest first, and goes to the last stop in it. */
  private runBackwards(goal: Goal, slice: Slice): Stop | undefined {
    const { source, history, breakpoints } = this;
    while (goal.searchEnd > history.oldest.position) {
      const approach = this.approaches.get(goal) ?? history.approach(goal.searchEnd - 1);
      this.approaches.set(goal, approach);
      while (!approach.next().done) if (slice.isOver()) return undefined;
      this.approaches.delete(goal);
      const checkpoint = history.checkpointAt(goal.searchEnd - 1);
      const limit = { position: goal.searchEnd, timeNs: Infinity, stepping: goal.move === 'back' };
      let last: { position: number; stop: Stop } | undefined;
      history.rewindTo(checkpoint);
      breakpoints.arm();
      while (source.position < limit.position) {
        history.advance(limit);
        if (source.position > limit.position) break;
        const stop = breakpoints.check('backwards') ?? (this.reached(goal) ? { reason: 'step' } : undefined);
        if (stop) last = { position: source.position, stop };
      }
      this.seek(last?.position ?? checkpoint.position);
      if (last) return last.stop;
      goal.searchEnd = checkpoint.position;
      if (slice.isOver()) return undefined;
    }
    this.seek(history.oldest.position);
    return breakpoints.checkLine('backwards') ?? { reason: 'entry' };
  }

  private reached({ move, transfers, endsHere }: Goal): boolean {
    const { source } = this;
    if (move === 'continue' || move === 'reverse') return false;
    if (move === 'transfer') return this.history.transfers.count > transfers;
    return (move === 'in' ? source.boundary !== 'none' : source.boundary === 'line') && endsHere();
  }
}
