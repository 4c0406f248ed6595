// The panel's state travels as numbered frames, each holding what changed since the one before.
import { changeBetween, type JsonChange } from '../common/json-change';
import type { StateUpdate, ViewState } from '../protocol';

/** A frame that is not drawn by then counts as lost. The wait doubles, so that a slow window is not flooded. */
const FIRST_TIMEOUT_MS = 1000;
const LONGEST_TIMEOUT_MS = 16_000;
/** Where only the clock has moved, frames are at least this far apart. */
const CLOCK_FRAME_MS = 100;
const CLOCK_FIELDS: string[] = ['timeNs', 'timeline'] satisfies (keyof ViewState)[];

const movesOnlyClock = (change: JsonChange) =>
  'members' in change && Object.keys(change.members).every((field) => CLOCK_FIELDS.includes(field));

/** One frame is in flight at a time, and states that come and go meanwhile are never made. */
export class FrameSender {
  private serial = 0;
  /** The state that the view has after the latest frame, or undefined if that is not known. */
  private sent?: ViewState;
  private sentAtMs = -Infinity;
  private isStale = false;
  private isInFlight = false;
  private timeoutMs = FIRST_TIMEOUT_MS;
  private timer?: ReturnType<typeof setTimeout>;

  /** `currentState` gives undefined while there is no view to send to. */
  constructor(
    private readonly currentState: () => ViewState | undefined,
    private readonly post: (frame: StateUpdate) => void,
  ) {}

  stateChanged(): void {
    this.isStale = true;
    if (!this.isInFlight) this.sendFrame();
  }

  /** Sends the whole state, to a view that is new or has missed a frame. */
  restart(): void {
    this.sent = undefined;
    this.sendFrame();
  }

  drawn(serial: number): void {
    if (serial !== this.serial || !this.isInFlight) return;
    clearTimeout(this.timer);
    this.isInFlight = false;
    this.timeoutMs = FIRST_TIMEOUT_MS;
    if (this.isStale) this.sendFrame();
  }

  dispose(): void {
    clearTimeout(this.timer);
  }

  private sendFrame(): void {
    clearTimeout(this.timer);
    this.isStale = this.isInFlight = false;
    const current = this.currentState();
    if (!current) return;
    // The copy is what the view would receive, and shares nothing that the run goes on to change.
    const state = JSON.parse(JSON.stringify(current)) as ViewState;
    const change = this.sent && changeBetween(this.sent, state);
    if (this.sent && !change) return;
    const earlyMs = this.sentAtMs + CLOCK_FRAME_MS - performance.now();
    if (change && state.status === 'running' && movesOnlyClock(change) && earlyMs > 0) {
      this.timer = setTimeout(() => this.sendFrame(), Math.ceil(earlyMs));
      return;
    }
    const serial = ++this.serial;
    this.sent = state;
    this.sentAtMs = performance.now();
    this.isInFlight = true;
    this.timer = setTimeout(() => {
      this.timeoutMs = Math.min(LONGEST_TIMEOUT_MS, this.timeoutMs * 2);
      this.restart();
    }, this.timeoutMs);
    this.post(change ? { type: 'stateChange', serial, change } : { type: 'state', serial, state });
  }
}
