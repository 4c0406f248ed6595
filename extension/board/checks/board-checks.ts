// The table of the checks that watch the board's lines. They work with any processor.
import type { CheckTable } from '../../checks/check';
import type { Checks } from '../../checks/checks';
import type { Mismatch } from '../mismatch';
import type { WiredBoard } from '../wired-board';
import { EndlessWaitCheck } from './endless-wait';
import { moduleLines } from './module-lines';
import { OtherAddressesCheck } from './other-addresses';
import { PinConflictCheck } from './pin-conflict';
import { PinNotOutputCheck } from './pin-not-output';
import { UnansweredCallsCheck } from './unanswered-calls';
import type { BoardCheck, BoardCheckContext } from './context';
import { WiringMismatchCheck } from './wiring-mismatch';

export interface BoardSetting {
  board: WiredBoard;
  /** The user's line that the processor is on. */
  origin: (beneathInterrupts: boolean) => number;
  mismatch?: Mismatch;
}

/** To be called before the program runs and the session is made. */
export function addBoardChecks(checks: Checks, { board, origin, mismatch }: BoardSetting): void {
  const here = (beneathInterrupts = false) => ({
    origin: origin(beneathInterrupts),
    timeNs: board.socket.timeNs,
  });
  const context: BoardCheckContext = { board, findings: checks.findings, here };
  const wires = moduleLines(board);
  const table: CheckTable<BoardCheck> = [
    mismatch ? new WiringMismatchCheck(context, mismatch) : new OtherAddressesCheck(context),
    wires.length > 0 && new PinConflictCheck(context, wires),
    wires.length > 0 && new PinNotOutputCheck(context, wires),
    new UnansweredCallsCheck(context),
    new EndlessWaitCheck(context, wires, checks.display),
  ];
  for (const check of checks.add(table, { onBoard: true })) board.attach(check);
}
