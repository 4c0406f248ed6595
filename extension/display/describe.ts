// Describes bytes and registers in words.
import {
  Bit,
  byteAtAc,
  type ControllerView,
  Instruction,
  instructionOf,
  lineLength,
  NO_NIBBLE,
  usesTallFont,
} from './controller';
import { formatDuration, hex } from '../common/format';
import { Access, accessOf, DB } from './pins';
import { FIRST_ROM_CODE, type Rom } from './rom';
import { decodeCode, slotOf } from './text';

const INSTRUCTION_NAMES: Record<number, string> = {
  0: 'No instruction',
  [Instruction.clear]: 'Clear',
  [Instruction.home]: 'Home',
  [Instruction.entryMode]: 'Entry Mode',
  [Instruction.displayControl]: 'Display Control',
  [Instruction.shift]: 'Shift',
  [Instruction.functionSet]: 'Function Set',
  [Instruction.cgramAddress]: 'Set CGRAM Address',
  [Instruction.ddramAddress]: 'Set DDRAM Address',
};

/** An option bit of an instruction: its datasheet name, and what 0 and 1 mean. */
type OptionBit = readonly [name: string, mask: number, clear: string, set: string];

const OPTION_BITS: Partial<Record<number, OptionBit[]>> = {
  [Instruction.entryMode]: [
    ['I/D', Bit.ID, 'decrement', 'increment'],
    ['S', Bit.S, 'no shift', 'shift'],
  ],
  [Instruction.displayControl]: [
    ['D', Bit.D, 'display off', 'display on'],
    ['C', Bit.C, 'cursor off', 'cursor on'],
    ['B', Bit.B, 'blink off', 'blink on'],
  ],
  [Instruction.shift]: [
    ['S/C', Bit.SC, 'cursor', 'display'],
    ['R/L', Bit.RL, 'left', 'right'],
  ],
  [Instruction.functionSet]: [
    ['DL', Bit.DL, '4-bit', '8-bit'],
    ['N', Bit.N, '1 line', '2 lines'],
    ['F', Bit.F, '5x8', '5x10'],
  ],
};

export const instructionName = (byte: number) => INSTRUCTION_NAMES[instructionOf(byte)];
export const optionBits = (byte: number) => OPTION_BITS[instructionOf(byte)] ?? [];

/** Describes an instruction as in `Function Set: 4-bit, 2 lines, 5x8`. */
export function describeInstruction(byte: number): string {
  const name = instructionName(byte);
  if (byte >= Instruction.cgramAddress) return `${name} ${hex(byte - instructionOf(byte))}`;
  const options = optionBits(byte).map(([, mask, clear, set]) => (byte & mask ? set : clear));
  return options.length ? `${name}: ${options.join(', ')}` : name;
}

/** `'A'`, or `glyph 0` for a custom character. */
export function describeCode(rom: Rom, code: number, tallFont = false): string {
  return code < FIRST_ROM_CODE ? `glyph ${slotOf(code, tallFont)}` : `'${decodeCode(rom, code, tallFont)}'`;
}

/** Draws a row of dots as `.#.#.` */
export const drawRow = (row: number) =>
  (row & 0x1f).toString(2).padStart(5, '0').replaceAll('0', '.').replaceAll('1', '#');

/** A byte as the memory that holds it would show it. */
export function describeByte(
  rom: Rom,
  target: ControllerView['target'],
  byte: number,
  tallFont = false,
): string {
  return target === 'cgram' ? drawRow(byte) : describeCode(rom, byte, tallFont);
}

export function describeTransfer(
  rom: Rom,
  access: Access,
  byte: number,
  target: ControllerView['target'],
): string {
  if (access === Access.instruction) return describeInstruction(byte);
  if (access === Access.readStatus)
    return `Read status: ${byte & Bit.BF ? 'busy' : 'ready'}, AC ${hex(byte & ~Bit.BF)}`;
  return `${access === Access.writeData ? 'Write' : 'Read'} ${describeByte(rom, target, byte)}`;
}

export interface RegisterText {
  /** The register's name in expressions. */
  name: string;
  value: string;
}

/** The registers and flags as the Variables view and the panel list them. */
export function describeRegisters(rom: Rom, chip: ControllerView, timeNs: number): RegisterText[] {
  const pointsAt = byteAtAc(chip);
  const busyNs = chip.busyUntilNs - timeNs;
  const flag = (on: boolean, clear: string, set: string) => (on ? `1 ${set}` : `0 ${clear}`);
  const movedRight = lineLength(chip) - chip.shift;
  const values = {
    ac: chip.acUnknown
      ? 'unknown so far'
      : `${hex(chip.ac)} in ${chip.target.toUpperCase()}, at ${hex(pointsAt)} ${describeByte(rom, chip.target, pointsAt, usesTallFont(chip))}`,
    last:
      chip.executing < 0
        ? 'nothing since power-on'
        : `${hex(chip.executing & DB)} ${describeTransfer(rom, accessOf(chip.executing), chip.executing & DB, chip.target)}`,
    busy: flag(busyNs > 0, 'ready', `busy for ${formatDuration(busyNs)} more`),
    displayOn: flag(chip.displayOn, 'display off', 'display on'),
    cursorOn: flag(chip.cursorOn, 'cursor off', 'cursor on'),
    blinkOn: flag(chip.blinkOn, 'blink off', 'blink on'),
    increment: flag(chip.increment, 'AC counts down', 'AC counts up'),
    entryShift: flag(chip.entryShift, 'display stays on a write', 'display shifts on a write'),
    shift:
      chip.shift === 0
        ? '0 not shifted'
        : `${chip.shift} left${movedRight < chip.shift ? ` (${movedRight} right)` : ''}`,
    eightBit: flag(
      chip.eightBit,
      chip.firstNibble === NO_NIBBLE ? '4-bit bus' : '4-bit bus, half-way through a byte',
      '8-bit bus',
    ),
    twoLines: flag(chip.twoLines, 'one line', 'two lines'),
    tallFont: flag(
      chip.tallFont,
      '5x8 font',
      chip.twoLines ? '5x10 font, ignored with two lines' : '5x10 font',
    ),
    ir: `${hex(chip.ir)} ${describeInstruction(chip.ir)}`,
    dr: hex(chip.dr),
  };
  return Object.entries(values).map(([name, value]) => ({ name, value }));
}
