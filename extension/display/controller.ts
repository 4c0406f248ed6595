// The HD44780U's registers and instructions (datasheet ADE-207-272(Z), pages 23-31).
// display.ts brings the bytes here from the pins. Not emulated: the LCD drive waveforms and extension drivers.

export const DDRAM_SIZE = 80;
export const CGRAM_SIZE = 64;
export const LINE_LENGTH = 40;
export const SECOND_LINE = 0x40;
export const BLANK = 0x20;
export const NO_NIBBLE = -1;
/** A time before any run, which unlike -Infinity survives JSON. */
export const LONG_AGO_NS = -1e15;

/** The highest set bit of an instruction byte names the instruction; the lower bits are its options. */
export const Instruction = {
  clear: 0x01,
  home: 0x02,
  entryMode: 0x04,
  displayControl: 0x08,
  shift: 0x10,
  functionSet: 0x20,
  cgramAddress: 0x40,
  ddramAddress: 0x80,
} as const;

/** The options, by the datasheet's names. */
export const Bit = { ID: 2, S: 1, D: 4, C: 2, B: 1, SC: 8, RL: 4, DL: 0x10, N: 8, F: 4, BF: 0x80 } as const;

export const instructionOf = (byte: number) => (byte === 0 ? 0 : 0x80000000 >>> Math.clz32(byte));

export interface Controller<Bytes extends ArrayLike<number> = Uint8Array> {
  /** The bytes are in address order: with two lines, 0x00-0x27 and then 0x40-0x67. */
  ddram: Bytes;
  cgram: Bytes;
  /** 1 where a CGRAM byte has been written. The rest are undefined on a real part. */
  cgramDefined: Bytes;
  /** A capture that begins late has not seen everything: these mark each DDRAM byte, and AC, as unknown. */
  ddramUnknown: Bytes;
  acUnknown: boolean;
  /** Whether the first half of the byte under way came before the capture. */
  tornByte: boolean;
  ac: number;
  target: 'ddram' | 'cgram';
  /** How many places the display has been shifted to the left. */
  shift: number;
  ir: number;
  dr: number;
  increment: boolean;
  entryShift: boolean;
  displayOn: boolean;
  cursorOn: boolean;
  blinkOn: boolean;
  eightBit: boolean;
  twoLines: boolean;
  tallFont: boolean;
  /** Whether a Function Set has arrived since power-on. */
  configured: boolean;
  /** RS, R/W and DB7-4 of the first half of a 4-bit transfer, packed like the pins, or `NO_NIBBLE`. */
  firstNibble: number;
  /** RS, R/W and the byte of what the controller last executed, packed like the pins; -1 before the first. */
  executing: number;
  busyFromNs: number;
  busyUntilNs: number;
  /** A status read gives this address as AC until `acSettlesNs`. */
  previousAc: number;
  acSettlesNs: number;
}

/** A controller that is only looked at, whether it is live or a copy sent to a view. */
export type ControllerView = Readonly<Controller<ArrayLike<number>>>;

/** The state that the internal reset leaves (p23). It is busy until `readyNs`. */
export function powerOn(readyNs: number): Controller {
  return {
    ddram: new Uint8Array(DDRAM_SIZE).fill(BLANK),
    cgram: new Uint8Array(CGRAM_SIZE),
    cgramDefined: new Uint8Array(CGRAM_SIZE),
    ddramUnknown: new Uint8Array(DDRAM_SIZE),
    acUnknown: false,
    tornByte: false,
    ac: 0,
    target: 'ddram',
    shift: 0,
    ir: 0,
    dr: 0,
    increment: true,
    entryShift: false,
    displayOn: false,
    cursorOn: false,
    blinkOn: false,
    eightBit: true,
    twoLines: false,
    tallFont: false,
    configured: false,
    firstNibble: NO_NIBBLE,
    executing: -1,
    busyFromNs: LONG_AGO_NS,
    busyUntilNs: readyNs,
    previousAc: 0,
    acSettlesNs: LONG_AGO_NS,
  };
}

export function executeInstruction(chip: Controller, byte: number): void {
  chip.ir = byte;
  switch (instructionOf(byte)) {
    case Instruction.clear:
      chip.ddram.fill(BLANK);
      chip.ddramUnknown.fill(0);
      chip.increment = true;
      returnHome(chip);
      break;
    case Instruction.home:
      returnHome(chip);
      break;
    case Instruction.entryMode:
      chip.increment = (byte & Bit.ID) !== 0;
      chip.entryShift = (byte & Bit.S) !== 0;
      break;
    case Instruction.displayControl:
      chip.displayOn = (byte & Bit.D) !== 0;
      chip.cursorOn = (byte & Bit.C) !== 0;
      chip.blinkOn = (byte & Bit.B) !== 0;
      break;
    case Instruction.shift:
      if (byte & Bit.SC) {
        shiftDisplay(chip, byte & Bit.RL ? -1 : 1);
      } else {
        stepAc(chip, (byte & Bit.RL) !== 0);
        // A cursor move loads DR from DDRAM only (p31).
        if (chip.target === 'ddram') loadDr(chip);
      }
      break;
    case Instruction.functionSet:
      chip.eightBit = (byte & Bit.DL) !== 0;
      chip.tallFont = (byte & Bit.F) !== 0;
      chip.configured = true;
      setLines(chip, (byte & Bit.N) !== 0);
      break;
    case Instruction.cgramAddress:
      setAddress(chip, 'cgram', byte);
      break;
    case Instruction.ddramAddress:
      setAddress(chip, 'ddram', byte);
      break;
  }
}

