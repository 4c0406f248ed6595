// How the module is wired to a program's board, and who says so.
import { isAdapterAddress, meantAddress } from '../board/adapters/table';
import type { Mismatch } from '../board/mismatch';
import { drivenInstead } from './traffic/mismatch';
import { findWirings, type TrialProgram } from './traffic/probe';
import type { Wiring } from '../board/wiring';
import type { TimeSlicer } from '../common/time-slicer';
import type { Fact } from '../common/fact';
import { hex } from '../common/format';
import { InputError } from '../common/input-error';
import type { Module } from '../display/module';
import { formatWiringTable, wiringTable } from '../display/wiring-table';
import type { ProjectSettings } from '../project/settings';
import { chooseWiring, describeWiring, spellWiring } from './found-wiring';
import type { Loader } from './loader';
import type { RunOptions } from './options';

export async function workOutWiring(
  { pins, i2c, adapter }: RunOptions,
  project: ProjectSettings,
  program: TrialProgram,
  loader: Loader,
  slicer: TimeSlicer,
): Promise<Fact<Wiring>> {
  const drawn = pins === undefined && i2c === undefined && adapter === undefined ? project.wiring : undefined;
  if (drawn) checkDrawnPins(drawn, program);
  const value = await chooseWiring(
    firstOfSeveralDisplays(await findWirings(program, drawn?.value ?? { pins, i2c, adapter }, slicer)),
    loader,
  );
  if (pins) return { value, from: 'given' };
  if (drawn) return { ...drawn, value };
  if (value.assumed) return { value, from: 'assumed', because: value.assumed };
  return { value, from: value.declared ? 'program' : 'traffic' };
}

/** A pin that the board lacks is a fault of the file that names it. */
function checkDrawnPins({ value, because = '' }: Fact<Partial<Wiring>>, { pinout }: TrialProgram): void {
  const { pins = {}, i2c } = value;
  // Behind a backpack, only SDA and SCL are the board's pins. The others are its ports.
  const onBoard = i2c === undefined ? Object.values(pins) : [pins.sda, pins.scl];
  try {
    for (const name of onBoard) if (name) pinout.find(name.replace(/^!/, ''));
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, { file: because }) : error;
  }
}

/** Traffic that is a display's at each of several addresses leaves no doubt: there are several displays. */
function firstOfSeveralDisplays(found: Wiring[]): Wiring[] {
  const addresses = [...new Set(found.flatMap(({ i2c }) => i2c ?? []))];
  if (found.length < 2 || addresses.length < found.length) return found;
  const assumed = `the program drives displays at ${addresses.map((each) => hex(each)).join(' and ')}, and the option i2c picks one`;
  return [{ ...found[0], assumed, otherDisplays: addresses.slice(1) }];
}

/** Searches although the options or the project have said how the board is wired. */
export async function findMismatch(
  { pins, i2c, adapter, ignore }: RunOptions,
  { value, from, because }: Fact<Wiring>,
  program: TrialProgram,
  loader: Loader,
  slicer: TimeSlicer,
): Promise<Mismatch | undefined> {
  if (ignore?.includes('wiring-mismatch')) return undefined;
  const isStated = from === 'project' || (pins ?? i2c ?? adapter) !== undefined;
  // What was left to the search, and found by it, is what the program drives.
  const wasFound = value.tried === true && pins?.e === undefined;
  const driven = isStated && !wasFound ? await drivenInstead(program, value, slicer) : undefined;
  const givenBy = (from === 'project' ? because : undefined) ?? 'the options';
  return driven && { driven, spelled: spellWiring(driven, loader), givenBy };
}

/** The announcement with a table to check the real board against, and a word on an address that cannot be right. */
export function wiringNotes(wiring: Fact<Wiring>, { pinout }: Module, loader: Loader): string[] {
  const { value, from } = wiring;
  const summary = announceWiring(wiring, loader);
  const table = formatWiringTable(wiringTable(pinout, value));
  const isFound = from === 'program' || from === 'traffic';
  const check = isFound ? `\nThat is what the code expects. Check your board against it:\n${table}` : '';
  const notes = summary === undefined ? [] : [summary + check];
  if (value.i2c === undefined || isAdapterAddress(value.i2c)) return notes;
  const hint = meantAddress(value.i2c)?.because ?? 'They are at 0x20 to 0x27 and 0x38 to 0x3F.';
  return [...notes, `No common backpack can have the address ${hex(value.i2c)}. ${hint}`];
}

/** Nothing for a wiring that the user gave. */
export function announceWiring(
  { value, from, because = '' }: Fact<Wiring>,
  loader: Loader,
): string | undefined {
  if (from === 'given') return undefined;
  const how = from === 'program' ? 'from the traffic, as the program declares it' : 'from the traffic';
  return describeWiring(value, from === 'project' ? `in ${because}` : how, loader);
}
