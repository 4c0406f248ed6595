// Traces a slot of CGRAM back to the declaration that the program loaded it from.
import { range } from '../common/range';
import { usesTallFont } from '../display/controller';
import { slotRows } from '../display/glass';
import { sameDots } from '../glyphs/bank';
import type { NamedGlyph } from '../glyphs/glyph';
import type { Session } from '../session/session';

/** The rows that the program last wrote to a slot, which a drawing does not change. Empty if it wrote none. */
export function loadedRows(session: Session, controller: number, slot: number, index = 0): number[] {
  const { display, lastWrites } = session.history.displays[index];
  const chip = display.state.controllers.at(controller);
  if (!chip) return [];
  const { start, count } = slotRows(slot, usesTallFont(chip));
  const writes = range(count, start).map((address) => lastWrites.of(controller, 'cgram', address));
  if (writes.every((write) => write === undefined)) return [];
  return writes.map((write) => write?.value ?? 0);
}

export const loadedSlots = (session: Session, controller = 0) =>
  range(8).filter((slot) => loadedRows(session, controller, slot).length > 0);

/**
 * The declarations that a slot may have come from. The dots that were sent decide.
 * The names in the slot's upload calls settle a tie, and stand in where no declaration has those dots.
 */
export function originsOf<Glyph extends NamedGlyph>(
  glyphs: Glyph[],
  loaded: number[],
  names: string[],
): Glyph[] {
  const isNamed = ({ name }: Glyph) => names.includes(name);
  const alike = glyphs.filter(
    ({ rows }) => loaded.length > 0 && sameDots(rows.slice(0, loaded.length), loaded.slice(0, rows.length)),
  );
  return [alike.filter(isNamed), alike, glyphs.filter(isNamed)].find((found) => found.length > 0) ?? [];
}
