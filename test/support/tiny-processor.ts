// An invented processor, which is the worked example in docs/architecture.md. It has one port of six pins, a hardware
// stack, and a counter in an address space of its own. Every instruction is one word long and takes one cycle.
import type { Board } from '../../extension/board/board';
import { Drive } from '../../extension/board/device';
import type { Pinout } from '../../extension/board/mcu';
import { hex } from '../../extension/common/format';
import { InputError } from '../../extension/common/input-error';
import { Clock } from '../../extension/machine/clock';
import { Cpu, type Flow, type Halt, type ShadowStack } from '../../extension/machine/cpu';
import { type DebugInfo, type MemorySpace, unsignedAt } from '../../extension/machine/image';
import { boardHooks, connectBoard, type MachineHooks } from '../../extension/machine/pins';
import type { Core } from '../../extension/machine/run-loop';
import type { ProcessorFamily } from '../../extension/processors/family';

/** `load`, `call` and `sleep` have an operand in their low six bits: a value, a word's address, or milliseconds. */
export const Op = {
  load: 0x00,
  call: 0x40,
  sleep: 0x80,
  out: 0xc0,
  flip: 0xc1,
  count: 0xc2,
  return: 0xc3,
  halt: 0xc4,
  start: 0xc5,
};
const OPERAND = 0x3f;
const opOf = (word: number) => (word < Op.out ? word & ~OPERAND : word);

const PINS = ['P0', 'P1', 'P2', 'P3', 'P4', 'P5'];

function find(name: string): number {
  if (!PINS.includes(name)) throw new InputError(`The pins are ${PINS.join(', ')}.`);
  return PINS.indexOf(name);
}

const PINOUT: Pinout = {
  lines: [...PINS.keys()],
  analog: [],
  i2cLines: [],
  supplyVolts: 5,
  nameOf: (line) => PINS[line],
  find,
  findAnalog: find,
};

class TinyCore implements Core {
  readonly clock = new Clock(1e6);
  readonly state = this.clock.keep({ pc: 0, port: 0, depth: 0, asleep: false, halted: undefined as Halt });
  readonly stack = this.clock.keepArray(new Uint8Array(4));
  /** The first byte is the accumulator. */
  readonly ram = this.clock.keepArray(new Uint8Array(4));
  readonly counters = this.clock.keepArray(new Uint8Array(4));
  private readonly timer = this.clock.addAlarm(() => (this.state.asleep = false));
  private readonly hooks: MachineHooks;

  constructor(
    board: Board,
    readonly words: Uint8Array,
  ) {
    this.hooks = boardHooks(board, (line) => (this.state.port & (1 << line) ? Drive.high : Drive.low));
    // The chip has no inputs.
    connectBoard(board, this.clock, { sense: () => undefined, serialIn: () => undefined });
  }

  get halted(): Halt {
    return this.state.halted;
  }

  get asleep(): boolean {
    return this.state.asleep;
  }

  get markIndex(): number {
    return this.state.pc;
  }

  service(): void {
    this.clock.ringAlarms();
  }

  execute(): void {
    const { clock, state, stack, ram } = this;
    const word = this.words[state.pc];
    let next = state.pc + 1;
    switch (opOf(word)) {
      case Op.load:
        ram[0] = word & OPERAND;
        break;
      case Op.call:
        stack[state.depth++] = next;
        next = word & OPERAND;
        break;
      case Op.return:
        next = stack[--state.depth];
        break;
      case Op.sleep:
        state.asleep = true;
        clock.setAlarmNs(this.timer, clock.timeNs + (word & OPERAND) * 1e6);
        break;
      case Op.out:
      case Op.flip:
        // `flip` inverts P5 alone.
        state.port = word === Op.out ? ram[0] : state.port ^ 0x20;
        this.hooks.portChanged(0);
        break;
      case Op.count:
        this.counters[0]++;
        break;
      case Op.halt:
        state.halted = 'loop';
    }
    state.pc = next;
    clock.time.cycles++;
  }
}

class TinyCpu extends Cpu {
  readonly codeStart = 0;
  readonly codeEnd: number;
  override readonly countsWords = true;
  readonly registers = [{ ...unsignedAt('A', 0, 1), describe: () => hex(this.engine.ram[0]) }];

  constructor(
    protected readonly engine: TinyCore,
    readonly wordBytes: 1 | 2,
  ) {
    super(engine.clock);
    this.codeEnd = engine.words.length * wordBytes;
  }

  get pc(): number {
    return this.engine.state.pc * this.wordBytes;
  }

  get calls(): ShadowStack {
    const { depth } = this.engine.state;
    const callSites = Array.from(this.engine.stack.subarray(0, depth), (next) => (next - 1) * this.wordBytes);
    return { depth, callSites, interrupts: 0, vectors: callSites.map(() => 0), sps: [] };
  }

  flowAt(address: number): Flow {
    const word = this.engine.words[address / this.wordBytes];
    const isCall = opOf(word) === Op.call;
    return { size: this.wordBytes, isCall, target: isCall ? (word & OPERAND) * this.wordBytes : undefined };
  }

  bytesAt(memory: MemorySpace, address: number, size: number): Uint8Array {
    const { ram, counters } = this.engine;
    const bytes = memory === 'ram' ? ram : memory === 'ram:counters' ? counters : new Uint8Array();
    return bytes.subarray(address, address + size);
  }
}

/** The table's first line is the source's path. Each further line is `function start end line`. */
function readLineTable(text: string): DebugInfo {
  const [file, ...rows] = text.split('\n');
  const lines = rows.map((row) => {
    const [name, start, end, line] = row.split(' ');
    return { name, file, start: Number(start), end: Number(end), line: Number(line) };
  });
  const functions = [...new Set(lines.map(({ name }) => name))].map((name) => ({
    name,
    ranges: lines.filter((row) => row.name === name),
    inlined: [],
    variables: [],
  }));
  return {
    lines,
    functions,
    globals: [{ ...unsignedAt('counter', 0, 1, 'ram:counters'), declaredIn: file }],
  };
}

/** Makes the row. With `wordBytes` of 2 each word is stored in two bytes, as a PIC's 14 bits are. */
export const tinyFamily = (wordBytes: 1 | 2): ProcessorFamily => ({
  name: 'Tiny',
  article: 'a',
  flash: { start: 0, size: 64 * wordBytes },
  placeOf: (address) => (address < 64 * wordBytes ? { memory: 'flash', address } : undefined),
  recognises: (flash) => flash[0] === Op.start,
  // A row's names come before those of the unsupported processors, which include everything that begins with "pic".
  chipNames: /^pic-like$/,
  async readDebugInfo(readBeside) {
    const table = await readBeside('lines');
    return table && readLineTable(new TextDecoder().decode(table));
  },
  chooseTarget({ image }) {
    const words = image.flash.filter((_, address) => address % wordBytes === 0);
    return Promise.resolve({
      name: 'tiny',
      pinout: PINOUT,
      start: (board) => new TinyCpu(new TinyCore(board, words), wordBytes),
      facts: () => ({ mcu: { value: 'tiny', from: 'program' }, clock: { value: '1MHz', from: 'assumed' } }),
    });
  },
});
