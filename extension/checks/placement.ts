import {
  Bit,
  BLANK,
  ddramAddress,
  ddramIndex,
  Instruction,
  instructionOf,
  lineLength,
  SECOND_LINE,
  usesTallFont,
} from '../display/controller';
import { describeCode } from '../display/describe';
import { hex } from '../common/format';
import { slotRows } from '../display/glass';
import { needsTwoLines, wiringOf } from '../display/module';
import { FIRST_ROM_CODE } from '../display/rom';
import { decodeText, slotOf } from '../display/text';
import { sizePremise } from './assumptions';
import { ControllerCheck, type RunEnding, type PendingFinding } from './check';
import type { Mark } from './findings';
import { GlassMap, NOTICEABLE_NS, OFF_GLASS } from './glass-map';

const MAX_QUOTED = 20;
const LINE_ENDS: Partial<Record<number, string>> = { 0x0a: 'LF', 0x0d: 'CR' };

type Written = Mark & { code: number };

/** `row-overflow`, `offscreen-write` and `undefined-glyph`: where text lands on the glass, and what it shows there. */
export class PlacementCheck extends ControllerCheck {
  readonly state = {
    /** The row of the previous byte of this stretch of text. */
    lastRow: OFF_GLASS,
    /** Set once the stretch has jumped rows, until it puts something visible there. */
    jumpedFrom: OFF_GLASS,
    /** By place in DDRAM: text that has not been in view, and codes with no pattern. */
    unseen: new Map<number, Written>(),
    undrawn: new Map<number, Written>(),
    hasShifted: false,
  };
  private readonly glass = new GlassMap(this.display.module, this.chip, this.controller);

  instructionSent(byte: number): void {
    const { state } = this;
    const kind = instructionOf(byte);
    state.lastRow = state.jumpedFrom = OFF_GLASS;
    if (state.unseen.size) this.dropSeen();
    if (kind === Instruction.shift && byte & Bit.SC) this.shift(byte & Bit.RL ? -1 : 1);
    if (kind === Instruction.clear) for (const index of state.undrawn.keys()) this.overwrite(index);
  }

  textWritten(code: number): void {
    const { state, chip } = this;
    const index = ddramIndex(chip, chip.ac);
    const row = this.glass.rowOf(index);
    const staysInRow = row === state.lastRow && row !== OFF_GLASS && state.jumpedFrom === OFF_GLASS;
    // Nearly every byte is a ROM character that goes on along a row, and needs no closer look.
    if (!staysInRow || code < FIRST_ROM_CODE || chip.entryShift || state.undrawn.size)
      this.place(code, index, row);
  }

  private place(code: number, index: number, row: number): void {
    const { state, chip } = this;
    if (chip.entryShift) {
      state.hasShifted = true;
      if (state.unseen.size) this.dropSeen();
    } else if (row !== state.lastRow) {
      const next = state.lastRow + (chip.increment ? 1 : -1);
      state.jumpedFrom = row === OFF_GLASS || row === next ? OFF_GLASS : state.lastRow;
      state.lastRow = row;
    }
    if (state.undrawn.size) this.overwrite(index);
    if (code === BLANK) return;
    if (state.jumpedFrom !== OFF_GLASS) this.reportOverflow(code, row);
    // What one-line mode hides has a rule of its own.
    const hiddenLine = !chip.twoLines && chip.ac >= SECOND_LINE && needsTwoLines(this.display.module);
    if (row === OFF_GLASS && !hiddenLine && !state.unseen.has(index))
      state.unseen.set(index, { ...this.findings.now, code });
    if (code >= FIRST_ROM_CODE || this.hasPattern(code)) return;
    const written = { ...this.findings.now, code };
    if (LINE_ENDS[code] && row !== OFF_GLASS) this.findings.report(this.undrawnReport(written));
    else state.undrawn.set(index, written);
  }

  pendingFindings(ending: RunEnding): PendingFinding[] {
    const { unseen, undrawn, hasShifted } = this.state;
    const pendingFindings = [...undrawn]
      .filter(([index, { code }]) => this.showsUndrawn(index, code))
      .map(([, written]) => this.undrawnReport(written));
    // Text that is still scrolling may yet come into view.
    if (hasShifted && ending !== 'finished') return pendingFindings;
    const byOrigin = new Map<number, [index: number, written: Written][]>();
    for (const [index, written] of unseen) {
      if (this.glass.rowOf(index) === OFF_GLASS)
        byOrigin.set(written.origin, [...(byOrigin.get(written.origin) ?? []), [index, written]]);
    }
    return [...pendingFindings, ...Array.from(byOrigin.values(), (cells) => this.unseenReport(cells))];
  }

