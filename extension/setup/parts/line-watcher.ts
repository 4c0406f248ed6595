import { type Device, Drive, isDriven } from '../../board/device';
import type { RecognitionContext } from './evidence-queries';

/** By line: what the processor does to it, since when, and whether it has ever been an output. */
export interface LineHistory {
  drives: Drive[];
  sinceNs: number[];
  wereOutputs: Uint8Array;
}

export function lineHistory({ board }: RecognitionContext): LineHistory {
  const count = Math.max(...board.pinout.lines) + 1;
  return {
    drives: Array<Drive>(count).fill(Drive.none),
    sinceNs: Array<number>(count).fill(0),
    wereOutputs: new Uint8Array(count),
  };
}

/** Follows what the program does to the lines that are not the module's. */
export abstract class LineWatcher implements Device {
  abstract readonly state: LineHistory;
  readonly lines: readonly number[];

  constructor(
    protected readonly context: RecognitionContext,
    lines = context.board.pinout.lines,
  ) {
    this.lines = lines.filter((line) => context.isFree(line));
  }

  update(changed: readonly number[]): void {
    const { board } = this.context;
    const { drives, sinceNs, wereOutputs } = this.state;
    for (const line of changed) {
      const drive = board.driveOf(line);
      const before = drives[line];
      if (drive === before) continue;
      const heldNs = board.timeNs - sinceNs[line];
      drives[line] = drive;
      sinceNs[line] = board.timeNs;
      if (isDriven(drive)) wereOutputs[line] = 1;
      // A timer's or a serial port's output has no bearing on what the program is doing.
      if (board.isPortPin(line) && this.lines.includes(line)) this.moved?.(line, before, heldNs);
    }
  }

  /** Whether the line is free, and has only ever been an input. */
  protected isPlainInput(line: number): boolean {
    return !this.state.wereOutputs[line] && this.context.isFree(line) && this.context.board.isPortPin(line);
  }

  protected isFloating(line: number): boolean {
    return this.context.board.resolve(line) === Drive.none;
  }

  protected moved?(line: number, before: Drive, heldNs: number): void;
}

export const NO_LINE = -1;
