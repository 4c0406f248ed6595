// A made-up screen that shows glyphs beside the ROM's own text.
import { range } from '../../extension/common/range';
import { plural } from '../../extension/common/format';
import { ddramIndex, powerOn, SECOND_LINE } from '../../extension/display/controller';
import { layOutGlass, slotRows } from '../../extension/display/glass';
import { type Module, needsTwoLines, wiringOf } from '../../extension/display/module';
import { inChunks } from '../../extension/glyphs/rows';
import type { Shot } from '../../extension/picture/scene';
import { type SlotGrid, type Slots, slotsIn } from './slots';

/** Letters, digits and spaces have these codes in every ROM. */
const codesOf = (text: string) => Array.from(text, (character) => character.charCodeAt(0));

export function previewOf(module: Module, slots: Slots, tall: boolean, frame: SlotGrid): Shot {
  const chips = range(module.controllers).map(() => {
    const chip = { ...powerOn(0), displayOn: true, tallFont: tall, twoLines: !tall && needsTwoLines(module) };
    chip.cgramDefined.fill(1);
    slots.forEach((glyph, slot) => {
      chip.cgram.set(glyph?.rows ?? [], slotRows(slot, tall).start);
    });
    return chip;
  });
  const codeOf = (slot: number) => (tall ? slot * 2 : slot);
  const lines = inChunks(slotsIn(frame).map(codeOf), frame.columns);
  lines[0].push(...codesOf(' Abg 123'));
  if (frame.columns * frame.rows === 1) lines[0].push(codeOf(frame.first), ...codesOf('xyz'));
  if (frame.rows < module.rows) {
    const gap = module.columns >= slots.length * 2 ? codesOf(' ') : [];
    lines[module.rows - 1] = slots.flatMap((_, slot) => [codeOf(slot), ...gap]);
  }
  lines.slice(0, module.rows).forEach((codes, row) => {
    codes.slice(0, module.columns).forEach((code, column) => {
      const { controller, line, position } = wiringOf(module, column, row);
      const chip = chips[controller];
      if (line === 0 || chip.twoLines) chip.ddram[ddramIndex(chip, line * SECOND_LINE + position)] = code;
    });
  });
  return { module, glass: layOutGlass(module, chips), backlight: true };
}

/** Why the glass does not show the picture as it is drawn, if it does not. */
export function previewCaveat(module: Module, tall: boolean, frame: SlotGrid): string {
  if (tall && needsTwoLines(module))
    return 'The 5x10 font needs one-line mode, which this glass is not made for';
  if (frame.rows > module.rows) return `This module has only ${plural(module.rows, 'row')}`;
  return '';
}
