import type { Architecture, Region } from './architecture';

const holds = ({ start, size }: Region, address: number, length: number) =>
  address >= start && address + length <= start + size;

class ErasedMemory {
  private readonly cells: Uint8Array;
  private used = 0;

  constructor(private readonly region: Region = { start: 0, size: 0 }) {
    this.cells = new Uint8Array(region.size).fill(0xff);
  }

  write(linked: number, bytes: Uint8Array): boolean {
    if (!holds(this.region, linked, bytes.length)) return false;
    const offset = linked - this.region.start;
    this.cells.set(bytes, offset);
    this.used = Math.max(this.used, offset + bytes.length);
    return true;
  }

  contents(): Uint8Array {
    return this.cells.slice(0, this.used);
  }
}

/** Gathers what a device programmer would write to the chip. */
export class Programmer {
  private readonly flash: ErasedMemory;
  private readonly eeprom: ErasedMemory;

  constructor(readonly architecture: Architecture) {
    this.flash = new ErasedMemory(architecture.flash);
    this.eeprom = new ErasedMemory(architecture.eeprom);
  }

  /** Returns false when no processor of the family has the address. */
  write(linked: number, bytes: Uint8Array): boolean {
    return (
      !bytes.length ||
      this.flash.write(linked, bytes) ||
      this.eeprom.write(linked, bytes) ||
      !!this.architecture.unprogrammed?.some((region) => holds(region, linked, 1))
    );
  }

  contents(): { flash: Uint8Array; eeprom: Uint8Array } {
    return { flash: this.flash.contents(), eeprom: this.eeprom.contents() };
  }
}
