import type { PendingFinding } from '../../checks/check';
import type { Mark } from '../../checks/findings';
import { formatTime } from '../../common/format';
import type { Display } from '../../display/display';
import { isDriven } from '../device';
import type { ModuleLine } from './module-lines';
import type { BoardCheck, BoardCheckContext } from './context';

/** This wait is longer than the time-out of Arduino's pulseIn. */
const LONG_WAIT_NS = 1.5e9;
/** A program that looks less often than this is not standing still, which matters unless the glass is blank. */
const LONGEST_GAP_NS = 2e6;
/** A loop with a pause in it looks at least this often. */
const LONGEST_PAUSE_NS = 600e6;
/** Finding the source line is slow, so it is done only after this many reads in a row, or after this long. */
const MARK_AFTER = { reads: 200, timeNs: 100e6 };
const SPACE = 0x20;

/** `no-answer` on a pin: the program does nothing but read one line, and that never changes. */
export class EndlessWaitCheck implements BoardCheck {
  readonly state = {
    line: -1,
    reads: 0,
    firstReadNs: 0,
    lastReadNs: 0,
    /** The latest read that followed a pause. */
    pausedNs: 0,
    since: undefined as Mark | undefined,
    wereOutputs: [] as boolean[],
  };
  readonly lines: readonly number[];

  constructor(
    private readonly context: BoardCheckContext,
    wires: readonly ModuleLine[],
    private readonly display: Display,
  ) {
    this.lines = context.board.pinout.lines.filter((line) => !wires.some((wire) => wire.line === line));
  }

  update(changed: readonly number[]): void {
    const { state } = this;
    const { board } = this.context;
    for (const line of changed) {
      if (isDriven(board.driveOf(line))) state.wereOutputs[line] = true;
      if (line === state.line) state.reads = 0;
    }
  }

  beforeRead(tested: readonly number[]): void {
    const { state } = this;
    const { timeNs } = this.context.board;
    const line = tested.length === 1 ? tested[0] : -1;
    const gapNs = timeNs - state.lastReadNs;
    if (line !== state.line || gapNs > LONGEST_PAUSE_NS) state.reads = 0;
    if (state.reads++ === 0) {
      state.firstReadNs = timeNs;
      state.since = undefined;
    } else if (gapNs > LONGEST_GAP_NS) state.pausedNs = timeNs;
    state.line = line;
    state.lastReadNs = timeNs;
    if (state.reads >= MARK_AFTER.reads || timeNs - state.firstReadNs >= MARK_AFTER.timeNs)
      state.since ??= this.context.here();
  }

  /** A program that writes to the display is not waiting. */
  strobed(): void {
    this.state.reads = 0;
  }

  pendingFindings(): PendingFinding[] {
    const { board } = this.context;
    const { line, reads, since: at, lastReadNs, pausedNs, wereOutputs } = this.state;
    const idleNs = board.timeNs - lastReadNs;
    if (!at || reads === 0 || idleNs > LONGEST_PAUSE_NS || !this.lines.includes(line)) return [];
    const waitedNs = board.socket.timeNs - at.timeNs;
    const isStill = idleNs <= LONGEST_GAP_NS && board.timeNs - pausedNs >= LONG_WAIT_NS;
    // A line that was an output has carried a request. Any other may be a button, which matters only to a blank screen.
    const wasAsked = wereOutputs[line] && isStill;
    const isBlank = this.display.state.controllers.every(({ ddram }) =>
      ddram.every((code) => code === SPACE),
    );
    const mayBeKey = isBlank && !isDriven(board.driveOf(line));
    if (waitedNs < LONG_WAIT_NS || !(wasAsked || mayBeKey)) return [];
    const pin = board.pinout.nameOf(line);
    const glass = board.silence === undefined ? 'the glass is blank' : 'has not yet written to the display';
    const message = () =>
      `The program has waited here for ${formatTime(waitedNs)} for ${pin} to go ${board.level(line) ? 'low' : 'high'}, ` +
      (wasAsked
        ? 'and nothing answers there, so the glass stays as it is. Add the device as a part, and give the wait a time-out.'
        : `and ${glass}. If ${pin} is a button, press it; otherwise add the device as a part.`);
    return [{ rule: 'no-answer', at, message, ...(!wasAsked && { severity: 'info' }) }];
  }
}
