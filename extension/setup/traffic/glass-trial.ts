// A trial run with the module wired up, to see what glass and what ROM its text is meant for.
import type { TimeSlicer } from '../../common/time-slicer';
import { findModule } from '../../display/catalogue';
import { Display, Outcome } from '../../display/display';
import { Access } from '../../display/pins';
import { WiredBoard } from '../../board/wired-board';
import type { Wiring } from '../../board/wiring';
import { RomGuess } from './guess-rom';
import { SizeGuess } from './guess-size';
import type { TrialProgram } from './probe';
import { TrialBudget } from './trial-budget';

/** A trial lasts as long as a run on the command line. A program that redraws all the time has shown its layout well before. */
const LONGEST_NS = 5e9;
const ENOUGH_CELLS = 4000;
/** The opening text is eight writes, each kept as an address and a byte. */
const OPENING_BYTES = 16;
const POWERED_AT_NS = -1e9;
const NO_LISTENER = { strobing: () => undefined, driven: () => undefined };

export class GlassTrial {
  readonly size = new SizeGuess();
  readonly rom = new RomGuess();
  private readonly board: WiredBoard;
  private readonly budget: TrialBudget;
  private readonly runOn: () => boolean;
  private readonly opening: number[] = [];
  private hasText = false;

  constructor(
    private readonly program: TrialProgram,
    wiring: Wiring,
  ) {
    const display = new Display(findModule(wiring.pins.e2 === undefined ? '40x2' : '40x4'), POWERED_AT_NS);
    display.strobeWatchers.push({
      strobed: (strobe) => {
        this.size.add(strobe);
        this.rom.add(strobe);
        const isText = strobe.access === Access.writeData && strobe.outcome === Outcome.complete;
        if (isText && this.opening.length < OPENING_BYTES) this.opening.push(strobe.chip.ac, strobe.value);
        this.hasText ||= strobe.chip.ddram.some((code) => code > 0x20) && strobe.chip.displayOn;
      },
    });
    this.board = new WiredBoard(program.pinout, wiring, display, NO_LISTENER, program.parts);
    this.budget = new TrialBudget(this.board, program);
    this.runOn = program.start(this.board);
  }

  runToFirstText(slicer: TimeSlicer): Promise<void> {
    return this.runUntil(() => this.hasText, slicer);
  }

  /** The first data that reaches the module and where it lands, for comparing two wirings. */
  async openingText(slicer: TimeSlicer, untilNs = Infinity): Promise<{ text: string; endNs: number }> {
    const { opening, board } = this;
    await this.runUntil(() => opening.length === OPENING_BYTES || board.timeNs > untilNs, slicer);
    return { text: opening.join(), endNs: board.timeNs };
  }

  runToEnd(slicer: TimeSlicer): Promise<void> {
    return this.runUntil(
      () => this.size.written >= ENOUGH_CELLS || (this.hasText && this.program.hasWorkedLong?.() === true),
      slicer,
    );
  }

  private async runUntil(isDone: () => boolean, slicer: TimeSlicer): Promise<void> {
    const { board, budget } = this;
    while (board.timeNs < LONGEST_NS && !budget.isSpent && !isDone() && this.runOn())
      await slicer.pause(budget.progress(LONGEST_NS));
  }
}
