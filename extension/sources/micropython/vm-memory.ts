// All that the extension knows of the memory of MicroPython 1.29.0-6 with settrace. Structures are named as in its
// py/ folder. scripts/lib/micropython-hooks.mjs changes the same release's code.

export const ADDRESS = {
  /** The hook's: the function that it last saw, and where its line ends. */
  lastState: 64,
  lineEnd: 72,
  stackTop: 65536,
  /** The end of what malloc has taken. */
  heapEnd: 220124,
  /** The address of mp_state_thread_t. */
  thread: 226204,
  pystackStart: 226204 + 8,
  pystackTop: 226204 + 16,
  codeState: 226204 + 56,
  /** This port puts off collecting until Python returns, which a program never does. */
  wantsCollection: 227256,
};
export const THREAD_BYTES = 60;
const HOST_CALL_IN_TABLE = 780;

const LOCAL = 4;
const utf8 = new TextDecoder();

/** A function's bytecode. Offsets are addresses. */
export interface Bytecode {
  address: number;
  name: string;
  file: string;
  /** Where each line's instructions begin, in order. */
  starts: number[];
  lines: number[];
}

export interface LocalName {
  name: string;
  slot: number;
  /** The variable is shared with an inner or outer function. */
  isInCell: boolean;
}

/** What the compiler knew of a function. */
export interface Compiled extends Omit<Bytecode, 'file'> {
  locals: LocalName[];
}

export class VmMemory {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;

  /** The memory cannot grow, so its views stay valid. */
  constructor(
    buffer: ArrayBuffer,
    private readonly addressOfName: (qstr: number) => number,
  ) {
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
  }

  word(address: number): number {
    return this.words[address >> 2];
  }

  setWord(address: number, value: number): void {
    this.words[address >> 2] = value;
  }

  /** Gives the value of a small int. */
  integer(object: number): number {
    return object & 1 ? object >> 1 : NaN;
  }

  ofInteger(value: number): number {
    return (value << 1) | 1;
  }

  /** Gives a view of the bytes of a str, bytes or bytearray. */
  contents(object: number): Uint8Array {
    if ((object & 7) === 2) return this.nameBytes(object >>> 3);
    const start = this.word(object + 12);
    return this.bytes.subarray(start, start + this.word(object + 8));
  }

  text(object: number): string {
    return utf8.decode(this.contents(object));
  }

  itemsOf(list: number): number {
    return this.word(list + 12);
  }

  /** Fills 12 bytes with a function that calls the host. `model` is a built-in with a variable number of arguments. */
  makeHostCall(address: number, model: number): void {
    const takesOneToSix = (1 << 17) | (6 << 1);
    this.words.set([this.word(model), takesOneToSix, HOST_CALL_IN_TABLE], address >> 2);
  }

  // These methods read an mp_code_state_t, the state of a running function.

  functionOf(state: number): number {
    return this.word(state);
  }

  /** Gives 0 once a generator has ended. */
  instructionOf(state: number): number {
    return this.word(state + 4);
  }

  callerOf(state: number): number {
    return this.word(state + 20);
  }

  bytecodeOf(state: number): number {
    return this.word(this.functionOf(state) + 12);
  }

  globalsOf(state: number): number {
    return this.word(this.contextOf(state) + 4);
  }

  /** The state of any other function lives on Python's stack. */
  isGenerator(state: number): boolean {
    return state < this.word(ADDRESS.pystackStart) || state >= this.word(ADDRESS.pystackStart + 4);
  }

  /** The word that holds a local, which is zero while it has no value. */
  placeOf(state: number, { slot, isInCell }: Omit<LocalName, 'name'>): number {
    const place = state + 28 + 4 * (this.half(state + 12) - 1 - slot);
    return isInCell && this.word(place) ? this.word(place) + 4 : place;
  }

  codeOf(state: number): Bytecode {
    const names = this.word(this.contextOf(state) + 8);
    const nameAt = (index: number) => this.name(this.half(names + 2 * index));
    const { nameIndex, ...code } = this.readPrelude(this.bytecodeOf(state));
    return { ...code, name: nameAt(nameIndex), file: nameAt(0) };
  }

  /** Reads a scope_t, once the compiler has finished with it. */
  compiledFrom(scope: number): Compiled | undefined {
    const bytecode = this.word(this.word(scope + 16) + 4);
    if (!bytecode) return undefined;
    const { address, starts, lines } = this.readPrelude(bytecode);
    const isFunction = this.word(scope) >= 2;
    const identifiers = Array.from(
      { length: this.half(scope + 40) },
      (_, n) => this.word(scope + 44) + 8 * n,
    );
    const locals = identifiers
      .filter((id) => isFunction && this.bytes[id] >= LOCAL)
      .map((id) => ({
        name: this.name(this.word(id + 4)),
        slot: this.half(id + 2),
        isInCell: this.bytes[id] > LOCAL,
      }));
    return { address, starts, lines, locals, name: this.name(this.half(scope + 20)) };
  }

  private half(address: number): number {
    return this.bytes[address] | (this.bytes[address + 1] << 8);
  }

  private contextOf(state: number): number {
    return this.word(this.functionOf(state) + 4);
  }

  private nameBytes(qstr: number): Uint8Array {
    const start = this.addressOfName(qstr);
    return this.bytes.subarray(start, this.bytes.indexOf(0, start));
  }

  private name(qstr: number): string {
    return utf8.decode(this.nameBytes(qstr));
  }

  /** py/bc.h: a signature, two sizes, the names of the function and its arguments, and the line table. */
  private readPrelude(address: number): Omit<Bytecode, 'name' | 'file'> & { nameIndex: number } {
    const { bytes } = this;
    let at = address;
    let [positional, keywords, infoBytes, cells] = [bytes[at] & 3, 0, 0, 0];
    for (let n = 0; bytes[at++] & 0x80; n++) {
      positional |= (bytes[at] & 4) << n;
      keywords |= ((bytes[at] & 8) >> 3) << n;
    }
    for (let n = 0, more = true; more; n++, more = bytes[at++] >= 0x80) {
      cells |= (bytes[at] & 1) << n;
      infoBytes |= ((bytes[at] & 0x7e) >> 1) << (6 * n);
    }
    const end = at + infoBytes;
    const readNumber = () => {
      let value = 0;
      do value = (value << 7) | (bytes[at] & 0x7f);
      while (bytes[at++] & 0x80);
      return value;
    };
    const nameIndex = readNumber();
    for (let n = 0; n < positional + keywords; n++) readNumber();
    let [start, line] = [end + cells, 1];
    const [starts, lines] = [[start], [line]];
    while (at < end) {
      const entry = bytes[at++];
      const skipped = entry & 0x80 ? ((entry << 4) & 0x700) | bytes[at++] : entry >> 5;
      start += entry & (entry & 0x80 ? 0x0f : 0x1f);
      if (skipped === 0) continue;
      if (start !== starts.at(-1)) starts.push(start);
      lines[starts.length - 1] = line += skipped;
    }
    return { address, nameIndex, starts, lines };
  }
}
