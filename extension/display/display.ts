//          ┌────────────┐
//    RS ──►│            │   RS, R/W and DB are taken as E falls.
//   R/W ──►│ controller │   While E and R/W are high, the controller drives DB.
//    E1 ──►│            │   A 40x4 has a second controller on E2, sharing every other pin.
// DB7-0 ◄─►│            │
//          └────────────┘
import {
  type Controller,
  executeInstruction,
  finishRead,
  Instruction,
  LONG_AGO_NS,
  NO_NIBBLE,
  powerOn,
  readStatus,
  writeData,
} from './controller';
import type { Module } from './module';
import {
  Access,
  accessOf,
  BACKLIGHT,
  CONTROL,
  DB,
  DB_HIGH,
  DB_LOW,
  E1,
  E2,
  enableOf,
  isRead,
  pinsOf,
  RS,
  RW,
} from './pins';
import { OSCILLATOR_KHZ } from './timing';

export interface DisplayState {
  timeNs: number;
  pins: number;
  controllers: Controller[];
}

export enum Outcome {
  complete,
  /** The first nibble of a 4-bit transfer. */
  half,
  /** The strobe came while the controller was busy. */
  dropped,
}

/** One fall of an enable line. The object is reused, so a watcher copies what it keeps. */
export interface Strobe {
  controller: number;
  /** The controller as it was before the strobe. */
  chip: Controller;
  access: Access;
  /** The whole byte when the strobe completes one; otherwise the levels of DB7-0. */
  value: number;
  /** DB7-0 at this strobe alone. */
  levels: number;
  outcome: Outcome;
  timeNs: number;
}

/** The time of a change is in the display's state. */
export interface PinWatcher {
  pinsChanged(before: number, after: number): void;
}

export interface StrobeWatcher {
  strobed(strobe: Strobe): void;
}

/** A module as its pins see it: levels go in over simulated time, and the controllers follow. */
export class Display {
  readonly state: DisplayState;
  /** The source line behind the next pin change, as an id that the source hands out. */
  origin = 0;
  readonly pinWatchers: PinWatcher[] = [];
  /** The checks hear every change of a pin, so they are called without a loop. */
  pinChecks?: PinWatcher & { clockRewound(): void };
  readonly strobeWatchers: StrobeWatcher[] = [];
  /** A source that only estimates its cycles says here how many times longer the time since `sinceNs` may really be. */
  marginSince: (sinceNs: number) => number = () => 1;
  private readonly strobe: Strobe;
  private readonly slowdown: number;

  constructor(
    readonly module: Module,
    readonly poweredAtNs = 0,
    /** The possible error in the time between two edges. A limit counts as broken only if it is missed by more than this. */
    readonly toleranceNs = 0,
  ) {
    const controllers = Array.from({ length: module.controllers }, () =>
      powerOn(poweredAtNs + module.powerOnNs),
    );
    this.state = { timeNs: 0, pins: BACKLIGHT, controllers };
    this.strobe = {
      controller: 0,
      chip: controllers[0],
      access: Access.instruction,
      value: 0,
      levels: 0,
      outcome: Outcome.half,
      timeNs: LONG_AGO_NS,
    };
    this.slowdown = OSCILLATOR_KHZ.typical / module.oscillatorKHz;
  }

  /** The host sets every pin. A line that changes at the instant E falls is taken at its old level. */
  drive(pins: number, timeNs: number): void {
    const { state } = this;
    const before = state.pins;
    state.timeNs = timeNs;
    if (pins === before) return;
    state.pins = pins;
    if (this.pinWatchers.length > 0) this.tellPinWatchers(before, pins);
    this.pinChecks?.pinsChanged(before, pins);
    const fallen = before & ~pins;
    if (fallen & E1) this.latch(0, before);
    if (fallen & E2) this.latch(1, before);
  }

  /** The levels that the module puts on DB7-0. Lines that it leaves alone are pulled up, and low wins a fight. */
  sample(timeNs: number): number {
    const { pins, controllers } = this.state;
    let levels = DB;
    for (let index = 0; index < controllers.length; index++) {
      if (pins & RW && pins & enableOf(index)) levels &= output(controllers[index], pins, timeNs);
    }
    return levels;
  }

