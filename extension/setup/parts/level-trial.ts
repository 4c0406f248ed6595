// A trial run with the floating inputs at chosen levels, which records what the glass shows once they are read.
import { type Device, Drive, isDriven } from '../../board/device';
import type { RestingLevel } from '../../board/parts/controls';
import type { BoardParts } from '../../board/inputs';
import type { Wiring } from '../../board/wiring';
import type { TimeSlicer } from '../../common/time-slicer';
import { CandidateTrial } from '../candidate-trial';
import type { TrialProgram } from '../traffic/probe';
import { NO_LINE } from './line-watcher';

/** The trial goes on for at most this long after the first read. */
const WINDOW_NS = 2.2e9;
/** A program has settled once it has read a pin this often and this long with no new screen. Debouncing takes less. */
const SETTLED_READS = 12;
const SETTLED_NS = 150e6;
const ENOUGH_SCREENS = 5;
/** A program that has strobed this often and read no input is in a main loop that reads none. */
const ENOUGH_STROBES = 2000;
/** A program that has read one line this often in a row waits for a device, and will read no input. */
const ENOUGH_WAITING_READS = 50_000;
/** A screen is complete once the program has paused this long, or reads an input. */
const PAUSE_NS = 10e6;
const PRESS_NS = 400e6;
const SPACE = 0x20;

export class LevelTrial implements Device {
  readonly lines: readonly number[];
  /** The screens with text, from the first read of a floating input on. */
  readonly screens = new Set<string>();
  /** By line, the reads of inputs that the program does not pull. */
  readonly reads = new Map<number, number>();
  private readonly trial: CandidateTrial;
  private readonly wereOutputs = new Set<number>();
  private readonly readsOfScreen = new Map<number, number>();
  /** The reads of one line with nothing else between them. */
  private readonly streak = { line: NO_LINE, reads: 0 };
  private readonly strobes = { count: 0, lastNs: 0, areUnseen: true };
  private screen = '';
  private firstReadNs = Infinity;
  private firstFloatingReadNs = Infinity;
  private newScreenNs = 0;
  private hasSettled = false;

  constructor(program: TrialProgram, wiring: Wiring, restingLevel: BoardParts['restingLevel']) {
    this.trial = new CandidateTrial({ ...program, parts: { ...program.parts, restingLevel } }, wiring);
    const { board, display } = this.trial;
    this.lines = board.pinout.lines.filter((line) => board.inputs.isFree(line));
    board.attach(this);
    display.strobeWatchers.push({
      strobed: () => {
        Object.assign(this.strobes, { count: this.strobes.count + 1, lastNs: board.timeNs, areUnseen: true });
        this.streak.reads = 0;
      },
    });
  }

  get timeNs(): number {
    return this.trial.board.timeNs;
  }

  /** The inputs that were read and that nothing drives or pulls, each with the level that it had. */
  get levels(): Map<number, RestingLevel> {
    const { board } = this.trial;
    const lines = [...this.reads.keys()].filter((line) => this.isFloating(line));
    return new Map(lines.map((line) => [line, board.level(line) ? 'high' : 'low']));
  }

  /** The line that the program ended by reading, with nothing else to do. */
  get awaited(): number {
    return this.streak.reads >= SETTLED_READS ? this.streak.line : NO_LINE;
  }

  /** `untilNs` is how long the program may take to read its first input. */
  async observe(untilNs: number, slicer: TimeSlicer): Promise<this> {
    const isDone = () => {
      if (this.reads.size > 0)
        return (
          this.hasSettled ||
          this.screens.size >= ENOUGH_SCREENS ||
          this.timeNs > this.firstFloatingReadNs + WINDOW_NS
        );
      return (
        this.timeNs > Math.min(untilNs, this.firstReadNs + SETTLED_NS) ||
        this.strobes.count > ENOUGH_STROBES ||
        this.streak.reads > ENOUGH_WAITING_READS
      );
    };
    await this.runUntil(isDone, untilNs + WINDOW_NS, slicer);
    return this;
  }

  /** Presses and releases each input, and says whether that left a screen which the trial had not shown before. */
  async keepsPress(lines: readonly number[], slicer: TimeSlicer): Promise<boolean> {
    const { inputs, pinout } = this.trial.board;
    const before = new Set(this.screens);
    for (const line of lines) {
      for (const pressed of [true, false]) {
        const reads = this.reads.get(line) ?? 0;
        const earliestNs = this.timeNs + PRESS_NS;
        inputs.apply({ name: pinout.nameOf(line), pressed });
        // A slow loop must have seen the change, and have drawn what follows from it.
        const isSeen = () => this.timeNs > earliestNs && (this.reads.get(line) ?? 0) > reads + 1;
        await this.runUntil(isSeen, this.timeNs + WINDOW_NS, slicer);
      }
      if (this.screen !== '' && !before.has(this.screen)) return true;
    }
    return false;
  }

  update(changed: readonly number[]): void {
    const { board } = this.trial;
    for (const line of changed) {
      if (!isDriven(board.driveOf(line)) || !board.isPortPin(line)) continue;
      this.wereOutputs.add(line);
      this.streak.reads = 0;
    }
  }

  beforeRead(tested: readonly number[]): void {
    const { streak, timeNs } = this;
    if (tested.length !== 1 || tested[0] !== streak.line) streak.reads = 0;
    streak.line = tested[0];
    streak.reads++;
    for (const line of tested) {
      if (!this.lines.includes(line) || this.wereOutputs.has(line)) continue;
      this.firstReadNs = Math.min(this.firstReadNs, timeNs);
      if (!this.reads.has(line) && !this.isFloating(line)) continue;
      if (this.reads.size === 0) this.newScreenNs = this.firstFloatingReadNs = timeNs;
      this.reads.set(line, (this.reads.get(line) ?? 0) + 1);
      this.look();
      const reads = (this.readsOfScreen.get(line) ?? 0) + 1;
      this.readsOfScreen.set(line, reads);
      this.hasSettled ||= reads >= SETTLED_READS && timeNs > this.newScreenNs + SETTLED_NS;
    }
  }

  private isFloating(line: number): boolean {
    const { board } = this.trial;
    const isInput = board.driveOf(line) === Drive.none && !this.wereOutputs.has(line);
    return isInput && board.isPortPin(line) && !board.wasSampled(line) && board.inputs.isFree(line);
  }

  private async runUntil(isDone: () => boolean, untilNs: number, slicer: TimeSlicer): Promise<void> {
    const lookAndAsk = () => {
      if (this.reads.size > 0 && this.timeNs > this.strobes.lastNs + PAUSE_NS) this.look();
      return isDone();
    };
    // A program that ends makes no pause after its last screen.
    if (!(await this.trial.runUntil(lookAndAsk, untilNs, slicer)) && this.reads.size > 0) this.look();
  }

  private look(): void {
    if (!this.strobes.areUnseen) return;
    this.strobes.areUnseen = false;
    const codes = this.trial.display.state.controllers.flatMap(({ ddram }) => [...ddram]);
    if (codes.every((code) => code === SPACE)) return;
    this.screen = String.fromCharCode(...codes);
    if (this.screens.has(this.screen)) return;
    this.screens.add(this.screen);
    this.newScreenNs = this.timeNs;
    this.readsOfScreen.clear();
  }
}
