import type { NamedGlyph } from '../../extension/glyphs/glyph';
import { parsePastedGlyphs } from '../../extension/glyphs/import';
import { glyphsFromPng } from '../../extension/glyphs/png';
import { withHeight } from '../../extension/glyphs/tools';
import type { SlotChange } from '../../extension/protocol-glyphs';
import { sameDots } from '../../extension/glyphs/bank';
import type { Slots } from './slots';

export const readGlyphs = async (source: string | Blob) =>
  typeof source === 'string'
    ? parsePastedGlyphs(source)
    : glyphsFromPng(new Uint8Array(await source.arrayBuffer()));

/** Deals glyphs into the slots from `first` on. Those that meet an empty slot, or none, are left over. */
export function placeGlyphs(glyphs: readonly NamedGlyph[], slots: Slots, first: number) {
  const changes: SlotChange[] = [];
  const leftOver: NamedGlyph[] = [];
  let cropped = false;
  for (const [index, glyph] of glyphs.entries()) {
    const before = slots.at(first + index)?.rows;
    if (!before) {
      leftOver.push({ name: glyph.name, rows: glyph.rows });
      continue;
    }
    const rows = withHeight(glyph.rows, before.length);
    cropped ||= glyph.rows.slice(before.length).some(Boolean);
    if (!sameDots(before, rows)) changes.push({ slot: first + index, before, rows });
  }
  return { changes, leftOver, cropped };
}
