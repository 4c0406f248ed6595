import type { Controller } from '../display/controller';
import { type Display, Outcome, type Strobe, type StrobeWatcher } from '../display/display';
import { type Access, accessOf, DB, pinsOf } from '../display/pins';
import { firstWhere } from '../common/search';

/** One byte on the bus, or one strobe that the controller dropped. */
export interface LoggedTransfer {
  /** An index into the run's list of displays. */
  display: number;
  controller: number;
  access: Access;
  value: number;
  dropped: boolean;
  /** A dropped strobe of a 4-bit bus carries only the high half of `value`. */
  nibble: boolean;
  /** The memory and the address that AC pointed at before the transfer. */
  target: Controller['target'];
  address: number;
}

// A transfer is packed into one word: the value, R/W and RS, and then these fields.
const SECOND = 1 << 10;
const DROPPED = 1 << 11;
const NIBBLE = 1 << 12;
const CGRAM = 1 << 13;
const DISPLAY_SHIFT = 14;
const ADDRESS_SHIFT = 22;
/** A word modulo this number is everything but the address. */
export const KINDS = 1 << ADDRESS_SHIFT;

const CHUNK = 4096;
const chunkNumber = (index: number) => Math.floor(index / CHUNK);

export const unpack = (word: number): LoggedTransfer => ({
  display: (word % KINDS) >> DISPLAY_SHIFT,
  controller: word & SECOND ? 1 : 0,
  access: accessOf(word),
  value: word & DB,
  dropped: (word & DROPPED) !== 0,
  nibble: (word & NIBBLE) !== 0,
  target: word & CGRAM ? 'cgram' : 'ddram',
  address: word >> ADDRESS_SHIFT,
});

/** Every transfer of a run to any of its displays, in 24 bytes each. They are numbered from the start of the run, even once the oldest are gone. */
export class TransferLog {
  /** The transfers made so far. After a step back, those from here to `end` lie in the future. */
  count = 0;
  end = 0;
  first = 0;
  private readonly chunks = new Map<
    number,
    { timesNs: Float64Array; positions: Float64Array; origins: Uint32Array; words: Uint32Array }
  >();
  private current = this.chunkOf(0);
  private currentNumber = 0;
  /** The latest words of a replay from before `first`, which breakpoints still have to see. */
  private readonly replayed = new Uint32Array(CHUNK);
  private isRecording = true;

  loggerOf(display: Display, index: number): StrobeWatcher {
    return { strobed: (strobe) => this.add(strobe, index, display.origin) };
  }

  private add(
    { controller, chip, access, value, outcome, timeNs }: Strobe,
    display: number,
    origin: number,
  ): void {
    if (outcome === Outcome.half) return;
    const index = this.count++;
    const loss = outcome === Outcome.dropped ? DROPPED | (chip.eightBit ? 0 : NIBBLE) : 0;
    const word =
      value |
      pinsOf(access) |
      (controller ? SECOND : 0) |
      loss |
      (chip.target === 'cgram' ? CGRAM : 0) |
      (display << DISPLAY_SHIFT) |
      (chip.ac << ADDRESS_SHIFT);
    if (index < this.first) this.replayed[index % CHUNK] = word;
    if (index < this.end || !this.isRecording) return;
    this.end = this.count;
    if (chunkNumber(index) !== this.currentNumber)
      [this.current, this.currentNumber] = [this.chunkOf(index), chunkNumber(index)];
    this.current.words[index % CHUNK] = word;
    this.current.timesNs[index % CHUNK] = timeNs;
    this.current.origins[index % CHUNK] = origin;
  }

  /** Notes the position that the run had reached once the transfers from `first` on were made. */
  stamp(first: number, position: number): void {
    for (let index = first; index < this.count; index++)
      this.chunkOf(index).positions[index % CHUNK] = position;
  }

  wordAt(index: number): number {
    return (index < this.first ? this.replayed : this.chunkOf(index).words)[index % CHUNK];
  }

  timeAt(index: number): number {
    return this.chunkOf(index).timesNs[index % CHUNK];
  }

  positionAt(index: number): number {
    return this.chunkOf(index).positions[index % CHUNK];
  }

  originAt(index: number): number {
    return this.chunkOf(index).origins[index % CHUNK];
  }

  /** The first transfer at or after a time, or `end`. */
  indexAtTime(timeNs: number): number {
    return firstWhere(this.first, this.end, (index) => this.timeAt(index) >= timeNs);
  }

  /** Transfers that `work` makes are counted, and not logged. */
  unrecorded(work: () => void): void {
    this.isRecording = false;
    try {
      work();
    } finally {
      this.isRecording = true;
    }
  }

  dropFuture(): void {
    this.end = this.count;
    if (this.first <= this.count) return;
    this.first = this.count;
    this.chunks.clear();
    this.currentNumber = -1;
  }

  dropBefore(index: number): void {
    if (index <= this.first) return;
    for (let chunk = chunkNumber(this.first); chunk < chunkNumber(index); chunk++) this.chunks.delete(chunk);
    this.first = index;
  }

  private chunkOf(index: number) {
    let chunk = this.chunks.get(chunkNumber(index));
    if (!chunk) {
      chunk = {
        timesNs: new Float64Array(CHUNK),
        positions: new Float64Array(CHUNK),
        origins: new Uint32Array(CHUNK),
        words: new Uint32Array(CHUNK),
      };
      this.chunks.set(chunkNumber(index), chunk);
    }
    return chunk;
  }
}
