// A trial run that comes to the moment at which another run stands, and goes on from there without touching it.
import type { Board } from '../board/board';
import type { WiredBoard } from '../board/wired-board';
import { InputError } from '../common/input-error';
import type { Restore } from '../common/snapshot';
import { CandidateTrial } from './candidate-trial';

/** A program on a trial's board, which can be taken back to an earlier moment. */
export interface ForkableRun {
  /** Runs for a moment, and gives false once the program has ended. */
  runOn: (onResult?: (place: number, value: number) => void) => boolean;
  save(): Restore;
  /** From now on, `runOn` tells what the functions that are now in progress return. */
  watchResults?(): void;
  memory?(): Uint8Array;
}

/** Work is counted in calls of `runOn`, so that a trial gives the same on every computer. */
const MOST_WORK = { toCatchUp: 4000, perWait: 60 };

/** A fresh run with the wiring and the parts of a running board, in which the user does again what they did there. */
export class Replay {
  readonly trial: CandidateTrial;
  readonly run: ForkableRun;
  onResult?: (place: number, value: number) => void;

  constructor(original: WiredBoard, start: (board: Board) => ForkableRun, more: string[] = []) {
    const { pinout, inputs, wiring } = original;
    const candidates = more.map((text) => ({ text, from: 'traffic' as const }));
    const program = { pinout, parts: inputs.setUp, declared: () => [], start: () => () => false };
    this.trial = new CandidateTrial(program, wiring, candidates);
    const { board } = this.trial;
    this.run = start(board);
    const changes = [...inputs.state.firstChanges];
    board.attach({
      get dueNs() {
        return changes.at(0)?.timeNs ?? Infinity;
      },
      update() {
        const change = changes.shift()?.change;
        try {
          if (change) board.inputs.apply(change);
        } catch (error) {
          // The replay may not have found the part yet, and then goes on without the change.
          if (!(error instanceof InputError)) throw error;
        }
      },
    });
  }

  runUntil(isDone: () => boolean, forNs: number, mostWork = MOST_WORK.perWait): boolean {
    const { board } = this.trial;
    const endNs = board.timeNs + forNs;
    for (let work = 0; work < mostWork && board.timeNs < endNs && !isDone(); work++)
      if (!this.run.runOn(this.onResult)) break;
    return isDone();
  }

  runFor(forNs: number): void {
    this.runUntil(() => false, forNs);
  }

  catchUp(timeNs: number): boolean {
    return this.runUntil(() => this.trial.board.timeNs >= timeNs, Infinity, MOST_WORK.toCatchUp);
  }
}
