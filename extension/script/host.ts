import { Bit, type Controller, Instruction, LONG_AGO_NS } from '../display/controller';
import type { Display } from '../display/display';
import {
  Access,
  BACKLIGHT,
  CONTROL,
  DB,
  DB_HIGH,
  DB_LOW,
  E1,
  E2,
  enableOf,
  ENABLES,
  HOST_DRIVES,
  isRead,
  pinsOf,
} from '../display/pins';
import { OSCILLATOR_KHZ, RESET_WAITS_NS } from '../display/timing';

/** One byte, or one lone nibble, that a statement sends. */
export interface Transfer {
  access: Access;
  value: number;
  nibble?: boolean;
  /** The enable lines to strobe, when they are not the selected ones. */
  enables?: number;
  /** Makes the transfer wait for the controller whatever the pace, and at least this long afterwards. */
  settleNs?: number;
}

/** Thrown through a statement when the run reaches its time limit. */
export class TimeIsUp extends Error {}

/** The processor that a script stands for: it wiggles the pins, and knows how long things take. */
export class ScriptHost {
  readonly state = {
    busWidth: 8,
    autoPace: true,
    enables: E1,
    roseNs: LONG_AGO_NS,
    fellNs: LONG_AGO_NS,
    strobes: 0,
    resetDoneNs: LONG_AGO_NS,
  };

  constructor(
    readonly display: Display,
    private readonly endNs = Infinity,
  ) {}

  /** The controller that `ac` and the like refer to. */
  get selected(): number {
    return this.state.enables === E2 ? 1 : 0;
  }

  get allEnables(): number {
    return this.display.module.controllers === 2 ? ENABLES : E1;
  }

  wait(ns: number): void {
    this.waitUntil(this.display.state.timeNs + ns);
  }

  /** Waits until every controller is ready, however slow. */
  settle(): void {
    this.display.state.timeNs = Math.max(this.display.state.timeNs, this.safeAtNs(ENABLES));
  }

  /** Changes the pins in `mask` at this instant. */
  setPins(mask: number, levels: number): void {
    const { pins: before, timeNs } = this.display.state;
    const after = (before & ~mask) | (levels & mask) | (this.state.busWidth === 4 ? DB_LOW : 0);
    if (~before & after & ENABLES) this.state.roseNs = timeNs;
    if (before & ~after & ENABLES) this.state.fellNs = timeNs;
    this.display.drive(after, timeNs);
  }

  /** Sends a transfer, and returns the byte read, if it is a read. */
  send(
    { access, value, nibble, enables = this.state.enables, settleNs }: Transfer,
    paced = this.state.autoPace,
  ): number {
    const patient = paced || settleNs !== undefined;
    let read: number;
    if (nibble) {
      read = this.strobe(access, value << 4, enables, patient);
    } else if (this.state.busWidth === 8) {
      read = this.strobe(access, value, enables, patient);
    } else {
      read = this.strobe(access, value, enables, patient) & DB_HIGH;
      read |= this.strobe(access, value << 4, enables, patient) >> 4;
    }
    if (settleNs !== undefined)
      this.waitUntil(Math.max(this.display.state.timeNs + settleNs, this.safeAtNs(enables)));
    return read;
  }

  /** Reads the busy flag of each selected controller, in turn so that they do not fight for the bus. */
  pollBusy(): boolean {
    return [E1, E2].some(
      (enables) =>
        this.state.enables & enables &&
        this.send({ access: Access.readStatus, value: 0, enables }, false) & Bit.BF,
    );
  }

  /** The shortest cycle that keeps every limit of the module. */
  private strobe(access: Access, value: number, enables: number, patient: boolean): number {
    const { display, state } = this;
    const { limits } = display.module;
    const holdNs = Math.max(limits.addressHoldNs, limits.dataHoldNs, limits.lowNs - limits.addressSetupNs);
    if (patient) this.waitUntil(this.safeAtNs(enables));
    // A `pins` statement may have moved E a moment ago.
    this.waitUntil(Math.max(state.fellNs + holdNs, state.roseNs + limits.cycleNs - limits.addressSetupNs));
    const startNs = display.state.timeNs;
    if (startNs >= this.endNs) throw new TimeIsUp();

    const data = isRead(access) ? DB : HOST_DRIVES | (value & DB) | (state.busWidth === 4 ? DB_LOW : 0);
    const pins = (display.state.pins & BACKLIGHT) | pinsOf(access) | data;
    state.roseNs = startNs + limits.addressSetupNs;
    state.fellNs = state.roseNs + Math.max(limits.highNs, limits.readDelayNs, limits.dataSetupNs);
    display.drive(pins | (display.state.pins & ENABLES), startNs);
    display.drive(pins | enables, state.roseNs);
    const read = display.sample(state.fellNs);
    display.drive(pins, state.fellNs);
    display.state.timeNs = Math.max(startNs + limits.cycleNs, state.fellNs + holdNs);

    const resets = (pins & (CONTROL | DB_HIGH)) === (Instruction.functionSet | Bit.DL);
    if (resets && state.strobes < RESET_WAITS_NS.length)
      state.resetDoneNs = state.fellNs + RESET_WAITS_NS[state.strobes];
    state.strobes++;
    return read;
  }

  /** Gives the time at which even the slowest controller would be ready for a strobe on these lines. */
  private safeAtNs(enables: number): number {
    const { controllers } = this.display.state;
    let safeNs = this.state.resetDoneNs;
    for (let index = 0; index < controllers.length; index++) {
      if (enables & enableOf(index)) safeNs = Math.max(safeNs, this.slowestReadyNs(controllers[index]));
    }
    // Round times keep an exported run on a coarse grid.
    return Math.ceil(safeNs / 100) * 100;
  }

  private slowestReadyNs({ executing, busyFromNs, busyUntilNs, acSettlesNs }: Controller): number {
    if (executing < 0) return busyUntilNs;
    const takesNs = Math.max(busyUntilNs, acSettlesNs) - busyFromNs;
    return busyFromNs + (takesNs * this.display.module.oscillatorKHz) / OSCILLATOR_KHZ.slowest;
  }

  private waitUntil(timeNs: number): void {
    const { state } = this.display;
    if (timeNs <= state.timeNs) return;
    state.timeNs = Math.min(timeNs, this.endNs);
    if (timeNs > this.endNs) throw new TimeIsUp();
  }
}
