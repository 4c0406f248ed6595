import { Bit, BLANK, Instruction, instructionOf } from '../display/controller';
import { ControllerCheck, type RunEnding, type PendingFinding } from './check';
import type { Mark } from './findings';

/** `uninitialised-controller` and `display-off`: steps that the set-up leaves out. */
export class SetUpCheck extends ControllerCheck {
  readonly state = {
    /** The first Function Set that went to the other half of a 40x4. */
    otherHalfSetUp: undefined as Mark | undefined,
    gotData: false,
    /** The first text since the display was last on. */
    unseenText: undefined as Mark | undefined,
    hasShownText: false,
  };

  instructionSent(byte: number): void {
    if (instructionOf(byte) !== Instruction.displayControl || !(byte & Bit.D)) return;
    if (this.state.unseenText) this.state.hasShownText = true;
    this.state.unseenText = undefined;
  }

  instructionSentToOther(byte: number): void {
    if (instructionOf(byte) === Instruction.functionSet) this.state.otherHalfSetUp ??= this.findings.now;
  }

  dataWritten(byte: number): void {
    const { state, chip } = this;
    if (!state.gotData && !chip.configured) this.reportUninitialised();
    state.gotData = true;
    if (chip.target !== 'ddram' || byte === BLANK) return;
    if (chip.displayOn) state.hasShownText = true;
    else state.unseenText ??= this.findings.now;
  }

  pendingFindings(ending: RunEnding): PendingFinding[] {
    const { otherHalfSetUp, gotData, unseenText, hasShownText } = this.state;
    const { controller } = this;
    if (!this.chip.configured) {
      if (!otherHalfSetUp || gotData) return unseenText ? [this.neverOn(unseenText)] : [];
      const message = () =>
        `Only E${2 - controller} is set up. The controller on E${controller + 1} never gets a Function Set, so the ${controller ? 'lower' : 'upper'} half ` +
        'shows a row of dark blocks. Send the set-up on both enable lines.';
      return [{ rule: 'uninitialised-controller', at: otherHalfSetUp, message }];
    }
    // A program that has shown text before may only be flashing it, or saving power.
    return unseenText && (ending === 'finished' || !hasShownText) ? [this.neverOn(unseenText)] : [];
  }

  private reportUninitialised(): void {
    const whose =
      this.display.module.controllers > 1 ? `The controller on E${this.controller + 1}` : 'The controller';
    this.findings.report({
      rule: 'uninitialised-controller',
      message: () =>
        `${whose} gets data but has had no Function Set, so it is still in 8-bit, one-line mode${this.chip.displayOn ? '' : ' and shows only dark blocks'}. Send it the whole set-up first.`,
    });
  }

  private neverOn(at: Mark): PendingFinding {
    return {
      rule: 'display-off',
      at,
      message: () =>
        'This text goes into DDRAM, but the display is off and is never switched on, so the glass does not show it. Send Display On (0x0C) after the set-up.',
      fix: { origin: at.origin, kind: 'before', statements: ['display on'] },
    };
  }
}
