// The slots of one CGRAM, and the part of them that is being drawn on.
import { range } from '../../extension/common/range';
import { SHORT_CELL_ROWS, TALL_CELL_ROWS } from '../../extension/display/cell-size';
import { sameDots } from '../../extension/glyphs/bank';
import type { Picture } from '../../extension/glyphs/tools';
import type { GlyphSlot, SlotChange } from '../../extension/protocol-glyphs';

export type Slots = readonly (GlyphSlot | null)[];

/** Consecutive slots, laid out in reading order as one picture. */
export interface SlotGrid {
  first: number;
  columns: number;
  rows: number;
}

export const ONE_CELL: SlotGrid = { first: 0, columns: 1, rows: 1 };

export const cellRowsOf = (tall: boolean) => (tall ? TALL_CELL_ROWS : SHORT_CELL_ROWS);
export const slotCountOf = (tall: boolean) => (tall ? 4 : 8);
export const slotsIn = ({ first, columns, rows }: SlotGrid) => range(columns * rows, first);

/** The nearest frame that there are enough slots for. */
export function fitFrame(frame: SlotGrid, slotCount: number): SlotGrid {
  const { columns, rows } = frame.columns * frame.rows > slotCount ? ONE_CELL : frame;
  return { first: Math.min(frame.first, slotCount - columns * rows), columns, rows };
}

export const pictureIn = (slots: Slots, frame: SlotGrid): Picture => ({
  columns: frame.columns,
  cells: slotsIn(frame).map((slot) => slots[slot]?.rows ?? []),
});

export const changesBetween = (before: Picture, after: Picture, firstSlot: number): SlotChange[] =>
  after.cells
    .map((rows, cell) => ({ slot: firstSlot + cell, before: before.cells[cell], rows }))
    .filter((change) => !sameDots(change.before, change.rows));

export const withChanges = (slots: Slots, changes: readonly SlotChange[]): Slots =>
  slots.map(
    (glyph, slot) =>
      glyph && { ...glyph, rows: changes.findLast((change) => change.slot === slot)?.rows ?? glyph.rows },
  );
