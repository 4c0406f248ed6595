// Tries candidate parts on a fresh run of the program. The board is thrown away, so the run that is shown has no trace of it.
import type { SocketListener } from '../board/socket';
import { WiredBoard } from '../board/wired-board';
import type { Wiring } from '../board/wiring';
import type { WantedPart } from '../common/evidence';
import type { TimeSlicer } from '../common/time-slicer';
import { findModule } from '../display/catalogue';
import { Display } from '../display/display';
import type { TrialProgram } from './traffic/probe';

const POWERED_AT_NS = -1e9;
const NO_LISTENER: SocketListener = { strobing: () => undefined, driven: () => undefined };

export class CandidateTrial {
  /** The largest module that the wiring allows, so that all text is seen. */
  readonly display: Display;
  /** Watchers may be attached before the first `runUntil`, and `board.inputs.apply` works the controls. */
  readonly board: WiredBoard;
  private readonly runOn: () => boolean;

  /** The candidates are attached after the parts that the user or the project names. */
  constructor(
    private readonly program: TrialProgram,
    wiring: Wiring,
    candidates: readonly WantedPart[] = [],
  ) {
    const { pinout, parts } = program;
    this.display = new Display(findModule(wiring.pins.e2 === undefined ? '40x2' : '40x4'), POWERED_AT_NS);
    const wanted = [...parts.wanted, ...candidates];
    this.board = new WiredBoard(pinout, wiring, this.display, NO_LISTENER, { ...parts, wanted });
    this.runOn = program.start(this.board);
  }

  /**
   * Runs until `isDone`, the time `untilNs`, the program's end or the limit of a trial's work, and returns `isDone`.
   * Only the latest trial of a program may run, since a Python program has one interpreter.
   */
  async runUntil(isDone: () => boolean, untilNs: number, slicer: TimeSlicer): Promise<boolean> {
    const { board, program } = this;
    while (board.timeNs < untilNs && !isDone() && !program.hasWorkedLong?.() && this.runOn())
      await slicer.pause(board.timeNs / untilNs);
    return isDone();
  }
}
