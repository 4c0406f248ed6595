// The findings that come from watching the board. They know no processor.
import type { Checks } from '../../checks/checks';
import type { Display } from '../../display/display';
import type { Mismatch } from '../mismatch';
import type { WiredBoard } from '../wired-board';
import { EndlessWaitCheck } from './endless-wait';
import { moduleLines } from './module-lines';
import { OtherAddressesCheck } from './other-addresses';
import { PinConflictCheck } from './pin-conflict';
import { PinNotOutputCheck } from './pin-not-output';
import { UnansweredCallsCheck } from './unanswered-calls';
import type { BoardCheckContext } from './watch';
import { WiringMismatchCheck } from './wiring-mismatch';

export interface BoardSetting {
  board: WiredBoard;
  display: Display;
  /** The user's line that the processor is on. */
  origin: (beneathInterrupts: boolean) => number;
  mismatch?: Mismatch;
}

/** To be called before the program runs and the session is made. */
export function addBoardChecks(checks: Checks, { board, display, origin, mismatch }: BoardSetting): void {
  const here = (beneathInterrupts = false) => ({
    origin: origin(beneathInterrupts),
    timeNs: board.socket.timeNs,
  });
  const watch: BoardCheckContext = { board, findings: checks.findings, here };
  const wires = moduleLines(board);
  const all = [
    mismatch ? new WiringMismatchCheck(watch, mismatch) : new OtherAddressesCheck(watch),
    ...(wires.length > 0 ? [new PinConflictCheck(watch, wires), new PinNotOutputCheck(watch, wires)] : []),
    new UnansweredCallsCheck(watch),
    new EndlessWaitCheck(watch, wires),
  ];
  // The board saves their states. They hear of a strobe first, since a cause must be raised before its consequences.
  for (const check of all) {
    board.attach(check);
    if ('pendingFindings' in check) checks.add({ pendingFindings: () => check.pendingFindings() });
  }
  display.strobeWatchers.unshift(...all.filter((check) => 'strobed' in check));
}
