import { ALL_DOTS } from '../display/cell-size';
import { ddramIndex, usesTallFont } from '../display/controller';
import { ControllerCheck, type RunEnding, type PendingFinding } from './check';
import type { Mark } from './finding';
import { GlassMap, NOTICEABLE_NS } from './glass-map';

const SLOTS = 8;
const ROWS = 8;
const NO_PATTERN = 0;

/** A custom character in a cell, with the pattern that its slot had as it was printed. */
interface Printed extends Mark {
  code: number;
  pattern: number;
}

/** Two cells that were printed with different patterns of one slot. */
interface Clash {
  cells: [index: number, printed: Printed][];
  upload: Mark;
  timeNs: number;
}

/** `glyph-overwritten`: a pattern is replaced while it is still wanted. Replacing one that has been visible for a while is animation. */
export class GlyphSlotCheck extends ControllerCheck {
  readonly state = {
    /** By slot: its last whole upload. */
    uploads: new Map<number, Mark & { pattern: number }>(),
    /** The slots that were filled since text was last written, and those of them that were filled again after all eight were. */
    batch: new Map<number, number>(),
    crowded: new Map<number, Mark>(),
    printed: new Map<number, Printed>(),
    clashes: new Map<number, Clash>(),
  };
  private readonly glass = new GlassMap(this.display.module, this.chip, this.controller);

  glyphRowWritten(byte: number): void {
    const { state, chip } = this;
    // Many drivers leave out the cursor row.
    if (chip.ac % ROWS !== ROWS - 2 || usesTallFont(chip)) return;
    const slot = Math.floor(chip.ac / ROWS);
    const pattern = this.patternOf(slot, byte);
    const before = state.batch.get(slot);
    state.uploads.set(slot, { ...this.findings.now, pattern });
    if (pattern === NO_PATTERN || pattern === before) return;
    if (before !== undefined && state.batch.size === SLOTS) state.crowded.set(slot, this.findings.now);
    else state.crowded.delete(slot);
    state.batch.set(slot, pattern);
  }

  glyphPrinted(code: number): void {
    const { state, chip } = this;
    const slot = code % SLOTS;
    const upload = state.uploads.get(slot);
    const index = ddramIndex(chip, chip.ac);
    this.settle();
    state.batch.clear();
    if (code >= SLOTS) this.reportNinth(code);
    if (!upload || upload.pattern === NO_PATTERN) return;
    const printed = { ...this.findings.now, code, pattern: upload.pattern };
    state.printed.set(index, printed);
    if (state.clashes.has(slot)) return;
    for (const [other, earlier] of state.printed) {
      if (earlier.code % SLOTS !== slot || earlier.pattern === upload.pattern) continue;
      if (printed.timeNs - earlier.timeNs >= NOTICEABLE_NS || chip.ddram[other] !== earlier.code) continue;
      const cells: Clash['cells'] = [
        [other, earlier],
        [index, printed],
      ];
      state.clashes.set(slot, { cells, upload, timeNs: printed.timeNs });
    }
  }

  instructionSent(): void {
    this.settle();
  }

  /** Reports the clashes that have been seen, and forgets those that are gone. */
  private settle(): void {
    const { clashes } = this.state;
    if (clashes.size === 0) return;
    for (const [slot, clash] of clashes) {
      const stands = this.stands(clash);
      if (stands && this.display.state.timeNs - clash.timeNs < NOTICEABLE_NS) continue;
      if (stands) this.findings.report(this.clashReport(slot, clash));
      clashes.delete(slot);
    }
  }

  pendingFindings(ending: RunEnding): PendingFinding[] {
    const nowNs = ending === 'finished' ? Infinity : this.display.state.timeNs;
    return [...this.state.clashes]
      .filter(([, clash]) => nowNs - clash.timeNs >= NOTICEABLE_NS && this.stands(clash))
      .map(([slot, clash]) => this.clashReport(slot, clash));
  }

  /** The slot's first seven rows as one number, the last of them being on its way. */
  private patternOf(slot: number, lastRow: number): number {
    const rows = this.chip.cgram.subarray(slot * ROWS, slot * ROWS + ROWS - 2);
    return rows.reduce((pattern, row) => pattern * (ALL_DOTS + 1) + (row & ALL_DOTS), lastRow & ALL_DOTS);
  }

  private stands({ cells }: Clash): boolean {
    return cells.every(
      ([index, printed]) =>
        this.state.printed.get(index) === printed &&
        this.chip.ddram[index] === printed.code &&
        this.glass.shows(index),
    );
  }

  private reportNinth(code: number): void {
    const slot = code % SLOTS;
    const at = this.state.crowded.get(slot);
    if (!at) return;
    this.state.crowded.delete(slot);
    this.findings.report({
      rule: 'glyph-overwritten',
      habit: 'ninth',
      at,
      message: () =>
        `More than eight glyphs are uploaded, and CGRAM holds eight. This one replaces glyph ${slot}, so the codes ${slot} and ${code} show the same picture. ` +
        'Keep to eight on a screen, and upload others when the screen changes.',
    });
  }

  private clashReport(
    slot: number,
    { cells: [[, earlier]], upload: { origin, timeNs } }: Clash,
  ): PendingFinding {
    return {
      rule: 'glyph-overwritten',
      habit: 'reuse',
      at: { origin, timeNs },
      message: () =>
        `Glyph ${slot} gets a new picture just after it was printed${this.mention(earlier.origin, origin)}. A cell holds the code and not the picture, so that cell changes too. ` +
        'Give each picture on a screen a number of its own, from 0 to 7.',
    };
  }
}
