// Maxim DS18B20, alone on a 1-Wire line with a pull-up, and with its own supply. Times are in µs.
//
//   reset ‾‾|_ 480 _|‾30‾|_ 120 presence _|‾‾      slot ‾‾|_ low for 15 or more is a 0 _|‾‾
import type { Board } from '../board';
import { Drive } from '../device';
import type { Control } from './controls';
import type { Part, PartType, PulseSignature } from './part';
import { ROOM, slider } from './readings';

/** The datasheet asks for 480 µs, and real ones take less. A program reads before the presence pulse ends. */
export const RESET: PulseSignature = { shortestNs: 400e3, longestNs: 750e3, readWithinNs: 150e3 };
const PRESENCE_NS = [30e3, 150e3];
/** The sensor samples a slot, and lets go of a 0, between 15 and 60 µs. */
const SAMPLE_NS = 30e3;
const CONVERSION_NS = 750e6;
const FAMILY = 0x28;
const ROM_COMMAND = { search: 0xf0, read: 0x33, match: 0x55, skip: 0xcc, alarmSearch: 0xec };
const FUNCTION_COMMAND = {
  convertT: 0x44,
  writeScratchpad: 0x4e,
  readScratchpad: 0xbe,
  copyScratchpad: 0x48,
  recallE2: 0xb8,
};
/** The resolution bits of the configuration. The bits below them always read 1. */
const R1_R0 = 0x60;
const POWER_ON_READING = 85 * 16;
/** TH, TL and the configuration, as they leave the factory. */
const FACTORY = [0x4b, 0x46, 0x7f];

type Phase = 'idle' | 'rom' | 'match' | 'search' | 'function' | 'write' | 'converting';
/** How many bits it takes in before it acts. */
const BITS_WANTED: Partial<Record<Phase, number>> = { rom: 8, function: 8, match: 64, search: 1, write: 8 };

const bitsOf = (bytes: number[]) =>
  bytes.flatMap((byte) => [0, 1, 2, 3, 4, 5, 6, 7].map((n) => (byte >> n) & 1));

/** x⁸ + x⁵ + x⁴ + 1 */
const withCrc = (bytes: number[]) => [
  ...bytes,
  bitsOf(bytes).reduce((crc, bit) => (crc >> 1) ^ ((crc ^ bit) & 1 ? 0x8c : 0), 0),
];

export class Ds18b20 implements Part {
  readonly state = {
    temperature: ROOM.temperature,
    /** In sixteenths of a degree: the register, and what it will hold at `readyNs`. */
    reading: POWER_ON_READING,
    nextReading: POWER_ON_READING,
    readyNs: 0,
    settings: [...FACTORY],
    eeprom: [...FACTORY],
    phase: 'idle' as Phase,
    /** The bit of a search, or the byte of a write. */
    index: 0,
    received: [] as number[],
    toSend: [] as number[],
    lowSinceNs: Infinity,
    isSending: false,
    /** The edges of its own low pulse that are still to come. */
    edgesNs: [] as number[],
  };
  readonly lines: readonly number[];
  readonly wiring: string;
  private readonly rom: number[];

  constructor(
    private readonly board: Board,
    line: number,
  ) {
    this.lines = [line];
    this.wiring = `data=${board.pinout.nameOf(line)}`;
    this.rom = bitsOf(withCrc([FAMILY, line & 0xff, 0x44, 0x78, 0, 0, 0]));
  }

  get dueNs(): number {
    return this.state.edgesNs.at(0) ?? Infinity;
  }

  get controls(): Control[] {
    return [slider('temperature', this.state.temperature, -55, 125)];
  }

  set(_control: string, value: number): void {
    this.state.temperature = value;
  }

  update(changed: readonly number[]): void {
    const { state } = this;
    const { timeNs } = this.board;
    const isLow = this.board.driveOf(this.lines[0]) === Drive.low;
    if (changed.length === 0) state.edgesNs.shift();
    else if (isLow && state.lowSinceNs === Infinity) this.startSlot(timeNs);
    else if (!isLow && state.lowSinceNs !== Infinity) {
      const lowNs = timeNs - state.lowSinceNs;
      state.lowSinceNs = Infinity;
      if (lowNs >= RESET.shortestNs) this.answer(timeNs);
      else if (!state.isSending) this.receive(Number(lowNs < SAMPLE_NS));
    }
  }

