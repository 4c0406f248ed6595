import type { PendingFinding } from '../../checks/check';
import type { Mark } from '../../checks/findings';
import { formatTime } from '../../common/format';
import { isDriven } from '../device';
import type { ModuleLine } from './module-lines';
import type { BoardCheck, BoardCheckContext } from './context';

/** This wait is longer than the time-out of Arduino's pulseIn. */
const LONG_WAIT_NS = 1.5e9;
/** A program that looks less often than this is not standing still. */
const LONGEST_GAP_NS = 2e6;
/** Finding the source line is slow, so it is done only after this many reads in a row. */
const READS_TO_MARK = 200;

/** `no-answer` on a pin: the program does nothing but read one line, and that never changes. */
export class EndlessWaitCheck implements BoardCheck {
  readonly state = {
    line: -1,
    reads: 0,
    lastReadNs: 0,
    since: undefined as Mark | undefined,
    wereOutputs: [] as boolean[],
  };
  readonly lines: readonly number[];

  constructor(
    private readonly context: BoardCheckContext,
    wires: readonly ModuleLine[],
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
    if (line !== state.line || timeNs - state.lastReadNs > LONGEST_GAP_NS) state.reads = 0;
    state.line = line;
    state.lastReadNs = timeNs;
    if (++state.reads === READS_TO_MARK) state.since = this.context.here();
  }

  /** A program that writes to the display is not waiting. */
  strobed(): void {
    this.state.reads = 0;
  }

  pendingFindings(): PendingFinding[] {
    const { board } = this.context;
    const { line, reads, since: at, lastReadNs, wereOutputs } = this.state;
    const isWaiting = reads >= READS_TO_MARK && board.timeNs - lastReadNs <= LONGEST_GAP_NS;
    if (!at || !isWaiting || !this.lines.includes(line)) return [];
    const waitedNs = board.socket.timeNs - at.timeNs;
    // A line that was an output has carried a request. Any other may be a button, which matters only to a blank screen.
    const wasAsked = wereOutputs[line];
    if (waitedNs < LONG_WAIT_NS || !(wasAsked || board.silence !== undefined)) return [];
    const pin = board.pinout.nameOf(line);
    const message = () =>
      `The program has waited here for ${formatTime(waitedNs)} for ${pin} to go ${board.level(line) ? 'low' : 'high'}, ` +
      (wasAsked
        ? 'and nothing answers there, so the glass stays as it is. Add the device as a part, and give the wait a time-out.'
        : `and has not yet written to the display. If ${pin} is a button, press it; otherwise add the device as a part.`);
    return [{ rule: 'no-answer', at, message, ...(!wasAsked && { severity: 'info' }) }];
  }
}
