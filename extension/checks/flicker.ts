import { formatDuration } from '../common/format';
import { BLANK, DDRAM_SIZE, Instruction, LONG_AGO_NS } from '../display/controller';
import { ControllerCheck } from './check';

/** Clears that come less often than five times a second look like new pages. */
const MAX_PERIOD_NS = 200e6;
/** The crystal is too slow to follow a redraw that is over in a smaller share of the period. */
const MIN_REDRAW_SHARE = 0.1;
const MIN_SAME_SHARE = 0.7;
const REDRAWS = 8;

/** `flicker`: compares the screen that each Clear wipes with the one that the last Clear wiped. */
export class FlickerCheck extends ControllerCheck {
  readonly state = {
    wiped: new Uint8Array(DDRAM_SIZE).fill(BLANK),
    clearedNs: LONG_AGO_NS,
    /** When text was last written. */
    drawnNs: 0,
    redraws: 0,
  };

  textWritten(): void {
    this.state.drawnNs = this.display.state.timeNs;
  }

  instructionSent(byte: number): void {
    if (byte === Instruction.clear) this.cleared();
  }

  private cleared(): void {
    const { state, chip } = this;
    const { drawnNs } = state;
    const { timeNs } = this.display.state;
    // Two Clears with no text between them count as one.
    if (drawnNs < state.clearedNs) return;
    const periodNs = timeNs - state.clearedNs;
    const redrawNs = drawnNs - state.clearedNs;
    const flickers =
      chip.displayOn &&
      periodNs <= MAX_PERIOD_NS &&
      redrawNs >= periodNs * MIN_REDRAW_SHARE &&
      this.isMuchTheSame();
    state.redraws = flickers ? state.redraws + 1 : 0;
    state.wiped.set(chip.ddram);
    state.clearedNs = timeNs;
    if (state.redraws !== REDRAWS) return;
    this.findings.report({
      rule: 'flicker',
      message: () =>
        `The screen is cleared every ${formatDuration(periodNs)}, and much the same text takes ${formatDuration(redrawNs)} to draw again, so it flickers or looks faint. ` +
        'Clear only when the page changes. Otherwise set the address and write over the old text, padded with spaces.',
    });
  }

  private isMuchTheSame(): boolean {
    let characters = 0;
    let same = 0;
    this.chip.ddram.forEach((code, index) => {
      if (code === BLANK) return;
      characters++;
      if (code === this.state.wiped[index]) same++;
    });
    return same > 0 && same >= characters * MIN_SAME_SHARE;
  }
}