export function writeData(chip: Controller, byte: number): void {
  chip.dr = byte;
  if (chip.acUnknown) return;
  if (chip.target === 'cgram') {
    writeCgram(chip, chip.ac, byte);
  } else {
    writeDdram(chip, ddramIndex(chip, chip.ac), byte);
    if (chip.entryShift) shiftDisplay(chip, chip.increment ? 1 : -1);
  }
  stepAc(chip, chip.increment);
}

/** The host has taken DR; the controller fetches the next byte. A read never shifts the display. */
export function finishRead(chip: Controller): void {
  stepAc(chip, chip.increment);
  loadDr(chip);
}

export function readStatus(chip: ControllerView, timeNs: number): number {
  return (timeNs < chip.busyUntilNs ? Bit.BF : 0) | (timeNs < chip.acSettlesNs ? chip.previousAc : chip.ac);
}

export function writeDdram(chip: Controller, index: number, byte: number): void {
  chip.ddram[index] = byte;
  chip.ddramUnknown[index] = 0;
}

export function writeCgram(chip: Controller, address: number, byte: number): void {
  chip.cgram[address] = byte;
  chip.cgramDefined[address] = 1;
}

export function setAddress(chip: Controller, target: Controller['target'], address: number): void {
  chip.target = target;
  chip.acUnknown = false;
  chip.ac = target === 'cgram' ? address & 0x3f : foldGap(chip, address & 0x7f);
  loadDr(chip);
}

export function setLines(chip: Controller, twoLines: boolean): void {
  chip.twoLines = twoLines;
  chip.shift %= lineLength(chip);
  if (chip.target === 'ddram') chip.ac = foldGap(chip, chip.ac);
}

export function shiftDisplay(chip: Controller, placesLeft: number): void {
  const length = lineLength(chip);
  chip.shift = (chip.shift + (placesLeft % length) + length) % length;
}

export const lineLength = (chip: ControllerView) => (chip.twoLines ? LINE_LENGTH : DDRAM_SIZE);

/** The controller ignores the font bit F in two-line mode, N=1 (p29). */
export const usesTallFont = (chip: ControllerView) => chip.tallFont && !chip.twoLines;

/** Maps an address in a gap of DDRAM to the one that it acts as. No datasheet settles this; see docs/modules.md. */
export function foldGap(chip: ControllerView, address: number): number {
  if (!chip.twoLines) return address % DDRAM_SIZE;
  return (address & 0x3f) < LINE_LENGTH ? address : (address + SECOND_LINE - LINE_LENGTH) & 0x7f;
}

/** The place in `ddram` of an address that exists. */
export function ddramIndex(chip: ControllerView, address: number): number {
  return address >= SECOND_LINE && chip.twoLines ? address - SECOND_LINE + LINE_LENGTH : address;
}

export function ddramAddress(chip: ControllerView, index: number): number {
  return chip.twoLines && index >= LINE_LENGTH ? index - LINE_LENGTH + SECOND_LINE : index;
}

export function byteAtAc(chip: ControllerView): number {
  return chip.target === 'cgram' ? chip.cgram[chip.ac] : chip.ddram[ddramIndex(chip, chip.ac)];
}

function returnHome(chip: Controller): void {
  chip.target = 'ddram';
  chip.acUnknown = false;
  chip.ac = 0;
  chip.shift = 0;
}

function loadDr(chip: Controller): void {
  chip.dr = byteAtAc(chip);
}

function stepAc(chip: Controller, up: boolean): void {
  // Every line, and CGRAM, ends just before a multiple of 8.
  if (up && (chip.ac + 1) & 7) chip.ac++;
  else stepAcRound(chip, up);
}

function stepAcRound(chip: Controller, up: boolean): void {
  if (chip.target === 'cgram') {
    chip.ac = (chip.ac + (up ? 1 : -1)) & 0x3f;
    return;
  }
  // Both lines form one ring of 80 cells.
  const index = ddramIndex(chip, chip.ac) + (up ? 1 : DDRAM_SIZE - 1);
  chip.ac = ddramAddress(chip, index < DDRAM_SIZE ? index : index - DDRAM_SIZE);
}
