import type { Restore } from '../common/snapshot';
import { BLANK, CGRAM_SIZE, type Controller, Instruction } from '../display/controller';
import { type Display, Outcome, type Strobe, type StrobeWatcher } from '../display/display';
import { Access } from '../display/pins';

// A controller has an entry for each DDRAM address, one for each CGRAM address, and one for Clear.
const FIRST_CGRAM = 0x80;
const CLEAR = FIRST_CGRAM + CGRAM_SIZE;
const ENTRIES = CLEAR + 1;

const entryOf = (memory: Controller['target'], address: number) =>
  memory === 'cgram' ? FIRST_CGRAM + address : address;
const offsetOf = (controller: number, entry: number) => 3 * (controller * ENTRIES + entry);

export interface Write {
  /** The count of the run's transfers, up to and including this write. */
  transfers: number;
  origin: number;
  value: number;
}

/** The transfer that last wrote each byte. It is part of a checkpoint, so it outlasts the list of transfers. */
export class LastWrites implements StrobeWatcher {
  /** The three numbers of a `Write` for each entry. */
  private readonly table: Uint32Array;
  /** Checkpoints with no write between them share a copy. */
  private saved?: Restore;

  constructor(
    private readonly display: Display,
    private readonly transfers: { readonly count: number },
  ) {
    this.table = new Uint32Array(offsetOf(display.state.controllers.length, 0));
  }

  strobed({ controller, chip, access, value, outcome }: Strobe): void {
    if (outcome !== Outcome.complete) return;
    const isClear = access === Access.instruction && value === Instruction.clear;
    if (!isClear && access !== Access.writeData) return;
    const offset = offsetOf(controller, isClear ? CLEAR : entryOf(chip.target, chip.ac));
    this.table[offset] = this.transfers.count;
    this.table[offset + 1] = this.display.origin;
    this.table[offset + 2] = isClear ? BLANK : value;
    this.saved = undefined;
  }

  /** Clear writes all of DDRAM. */
  of(controller: number, memory: Controller['target'], address: number): Write | undefined {
    if (address >= (memory === 'cgram' ? CGRAM_SIZE : FIRST_CGRAM)) return undefined;
    const { table } = this;
    const [written, cleared] = [offsetOf(controller, entryOf(memory, address)), offsetOf(controller, CLEAR)];
    const offset = memory === 'ddram' && table[cleared] > table[written] ? cleared : written;
    const [transfers, origin, value] = table.subarray(offset);
    return transfers > 0 ? { transfers, origin, value } : undefined;
  }

  save(): Restore {
    if (this.saved) return this.saved;
    const copy = this.table.slice();
    const restore = () => {
      this.table.set(copy);
      this.saved = restore;
    };
    return (this.saved = restore);
  }
}
