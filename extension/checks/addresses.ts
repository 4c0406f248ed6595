import {
  Bit,
  BLANK,
  foldGap,
  Instruction,
  instructionOf,
  LINE_LENGTH,
  SECOND_LINE,
} from '../display/controller';
import { hex } from '../common/format';
import { needsTwoLines } from '../display/module';
import { sizePremise } from './assumptions';
import { ControllerCheck, type PendingFinding } from './check';
import type { Mark } from './findings';

const NONE = -1;
const ONE_ROW = sizePremise((_, rows) => rows === 1);
const SET_N =
  'Set N in the Function Set: 0x38, or 0x28 on a 4-bit bus. With a library, call begin() with the columns and rows.';

/** `address-gap`, `one-line-mode` and `stale-read`: data that goes to, or comes from, somewhere else than was meant. */
export class AddressCheck extends ControllerCheck {
  readonly state = {
    /** The DDRAM address last asked for, until the first data goes there. */
    asked: NONE,
    askedOrigin: 0,
    drLoaded: false,
    functionSetOrigin: 0,
    /** The first text since the controller was put into one-line mode. */
    oneLineText: undefined as Mark | undefined,
    hasMissedSecondLine: false,
  };

  instructionSent(byte: number): void {
    const { state } = this;
    const kind = instructionOf(byte);
    if (kind === Instruction.ddramAddress) {
      state.asked = byte - kind;
      state.askedOrigin = this.display.origin;
      state.drLoaded = true;
    } else if (kind <= Instruction.home || kind === Instruction.cgramAddress) {
      state.asked = NONE;
      state.drLoaded = kind === Instruction.cgramAddress;
    } else if (kind === Instruction.functionSet) {
      state.functionSetOrigin = this.display.origin;
      if (byte & Bit.N) state.oneLineText = undefined;
    } else if (kind === Instruction.shift && !(byte & Bit.SC)) {
      state.drLoaded = this.chip.target === 'ddram';
    }
  }

  dataWritten(byte: number): void {
    const { state, chip } = this;
    state.drLoaded = false;
    if (state.asked !== NONE) this.firstData();
    if (!chip.twoLines && chip.configured && chip.target === 'ddram' && byte !== BLANK)
      state.oneLineText ??= this.findings.now;
  }

  /** A library that was never told the size keeps to the first row, so no address gives the mistake away. */
  pendingFindings(): PendingFinding[] {
    const { oneLineText: at, hasMissedSecondLine, functionSetOrigin } = this.state;
    const { module } = this.display;
    // The 5x10 font exists only in one-line mode, so a program that chooses it wants that mode.
    if (!at || hasMissedSecondLine || this.chip.twoLines || this.chip.tallFont || module.rows === 1)
      return [];
    const message = () =>
      `The Function Set${this.mention(functionSetOrigin, at.origin)} chose one-line mode, but this glass has ${module.rows} rows, so ${this.darkPart} blank and a library puts all text on the first. ${SET_N}`;
    const fix = { origin: at.origin, kind: 'before' as const, statements: ['function lines 2'] };
    return [{ rule: 'one-line-mode', at, message, fix, premise: ONE_ROW }];
  }

  private firstData(): void {
    const { state, chip } = this;
    const { asked } = state;
    state.asked = NONE;
    const onSecondLine = asked >= SECOND_LINE && asked < SECOND_LINE + LINE_LENGTH;
    if (!chip.twoLines && onSecondLine && needsTwoLines(this.display.module)) this.reportOneLine(asked);
    if (foldGap(chip, asked) !== asked) this.reportGap(asked);
  }

  dataRead(): void {
    const { state, chip } = this;
    // A backpack makes a read as it powers up.
    if (!state.drLoaded && chip.configured) {
      const setAddress = `address ${chip.target} ${hex(chip.ac)}`;
      this.findings.report({
        rule: 'stale-read',
        message: () =>
          `This read gives ${hex(chip.dr)}, left over in the data register, and not the byte at ${hex(chip.ac)}: only Set Address, a cursor move or another read loads that register. Set the address before reading.`,
        fix: { origin: this.display.origin, kind: 'before', statements: [setAddress] },
      });
    }
    state.drLoaded = true;
  }

  private get darkPart(): string {
    const { split, rows, controllers } = this.display.module;
    return split
      ? 'the right half stays'
      : rows === 4 && controllers === 1
        ? 'the second and fourth rows stay'
        : 'the second row stays';
  }

  private reportOneLine(asked: number): void {
    const origin = this.state.askedOrigin;
    this.state.hasMissedSecondLine = true;
    this.findings.report({
      rule: 'one-line-mode',
      message: () =>
        `This data is meant for ${hex(asked)}${this.mention(origin)}, on the second line, but the controller is in one-line mode, so ${this.darkPart} blank. ${SET_N}`,
      fix: { origin, kind: 'before', statements: ['function lines 2'] },
    });
  }

  private reportGap(asked: number): void {
    const { chip } = this;
    const origin = this.state.askedOrigin;
    const actual = foldGap(chip, asked);
    const valid = chip.twoLines
      ? 'two-line mode, which has 0x00-0x27 and 0x40-0x67'
      : 'one-line mode, which has 0x00-0x4F';
    this.findings.report({
      rule: 'address-gap',
      message: () =>
        `The address ${hex(asked)}${this.mention(origin)} does not exist in ${valid}. Here the data lands at ${hex(actual)}, but modules differ. Use an address that exists.`,
      fix: chip.twoLines
        ? {
            origin,
            kind: 'byte',
            from: Instruction.ddramAddress | asked,
            to: Instruction.ddramAddress | actual,
          }
        : undefined,
    });
  }
}
