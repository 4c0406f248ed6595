/** Data that breaks the rules of its format. Whoever catches it decides whether the file is still of use. */
export class DamagedData extends Error {}

const MAX_LEB128_BYTES = 10;
const utf8 = new TextDecoder();

/** Reads little-endian data in order, and never past its end. */
export class Cursor {
  constructor(
    private readonly data: Uint8Array,
    public position = 0,
  ) {}

  get atEnd(): boolean {
    return this.position >= this.data.length;
  }

  copy(): Cursor {
    return new Cursor(this.data, this.position);
  }

  u8(): number {
    if (this.atEnd || this.position < 0) throw new DamagedData();
    return this.data[this.position++];
  }

  u16(): number {
    return this.u8() | (this.u8() << 8);
  }

  u32(): number {
    return this.u16() + this.u16() * 0x10000;
  }

  unsigned(size: number): number {
    let value = 0;
    for (let index = 0; index < size; index++) value += this.u8() * 256 ** index;
    return value;
  }

  signed(size: 1 | 2 | 4): number {
    const spareBits = 32 - 8 * size;
    return (this.unsigned(size) << spareBits) >> spareBits;
  }

  uleb(): number {
    return this.leb128(false);
  }

  sleb(): number {
    return this.leb128(true);
  }

  bytes(length: number): Uint8Array {
    if (length < 0 || this.position + length > this.data.length) throw new DamagedData();
    return this.data.subarray(this.position, (this.position += length));
  }

  /** Text up to a zero byte, which is passed too. */
  string(): string {
    const text = utf8.decode(this.bytes(this.data.indexOf(0, this.position) - this.position));
    this.position++;
    return text;
  }

  private leb128(signed: boolean): number {
    let value = 0;
    for (let count = 0, weight = 1; count < MAX_LEB128_BYTES; count++, weight *= 128) {
      const byte = this.u8();
      if (byte < 0x80) return value + (signed && byte >= 0x40 ? byte - 0x80 : byte) * weight;
      value += (byte - 0x80) * weight;
    }
    throw new DamagedData();
  }
}

/** Many records can point at the same data, so a small file could ask for endless work. This ends it. */
export class Budget {
  constructor(private left: number) {}

  spend(amount = 1): void {
    if ((this.left -= amount) < 0) throw new DamagedData();
  }
}

const MAX_NAME_LENGTH = 4096;

/** Names that are referred to by their offset. */
export class StringTable {
  private readonly known = new Map<number, string>();
  private readonly budget: Budget;

  constructor(private readonly data: Uint8Array) {
    // The linker lets a name share the tail of another, so they add up to more than the table.
    this.budget = new Budget(16 * data.length);
  }

  at(offset: number): string {
    let text = this.known.get(offset);
    if (text === undefined) {
      const cursor = new Cursor(this.data, offset);
      text = cursor.string().slice(0, MAX_NAME_LENGTH);
      this.budget.spend(cursor.position - offset);
      this.known.set(offset, text);
    }
    return text;
  }
}