  /** Takes back time that a source cannot follow. An instruction that had finished stays finished. */
  rewindClock(ns: number): void {
    this.state.timeNs -= ns;
    for (const chip of this.state.controllers) {
      chip.busyFromNs -= ns;
      chip.busyUntilNs -= ns;
      chip.acSettlesNs -= ns;
    }
    this.pinChecks?.clockRewound();
  }

  /** How long a transfer keeps the controller busy. Byte 0x00 is no instruction, and takes no time. */
  executionNs(access: Access, byte: number): number {
    const { times } = this.module;
    if (access === Access.readStatus || (access === Access.instruction && byte === 0)) return 0;
    if (access !== Access.instruction) return times.dataNs * this.slowdown;
    return (byte < Instruction.entryMode ? times.clearNs : times.instructionNs) * this.slowdown;
  }

  /** This is kept out of `drive`, which is then small enough to be inlined. */
  private tellPinWatchers(before: number, after: number): void {
    for (const watcher of this.pinWatchers) watcher.pinsChanged(before, after);
  }

  private isSurelyBusy({ executing, busyFromNs, busyUntilNs }: Controller): boolean {
    const passedNs = this.state.timeNs - busyFromNs;
    return executing < 0 || passedNs * this.marginSince(busyFromNs) < busyUntilNs - busyFromNs;
  }

  private latch(controller: number, pins: number): void {
    const { timeNs, controllers } = this.state;
    if (controller >= controllers.length) return;
    const chip = controllers[controller];
    const access = accessOf(pins);
    const levels = isRead(access) ? output(chip, pins, timeNs) : pins & DB;
    let value = levels;
    let outcome = Outcome.complete;
    // While BF is set only the status read is accepted (p24).
    if (
      timeNs + this.toleranceNs < chip.busyUntilNs &&
      access !== Access.readStatus &&
      this.isSurelyBusy(chip)
    )
      outcome = Outcome.dropped;
    else if (chip.firstNibble !== NO_NIBBLE) value = (chip.firstNibble & DB_HIGH) | (value >> 4);
    else if (!chip.eightBit) outcome = Outcome.half;

    const { strobe } = this;
    strobe.controller = controller;
    strobe.chip = chip;
    strobe.access = access;
    strobe.value = value;
    strobe.levels = levels;
    strobe.outcome = outcome;
    strobe.timeNs = timeNs;
    // An indexed loop is less code than `for of`, which leaves the JIT compiler room to inline the checks.
    for (let index = 0; index < this.strobeWatchers.length; index++)
      this.strobeWatchers[index].strobed(strobe);

    if (outcome === Outcome.half) chip.firstNibble = (pins & CONTROL) | (value & DB_HIGH);
    if (outcome === Outcome.complete) this.execute(chip, access, value);
  }

  private execute(chip: Controller, access: Access, value: number): void {
    const { timeNs } = this.state;
    chip.firstNibble = NO_NIBBLE;
    if (chip.tornByte) {
      chip.tornByte = false;
      return;
    }

    const takesNs = this.executionNs(access, value);
    if (takesNs === 0) return;
    chip.executing = pinsOf(access) | value;
    chip.busyFromNs = timeNs;
    chip.busyUntilNs = timeNs + takesNs;
    if (access === Access.instruction) {
      chip.acSettlesNs = timeNs;
      executeInstruction(chip, value);
      return;
    }
    chip.previousAc = chip.ac;
    chip.acSettlesNs = chip.busyUntilNs + this.module.times.addressUpdateNs * this.slowdown;
    if (access === Access.writeData) writeData(chip, value);
    else finishRead(chip);
  }
}

/** What a controller drives during a read. On a 4-bit bus the high nibble goes first. */
function output(chip: Controller, pins: number, timeNs: number): number {
  const byte = pins & RS ? chip.dr : readStatus(chip, timeNs);
  if (chip.eightBit) return byte;
  return ((chip.firstNibble === NO_NIBBLE ? byte : byte << 4) & DB_HIGH) | DB_LOW;
}