  /** A reset pulse ended at that moment. */
  answer(endNs: number): void {
    const edgesNs = PRESENCE_NS.map((ns) => endNs + ns).filter((ns) => ns > this.board.timeNs);
    Object.assign(this.state, { phase: 'rom', received: [], toSend: [], edgesNs });
  }

  drive(): Drive {
    return this.state.edgesNs.length === 1 ? Drive.low : Drive.pullUp;
  }

  private startSlot(timeNs: number): void {
    const { state } = this;
    const bit = state.phase === 'converting' ? Number(timeNs >= state.readyNs) : state.toSend.shift();
    state.lowSinceNs = timeNs;
    state.isSending = bit !== undefined;
    if (bit === 0) state.edgesNs = [timeNs + SAMPLE_NS];
  }

  private receive(bit: number): void {
    const { state, rom } = this;
    const wanted = BITS_WANTED[state.phase];
    if (wanted === undefined || state.received.push(bit) < wanted) return;
    const { received, phase } = state;
    const byte = received.reduce((value, each, n) => value | (each << n), 0);
    state.received = [];
    if (phase === 'rom') this.romCommand(byte);
    else if (phase === 'function') this.functionCommand(byte);
    else if (phase === 'match') state.phase = received.join() === rom.join() ? 'function' : 'idle';
    else if (phase === 'write') {
      state.settings[state.index] = state.index === 2 ? (byte & R1_R0) | 0x1f : byte;
      if (++state.index === FACTORY.length) state.phase = 'idle';
    } else if (bit === rom[state.index]) this.search(state.index + 1);
    else state.phase = 'idle';
  }

  private romCommand(command: number): void {
    const { state } = this;
    const degrees = this.reading >> 4;
    const [high, low] = state.settings.map((byte) => (byte << 24) >> 24);
    const isAlarm = degrees >= high || degrees <= low;
    if (command === ROM_COMMAND.search || (command === ROM_COMMAND.alarmSearch && isAlarm)) this.search(0);
    else if (command === ROM_COMMAND.match) state.phase = 'match';
    else state.phase = command === ROM_COMMAND.read || command === ROM_COMMAND.skip ? 'function' : 'idle';
    if (command === ROM_COMMAND.read) state.toSend = [...this.rom];
  }

  /** The sensor sends a bit of its ROM and the complement, and stays in if the master chooses that bit. */
  private search(index: number): void {
    const bit = this.rom.at(index);
    Object.assign(
      this.state,
      bit === undefined ? { phase: 'function' } : { phase: 'search', index, toSend: [bit, 1 - bit] },
    );
  }

  private functionCommand(command: number): void {
    const { state, reading } = this;
    state.phase = 'idle';
    if (command === FUNCTION_COMMAND.convertT) {
      const coarseness = 8 >> (state.settings[2] >> 5);
      state.reading = reading;
      state.nextReading = Math.round((state.temperature * 16) / coarseness) * coarseness;
      // The datasheet gives only the longest time. Real ones take about four fifths of it.
      // Published programs ask again before it is done and still get readings, so that does not put it off.
      if (this.board.timeNs >= state.readyNs)
        state.readyNs = this.board.timeNs + (0.8 * CONVERSION_NS) / coarseness;
      state.phase = 'converting';
    } else if (command === FUNCTION_COMMAND.readScratchpad)
      state.toSend = bitsOf(
        withCrc([reading & 0xff, (reading >> 8) & 0xff, ...state.settings, 0xff, 0x0c, 0x10]),
      );
    else if (command === FUNCTION_COMMAND.writeScratchpad) Object.assign(state, { phase: 'write', index: 0 });
    else if (command === FUNCTION_COMMAND.copyScratchpad) state.eeprom = [...state.settings];
    else if (command === FUNCTION_COMMAND.recallE2) state.settings = [...state.eeprom];
  }

  private get reading(): number {
    const { state } = this;
    return this.board.timeNs >= state.readyNs ? state.nextReading : state.reading;
  }
}

export const ds18b20: PartType = {
  example: 'ds18b20 data=2',
  options: ['data', 'temperature'],
  create: (board, text) => new Ds18b20(board, text.line('data')),
};
