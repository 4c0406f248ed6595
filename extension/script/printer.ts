import { ALL_DOTS } from '../display/cell-size';
import { type Controller, Instruction, usesTallFont } from '../display/controller';
import { slotRows } from '../display/glass';
import { InputError } from '../common/input-error';
import { Access, enableOf } from '../display/pins';
import { FIRST_ROM_CODE, getRom } from '../display/rom';
import { slotOf } from '../display/text';
import { describeMissing, romCodes } from './encode';
import type { ScriptHost, Transfer } from './host';
import { command } from './sequences';
import type { Glyph } from './syntax';
import { asInteger, asText, isGlyph, nameValue, type Value } from './values';

/**
 * Works out the transfers of one `print` or `load`. Which glyph is where is read from CGRAM itself,
 * so it stays true whatever else writes there.
 */
export class Printer {
  private readonly chips: { chip: Controller; enables: number }[];
  private readonly tallFont: boolean;
  private readonly uploads: Transfer[] = [];
  private readonly slotsUsed = new Map<Glyph, number>();

  constructor(
    private readonly host: ScriptHost,
    private readonly glyphsByCharacter: ReadonlyMap<string, Glyph>,
  ) {
    this.chips = host.display.state.controllers
      .map((chip, index) => ({ chip, enables: enableOf(index) }))
      .filter(({ enables }) => host.state.enables & enables);
    this.tallFont = usesTallFont(this.chips[0].chip);
  }

  print(values: Value[]): Transfer[] {
    const pieces = values.flatMap((value) =>
      isGlyph(value) ? [value] : Array.from(asText(value)).flatMap((character) => this.encode(character)),
    );
    // Glyphs that are loaded already keep their slots, so they are found before any slot is given away.
    for (const piece of pieces) if (typeof piece !== 'number') this.findLoaded(piece);
    const codes = pieces.map((piece) => (typeof piece === 'number' ? piece : this.codeOf(piece, pieces)));
    return this.uploads.concat(codes.map((value) => ({ access: Access.writeData, value })));
  }

  load(glyph: Value, slot: Value): Transfer[] {
    if (!isGlyph(glyph)) throw new InputError(`'load' takes the name of a glyph, not ${nameValue(glyph)}.`);
    this.upload(glyph, asInteger(slot, 'A slot', this.slots.length - 1));
    return this.uploads;
  }

  private get slots(): number[] {
    return this.tallFont ? [0, 1, 2, 3] : [0, 1, 2, 3, 4, 5, 6, 7];
  }

  private encode(character: string): (number | Glyph)[] {
    const glyph = this.glyphsByCharacter.get(character);
    if (glyph) return [glyph];
    const rom = getRom(this.host.display.module.rom);
    const codes = romCodes(rom, character);
    if (!codes) throw new InputError(describeMissing(rom, character));
    // In the 5x10 font, a slot's sign stands for every second code.
    return this.tallFont && character >= '①' && character <= '③' ? [codes[0] * 2] : codes;
  }

  private findLoaded(glyph: Glyph): void {
    const holds = (slot: number) => {
      const { start } = slotRows(slot, this.tallFont);
      return this.chips.every(({ chip }) =>
        this.rowsOf(glyph).every(
          (row, index) => chip.cgramDefined[start + index] && (chip.cgram[start + index] & ALL_DOTS) === row,
        ),
      );
    };
    const slot = this.slots.find(holds);
    if (slot !== undefined) this.slotsUsed.set(glyph, slot);
  }

  private codeOf(glyph: Glyph, line: (number | Glyph)[]): number {
    let slot = this.slotsUsed.get(glyph);
    if (slot === undefined) {
      slot = this.freeSlot(glyph, line);
      this.slotsUsed.set(glyph, slot);
      this.upload(glyph, slot);
    }
    return this.tallFont ? slot * 2 : slot;
  }

  private freeSlot(glyph: Glyph, line: (number | Glyph)[]): number {
    const taken = new Set(this.slotsUsed.values());
    for (const code of [...this.chips.flatMap(({ chip }) => [...chip.ddram]), ...line]) {
      if (typeof code === 'number' && code < FIRST_ROM_CODE) taken.add(slotOf(code, this.tallFont));
    }
    const free = this.slots.filter((slot) => !taken.has(slot));
    const neverWritten = (slot: number) =>
      this.chips.every(({ chip }) => !chip.cgramDefined[slotRows(slot, this.tallFont).start]);
    const slot = free.find(neverWritten) ?? free.at(0);
    if (slot !== undefined) return slot;
    throw new InputError(
      `There is no slot for the glyph ${glyph.name.text}: a controller holds ${this.slots.length}, and all are in use. Clear or overwrite one first.`,
    );
  }

  private upload(glyph: Glyph, slot: number): void {
    const { start, count } = slotRows(slot, this.tallFont);
    for (const { chip, enables } of this.chips) {
      const rows = chip.increment ? this.rowsOf(glyph) : this.rowsOf(glyph).reverse();
      this.uploads.push(
        command(Instruction.cgramAddress | (chip.increment ? start : start + count - 1), enables),
        ...rows.map((value) => ({ access: Access.writeData, value, enables })),
        command(
          (chip.target === 'ddram' ? Instruction.ddramAddress : Instruction.cgramAddress) | chip.ac,
          enables,
        ),
      );
    }
  }

  private rowsOf({ rows }: Glyph): number[] {
    return Array.from({ length: slotRows(0, this.tallFont).count }, (_, row) => rows.at(row) ?? 0);
  }
}
