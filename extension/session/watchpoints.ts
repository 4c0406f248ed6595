// Breakpoints that are not on a line: on a byte of memory, on AC, and on a kind of transfer.
import { ddramIndex, foldGap, Instruction, instructionOf } from '../display/controller';
import type { Display } from '../display/display';
import { didYouMean, InputError } from '../common/input-error';
import { Access } from '../display/pins';
import type { DataTarget } from './data-ids';
import type { LoggedTransfer } from './transfer-log';

export type WatchedAccess = 'write' | 'read' | 'readWrite';

export function valueAt(display: Display, target: DataTarget): number {
  const chip = display.state.controllers[target.controller];
  if (target.memory === 'ac') return chip.ac;
  return target.memory === 'cgram'
    ? chip.cgram[target.address]
    : chip.ddram[ddramIndex(chip, foldGap(chip, target.address))];
}

/** Whether a transfer reads or writes the byte. Writing the value that is there already counts. */
export function touches(transfer: LoggedTransfer, target: DataTarget, watched: WatchedAccess): boolean {
  const { access, dropped, controller } = transfer;
  if (dropped || controller !== target.controller) return false;
  if (target.memory === 'ac') return access === Access.readStatus && watched !== 'write';
  const wanted =
    (access === Access.writeData && watched !== 'read') ||
    (access === Access.readData && watched !== 'write');
  return wanted && transfer.target === target.memory && transfer.address === target.address;
}

type TransferTest = (transfer: LoggedTransfer) => boolean;

const instruction =
  (...kinds: number[]): TransferTest =>
  ({ access, value, nibble }) =>
    access === Access.instruction && !nibble && kinds.includes(instructionOf(value));
const accessing =
  (...kinds: Access[]): TransferTest =>
  ({ access }) =>
    kinds.includes(access);

/** Each kind of transfer goes by the word that sends it in a script. */
const TRANSFER_KINDS = new Map<string, TransferTest>([
  ['clear', instruction(Instruction.clear)],
  ['home', instruction(Instruction.home)],
  ['entry', instruction(Instruction.entryMode)],
  ['display', instruction(Instruction.displayControl)],
  ['shift', instruction(Instruction.shift)],
  ['function', instruction(Instruction.functionSet)],
  ['address', instruction(Instruction.cgramAddress, Instruction.ddramAddress)],
  ['address cgram', instruction(Instruction.cgramAddress)],
  ['address ddram', instruction(Instruction.ddramAddress)],
  ['cmd', accessing(Access.instruction)],
  ['data', accessing(Access.writeData)],
  ['read', accessing(Access.readStatus, Access.readData)],
  ['read status', accessing(Access.readStatus)],
  ['read data', accessing(Access.readData)],
]);

const DATASHEET_NAMES = new Map([
  ['clear display', 'clear'],
  ['return home', 'home'],
  ['entry mode', 'entry'],
  ['display control', 'display'],
  ['function set', 'function'],
  ['set cgram address', 'address cgram'],
  ['set ddram address', 'address ddram'],
]);

export function findTransferKind(name: string): TransferTest {
  const words = name.trim().toLowerCase().replace(/\s+/g, ' ');
  const test = TRANSFER_KINDS.get(DATASHEET_NAMES.get(words) ?? words);
  if (test) return test;
  const known = [...TRANSFER_KINDS.keys()];
  throw new InputError(
    `'${name}' is not a kind of instruction.${didYouMean(words, known) || ` Use one of: ${known.join(', ')}.`}`,
  );
}
