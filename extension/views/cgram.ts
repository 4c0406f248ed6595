import { ALL_DOTS } from '../display/cell-size';
import { usesTallFont } from '../display/controller';
import type { Display } from '../display/display';
import { slotRows } from '../display/glass';
import type { NamedGlyph } from '../glyphs/glyph';

export function glyphsInSlots(
  display: Display,
  controller: number,
  slots: readonly number[],
): (NamedGlyph & { slot: number })[] {
  const chip = display.state.controllers.at(controller);
  if (!chip) return [];
  const glyphs = slots.map((slot) => {
    const { start, count } = slotRows(slot, usesTallFont(chip));
    return {
      name: `slot${slot}`,
      slot,
      rows: Array.from(chip.cgram.subarray(start, start + count), (row) => row & ALL_DOTS),
    };
  });
  return glyphs.filter(({ rows }) => rows.length > 0);
}
