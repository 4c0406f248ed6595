import type { RunStatus } from '../protocol';
import { SLICE_MS } from '../common/time-slicer';
import type { Goal, Move, Stop } from './moves';
import { isHeld, nextState, READY, type RunEvent, type RunState, statusOf } from './run-state';
import type { Session } from './session';

const FRAME_MS = 1000 / 30;

export interface PlayerListener {
  /** The run moved, or its state was edited. */
  changed?(): void;
  edited?(): void;
  stopped?(stop: Stop): void;
  /** A fault in the debugger itself ended the run. */
  crashed?(error: unknown): void;
}

/** Runs a session against the wall clock, in slices, so that it can be watched and paused. */
export class Player {
  state: RunState = READY;
  readonly listeners = new Set<PlayerListener>();
  /** The count of inputs that came from the old run. The user has made any later ones. */
  private inputsTakenOver = 0;
  private timer?: ReturnType<typeof setTimeout>;
  /** In a paced run, the simulated time that the wall clock has reached. */
  private pacedNs = Infinity;

  /** `speed` is simulated seconds a second; 0 runs flat out. */
  constructor(
    readonly session: Session,
    public speed: number,
  ) {}

  get status(): RunStatus {
    return statusOf(this.state);
  }

  /** A script jumps over a wait in one step, and the wall clock follows. */
  get shownTimeNs(): number {
    return Math.min(this.session.timeNs, this.status === 'running' ? this.pacedNs : Infinity);
  }

  start(stopOnEntry: boolean): void {
    const stop =
      this.session.breakpoints.checkLine('forwards') ??
      (stopOnEntry && !this.session.source.ended ? { reason: 'entry' } : undefined);
    if (stop) this.halt(stop);
    else this.play('continue');
  }

  play(move: Move): void {
    if (this.status !== 'paused') return;
    this.apply({ type: 'worked' });
    this.resume(move);
  }

  /** Goes on in the place of an older build's run. A step that the user had begun is still their own. */
  takeOver(next: Move | Stop): void {
    this.apply({ type: 'reloaded' });
    this.inputsTakenOver = this.session.inputs.length;
    if (typeof next === 'object') this.halt(next);
    else if (next === 'continue') this.resume(next);
    else this.play(next);
  }

  /** Applies an event from outside the player, and tells the listeners if the panel would show a difference. */
  tell(event: RunEvent): void {
    const before = this.state;
    this.apply(event);
    const { load, percent, problem } = this.state;
    if (load !== before.load || percent !== before.percent || problem !== before.problem)
      this.announceChange();
  }

  pause(): void {
    if (this.status !== 'running') return;
    this.apply({ type: 'worked' });
    this.halt({ reason: 'pause' });
  }

  /** Goes to a moment of the history, pausing first. While a slider is dragged it is not `settled`, and is no stop yet. */
  seek(position: number, settled = true): void {
    const stop: Stop = { reason: 'goto' };
    clearTimeout(this.timer);
    this.session.seek(position);
    this.apply({ type: 'worked' });
    if (settled) {
      this.halt(stop);
      return;
    }
    this.apply({ type: 'stopped', stop, ...this.whereabouts });
    this.announceChange();
  }

  end(): void {
    if (this.status !== 'ended') this.halt({ reason: 'end' });
  }

  announceEdit(): void {
    this.apply({ type: 'edited', ...this.whereabouts });
    for (const listener of this.listeners) listener.edited?.();
    this.announceChange();
  }

  private get whereabouts() {
    const { source, history, line } = this.session;
    return { isInPast: source.position < history.frontier.position, line };
  }

  private apply(event: RunEvent): void {
    this.state = nextState(this.state, event);
  }

  private resume(move: Move): void {
    this.apply({ type: 'resumed', move });
    this.pacedNs = this.session.timeNs;
    this.tick(this.session.goal(move), performance.now(), performance.now());
  }

  private announceChange(): void {
    for (const listener of this.listeners) listener.changed?.();
  }

  private tick(goal: Goal, lastTickMs: number, lastFrameMs: number): void {
    const startMs = performance.now();
    if (isHeld(this.state)) {
      this.timer = setTimeout(() => this.tick(goal, startMs, lastFrameMs), FRAME_MS);
      return;
    }
    // A step is never paced: nobody wants to sit through the wait that they stepped over.
    const paced = goal.move === 'continue' && this.speed > 0;
    this.pacedNs = paced
      ? Math.min(this.pacedNs, this.session.timeNs + FRAME_MS * 1e6 * this.speed) +
        (startMs - lastTickMs) * 1e6 * this.speed
      : Infinity;
    let stop: Stop | undefined;
    try {
      stop = this.session.run(goal, {
        untilNs: this.pacedNs,
        isOver: () => performance.now() - startMs > SLICE_MS,
      });
    } catch (error) {
      for (const listener of this.listeners) listener.crashed?.(error);
      stop = { reason: 'end' };
    }
    if (stop) {
      this.halt(stop);
      return;
    }
    const frameIsDue = startMs - lastFrameMs >= FRAME_MS;
    const aheadMs = paced ? (this.session.timeNs - this.pacedNs) / 1e6 / this.speed : -1;
    const delayMs = aheadMs < 0 ? 0 : Math.min(Math.max(aheadMs, SLICE_MS), FRAME_MS + 1);
    this.timer = setTimeout(() => this.tick(goal, startMs, frameIsDue ? startMs : lastFrameMs), delayMs);
    if (frameIsDue) this.announceChange();
  }

  /** Stops where it is, and tells the listeners why. */
  private halt(stop: Stop): void {
    clearTimeout(this.timer);
    if (this.session.inputs.length > this.inputsTakenOver) this.apply({ type: 'worked' });
    this.apply({ type: 'stopped', stop, ...this.whereabouts });
    for (const listener of [...this.listeners]) listener.stopped?.(stop);
    this.announceChange();
  }
}