  private shift(placesLeft: number): void {
    const { chip, glass } = this;
    const { rows, controllers } = this.display.module;
    this.state.hasShifted = true;
    if (rows / controllers <= 2) return;
    const shift = (chip.shift + placesLeft + lineLength(chip)) % lineLength(chip);
    const index = chip.ddram.findIndex((code, place) => {
      const [from, to] = [glass.rowOf(place), glass.rowOf(place, shift)];
      return code !== BLANK && from !== to && from !== OFF_GLASS && to !== OFF_GLASS;
    });
    if (index < 0) return;
    this.findings.report({
      rule: 'row-overflow',
      kind: 'shift',
      message: () =>
        `This shift carries ${describeCode(this.rom, chip.ddram[index])} from row ${glass.rowOf(index)} into row ${glass.rowOf(index, shift)}, because rows 2 and 3 continue rows 0 and 1 in DDRAM. To scroll on four rows, write the text again one place along.`,
    });
  }

  /** Runs before each change of the shift, so that every position it has had is looked at. */
  private dropSeen(): void {
    for (const index of this.state.unseen.keys())
      if (this.glass.rowOf(index) !== OFF_GLASS) this.state.unseen.delete(index);
  }

  private overwrite(index: number): void {
    const written = this.state.undrawn.get(index);
    if (!written) return;
    this.state.undrawn.delete(index);
    const noticed = this.display.state.timeNs - written.timeNs >= NOTICEABLE_NS;
    if (noticed && this.showsUndrawn(index, written.code)) this.findings.report(this.undrawnReport(written));
  }

  private showsUndrawn(index: number, code: number): boolean {
    return (
      this.chip.displayOn &&
      this.chip.ddram[index] === code &&
      this.glass.rowOf(index) !== OFF_GLASS &&
      !this.hasPattern(code)
    );
  }

  private hasPattern(code: number): boolean {
    const tall = usesTallFont(this.chip);
    const { start, count } = slotRows(slotOf(code, tall), tall);
    for (let row = 0; row < count; row++) if (this.chip.cgramDefined[start + row]) return true;
    return false;
  }

  private reportOverflow(code: number, row: number): void {
    const from = this.state.jumpedFrom;
    this.state.jumpedFrom = OFF_GLASS;
    this.findings.report({
      rule: 'row-overflow',
      message: () =>
        `The text runs off row ${from} and goes on in row ${row} with ${describeCode(this.rom, code)}, because that is the order of the rows in DDRAM. Set the address for each row, or keep to ${this.display.module.columns} characters.`,
    });
  }

  private unseenReport(cells: [index: number, written: Written][]): PendingFinding {
    const [[index, at]] = cells;
    const message = () => {
      const { module } = this.display;
      // Blanks are not recorded, so a gap between two cells is one.
      const codes = cells.flatMap(([place, { code }], nth) => {
        const gap = nth > 0 ? place - cells[nth - 1][0] - 1 : 0;
        return [...Array<number>(gap > 0 && gap < MAX_QUOTED ? gap : 0).fill(BLANK), code];
      });
      const text = decodeText(this.rom, codes.slice(0, MAX_QUOTED)).join('');
      const starts = Array.from({ length: module.rows }, (_, row) => wiringOf(module, 0, row)).map(
        ({ line, position }) => hex(line * SECOND_LINE + position),
      );
      const layout = module.split
        ? 'its halves start at 0x00 and 0x40'
        : `its rows hold ${module.columns} characters from ${starts.join(', ')}`;
      return `"${text}" is written from ${hex(ddramAddress(this.chip, index))} on, to cells that never come into view on ${module.name}: ${layout}. Move or shorten the text, or shift the display.`;
    };
    const premise = sizePremise((columns, rows) =>
      cells.every(([place]) => place % lineLength(this.chip) < columns * Math.ceil(rows / 2) && rows > 1),
    );
    return { rule: 'offscreen-write', at, message, premise };
  }

  private undrawnReport(at: Written): PendingFinding {
    const { code } = at;
    const lineEnd = LINE_ENDS[code];
    const glyph = `custom character ${slotOf(code, usesTallFont(this.chip))}, which nothing has defined, so a real module shows random dots`;
    const message = () =>
      lineEnd
        ? `${lineEnd} (${hex(code)}) is no line end here: it shows ${glyph}. Leave out CR and LF (print, not println), and set the address instead.`
        : `The code ${hex(code)} shows ${glyph}. ${this.cureOfUndrawn(at)}`;
    return { rule: 'undefined-glyph', kind: lineEnd, habit: lineEnd && 'line end', at, message };
  }

  private cureOfUndrawn({ code, origin }: Written): string {
    const { controllers } = this.display.state;
    if (controllers.some(({ cgramDefined }) => cgramDefined.includes(1)))
      return `Upload the glyph${controllers.length > 1 ? ' to this controller' : ''} first${code === 0 ? ", or leave out the string's closing zero" : ''}.`;
    const fromLine = [...this.state.undrawn.values()].filter((written) => written.origin === origin).length;
    const likely =
      fromLine >= 3
        ? 'these bytes are probably no text. Check the pointer and the length, and that the string ends in a zero'
        : code === 0
          ? "this is probably a string's closing zero, or the number 0. Leave the zero out, or send the digit '0'"
          : `this is probably the number ${code} sent as a byte. Send its digits: print, not write`;
    return `The program defines no glyph at all, so ${likely}.`;
  }
}
