// Brings out the scan of a keypad on a trial's board, where the program does not show it unaided.
import { Drive } from '../../board/device';
import type { RecognitionContext } from './evidence-queries';
import { HOLD_NS } from './key-presses';
import { type Scan, ScanWatcher } from './matrix-scan';

/** Adds the resistors that a keypad would have, and closes a contact where the program waits for any key. */
export class ScanSearch extends ScanWatcher {
  scan?: Scan;
  dueNs: number;
  private readonly pulledUp = new Set<number>();
  private contact?: { line: number; drive: Drive; outputs: string };
  private isClosed = false;

  constructor(
    context: RecognitionContext,
    private readonly fromNs: number,
  ) {
    super(context);
    this.dueNs = fromNs + HOLD_NS / 2;
  }

  override update(changed: readonly number[]): void {
    super.update(changed);
    if (changed.length > 0) return;
    const line = this.state.step.read.at(0);
    if (line !== undefined && this.state.steps.length < 2) {
      const drive = this.context.board.level(line) ? Drive.low : Drive.high;
      this.contact ??= { line, drive, outputs: this.outputs };
    }
    this.isClosed = !this.isClosed;
    this.dueNs += HOLD_NS;
  }

  override beforeRead(tested: readonly number[]): void {
    if (this.context.board.timeNs < this.fromNs) return;
    for (const line of tested)
      if (this.context.board.driveOf(line) === Drive.none && this.isPlainInput(line)) this.pulledUp.add(line);
    super.beforeRead(tested);
  }

  /** The contact opens while the outputs move, so that the program goes through its whole scan. */
  drive(line: number): Drive {
    const { contact } = this;
    if (this.isClosed && contact?.line === line && contact.outputs === this.outputs) return contact.drive;
    return this.pulledUp.has(line) ? Drive.pullUp : Drive.none;
  }

  protected found(scan: Scan): void {
    this.state.done = true;
    if (scan.active === Drive.low || !scan.sensed.some((line) => this.pulledUp.has(line))) this.scan = scan;
  }

  private get outputs(): string {
    return this.state.outputs.map((line) => this.context.board.driveOf(line)).join();
  }
}
