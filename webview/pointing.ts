// The cell under the pointer or the focus, and its twin in the other view.
import { type ControllerView, ddramIndex, foldGap, usesTallFont } from '../extension/display/controller';
import { describeCode } from '../extension/display/describe';
import { hex } from '../extension/common/format';
import type { Glass } from '../extension/display/glass';
import type { Rom } from '../extension/display/rom';

export interface GlassPlace {
  column: number;
  row: number;
}

export interface DdramPlace {
  controller: number;
  address: number;
}

/** Kept as the user gave it, because a display shift changes which address a place on the glass shows. */
export type Pointed = GlassPlace | DdramPlace;

export interface LinkedPlaces {
  onGlass: GlassPlace | null;
  inDdram: DdramPlace | null;
}

export function findLinkedPlaces(glass: Glass, pointed: Pointed | null): LinkedPlaces {
  if (!pointed) return { onGlass: null, inDdram: null };
  if ('column' in pointed) {
    const cell = glass.cells.at(pointed.row)?.at(pointed.column);
    if (!cell) return { onGlass: null, inDdram: null };
    const { controller, address } = cell;
    return { onGlass: pointed, inDdram: address === null ? null : { controller, address } };
  }
  for (const [row, cells] of glass.cells.entries()) {
    const column = cells.findIndex(
      ({ controller, address }) => controller === pointed.controller && address === pointed.address,
    );
    if (column >= 0) return { onGlass: { column, row }, inDdram: pointed };
  }
  return { onGlass: null, inDdram: pointed };
}

export const enableName = (controller: number) => `E${controller + 1}`;

/** `Column 5, row 0 · DDRAM 0x05 holds 0x48 'H'` */
export function describeLinkedPlaces(
  { onGlass, inDdram }: LinkedPlaces,
  rom: Rom,
  chips: readonly ControllerView[],
): string {
  const place = onGlass ? `Column ${onGlass.column}, row ${onGlass.row}` : 'Off the glass';
  if (!inDdram) return onGlass ? `${place} · not driven in one-line mode` : '';
  const chip = chips.at(inDdram.controller);
  if (!chip) return '';
  const code = chip.ddram[ddramIndex(chip, foldGap(chip, inDdram.address))];
  const memory = chips.length > 1 ? `${enableName(inDdram.controller)} DDRAM` : 'DDRAM';
  return `${place} · ${memory} ${hex(inDdram.address)} holds ${hex(code)} ${describeCode(rom, code, usesTallFont(chip))}`;
}
