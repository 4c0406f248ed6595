// RAM and flash, one after the other in one buffer.
import type { StateRegistry } from '../../machine/state-registry';
import type { ChipLayout, MemoryRange } from './layout';

/** A write to flash, with those before it. Flash is too large to compare at every snapshot. */
interface FlashChange {
  offset: number;
  bytes: Uint8Array;
  previous?: FlashChange;
}

export class CortexMemory {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly flash: Uint8Array;
  /** All bytes before this offset are RAM. */
  readonly flashOffset: number;
  private readonly regions: (MemoryRange & { offset: number })[] = [];
  private lastChange?: FlashChange;

  constructor(
    layout: ChipLayout,
    private readonly programmed: Uint8Array,
    registry: StateRegistry,
  ) {
    let offset = 0;
    for (const { start, size } of layout.ram) {
      this.regions.push({ start, size, offset });
      offset += size;
    }
    const { start, size } = layout.flash;
    this.regions.push({ start, size, offset }, { start: 0, size, offset });
    this.flashOffset = offset;
    this.bytes = new Uint8Array(offset + size);
    this.view = new DataView(this.bytes.buffer);
    this.flash = this.bytes.subarray(offset);
    this.rewriteFlash(undefined);
    registry.keepArray(this.bytes.subarray(0, offset));
    let saved = { change: this.lastChange, restore: this.restorer(undefined) };
    registry.keepWith(() => {
      const change = this.lastChange;
      if (change !== saved.change) saved = { change, restore: this.restorer(change) };
      return saved.restore;
    });
  }

  /** Where in `bytes` an access lies, or -1. */
  offsetOf(address: number, size: number): number {
    for (const region of this.regions) {
      const within = (address - region.start) >>> 0;
      if (within + size <= region.size) return region.offset + within;
    }
    return -1;
  }

  /** Gives the bytes themselves and not a copy. There are fewer where the memory ends. */
  bytesAt(address: number, size: number): Uint8Array {
    const region = this.regions.find((each) => address >= each.start && address < each.start + each.size);
    if (!region) return new Uint8Array();
    const within = address - region.start;
    return this.bytes.subarray(region.offset + within, region.offset + Math.min(region.size, within + size));
  }

  read(offset: number, size: number): number {
    if (size === 4) return this.view.getUint32(offset, true);
    return size === 2 ? this.view.getUint16(offset, true) : this.bytes[offset];
  }

  write(offset: number, value: number, size: number): void {
    if (size === 4) this.view.setInt32(offset, value, true);
    else if (size === 2) this.view.setInt16(offset, value, true);
    else this.bytes[offset] = value;
  }

  /** Changes data in flash. Code that has already run stays as it was. */
  program(address: number, bytes: Uint8Array): void {
    const offset = this.offsetOf(address, bytes.length);
    if (offset < this.flashOffset) return;
    this.lastChange = { offset, bytes, previous: this.lastChange };
    this.bytes.set(bytes, offset);
  }

  private restorer(change: FlashChange | undefined): () => void {
    return () => {
      if (change !== this.lastChange) this.rewriteFlash(change);
    };
  }

  private rewriteFlash(last: FlashChange | undefined): void {
    const changes = [];
    for (let change = last; change; change = change.previous) changes.push(change);
    this.flash.fill(0xff).set(this.programmed.subarray(0, this.flash.length));
    for (const { offset, bytes } of changes.reverse()) this.bytes.set(bytes, offset);
    this.lastChange = last;
  }
}
