import type { AvrCore } from '../core';
import type { MachineHooks } from '../../../machine/pins';
import { type Pin, portIndex } from '../pins';
import { ALL_BITS, TestedBits } from '../tested-bits';

/** The settings that a peripheral forces on a pin. DDR and PORT still decide those that it leaves out. */
export interface Override {
  readonly output?: boolean;
  /** The level of the pin while it is an output. */
  readonly level?: boolean;
  /** An output lets go where it would be high. Its pull-up then stands for the resistor on the bus. */
  readonly openDrain?: boolean;
}

/** Takes a pin, or with undefined gives it back. */
export type Claim = (override: Override | undefined) => void;

export const INPUT: Override = { output: false };
const [LOW, HIGH] = [{ level: false }, { level: true }];
export const levelOf = (high: boolean): Override => (high ? HIGH : LOW);

interface AvrPort {
  index: number;
  PIN: number;
  /** The address of DDR. PORT is at the next address. */
  DDR: number;
  /** The pins that have a watcher. */
  watched: number;
  /** The levels and directions that the hooks were last told. */
  shown: { levels: number; directions: number };
  /** PORT, as it was last seen. */
  written: { levels: number };
  /** If two peripherals claim one pin, the later claim wins. */
  claims: { pin: Pin; unit: string; state: { override: Override | undefined } }[];
  /** The pins whose level a unit decides, and those whose direction it does. */
  override: { mask: number; levels: number };
  forced: { mask: number; levels: number };
  openDrain: { mask: number; levels: number };
  /** The pins that are driven from outside, and their levels. */
  outside: { mask: number; levels: number };
}

/** Sets one pin of a mask and its levels; undefined takes the pin out of the mask. */
function drive(target: { mask: number; levels: number }, pin: Pin, level: boolean | undefined): void {
  const mask = 1 << (pin & 7);
  target.mask = level === undefined ? target.mask & ~mask : target.mask | mask;
  target.levels = level ? target.levels | mask : target.levels & ~mask;
}

/** The I/O ports. Each PIN register always holds the levels of its pins. */
export class Ports {
  private readonly ports: (AvrPort | undefined)[] = [];
  private readonly watchers: { pin: Pin; onEdge: (level: boolean) => void }[] = [];
  private readonly testedBits: TestedBits;

  constructor(
    private readonly core: AvrCore,
    private readonly hooks: MachineHooks,
  ) {
    this.testedBits = new TestedBits(core);
    const { layout } = core.processor;
    for (const [letter, PIN] of Object.entries(layout.PIN))
      this.add(portIndex(letter), PIN, layout.DDR?.[letter] ?? PIN + 1);
  }

  /** Gives the PORT register, with the outputs of units in place of the bits that they override. */
  levels(index: number): number {
    return this.ports[index]?.shown.levels ?? 0;
  }

  directions(index: number): number {
    return this.ports[index]?.shown.directions ?? 0;
  }

  /** The pin's bit of PORT. */
  writtenTo(pin: Pin): boolean {
    return ((this.ports[pin >> 3]?.written.levels ?? 0) & (1 << (pin & 7))) !== 0;
  }

  isHigh(pin: Pin): boolean {
    const port = this.ports[pin >> 3];
    return port !== undefined && (this.core.data[port.PIN] & (1 << (pin & 7))) !== 0;
  }

  /** Drives an input from outside. With undefined the pin follows its pull-up, and is low without one. */
  setInput(pin: Pin, level: boolean | undefined): void {
    const port = this.ports[pin >> 3];
    if (!port) return;
    drive(port.outside, pin, level);
    this.sense(port);
  }

  isOutput(pin: Pin): boolean {
    return (this.directions(pin >> 3) & (1 << (pin & 7))) !== 0;
  }

  /** Whether something outside puts a level on the pin. */
  isHeld(pin: Pin): boolean {
    return ((this.ports[pin >> 3]?.outside.mask ?? 0) & (1 << (pin & 7))) !== 0;
  }

  /** Tells the board that the program depends on this pin. */
  read(pin: Pin): void {
    this.hooks.portRead(pin >> 3, 1 << (pin & 7));
  }

  toggle(pin: Pin): void {
    const port = this.ports[pin >> 3];
    if (!port) return;
    this.core.data[port.DDR + 1] ^= 1 << (pin & 7);
    this.update(port);
  }

  /** The means for a unit to take a pin from its port. A reset gives it back. */
  claim(pin: Pin, unit: string): Claim {
    const port = this.ports[pin >> 3];
    if (!port) throw new Error(`${unit} has a pin on a missing port.`);
    const state = this.core.keepUntilReset<{ override: Override | undefined }>({ override: undefined });
    port.claims.push({ pin, unit, state });
    return (override) => {
      if (override === state.override) return;
      const changesHands = !override || !state.override;
      state.override = override;
      this.applyClaims(port, pin, changesHands);
      this.update(port);
    };
  }

  watch(pin: Pin, onEdge: (level: boolean) => void): void {
    const port = this.ports[pin >> 3];
    if (port) port.watched |= 1 << (pin & 7);
    this.watchers.push({ pin, onEdge });
  }

  private applyClaims(port: AvrPort, pin: Pin, changesHands: boolean): void {
    let owner: AvrPort['claims'][number] | undefined;
    for (const claim of port.claims) if (claim.pin === pin && claim.state.override) owner = claim;
    drive(port.override, pin, owner?.state.override?.level);
    drive(port.forced, pin, owner?.state.override?.output);
    drive(port.openDrain, pin, owner?.state.override?.openDrain);
    if (changesHands) this.hooks.pinTaken?.(pin, owner?.unit);
  }

  private add(index: number, PIN: number, DDR: number): void {
    const { core } = this;
    const { data } = core;
    const { classic, PUD } = core.processor.layout;
    const port: AvrPort = {
      index,
      PIN,
      DDR,
      watched: 0,
      shown: core.keep({ levels: 0, directions: 0 }),
      written: core.keepUntilReset({ levels: 0 }),
      claims: [],
      openDrain: core.keepUntilReset({ mask: 0, levels: 0 }),
      forced: core.keepUntilReset({ mask: 0, levels: 0 }),
      override: core.keepUntilReset({ mask: 0, levels: 0 }),
      outside: core.keep({ mask: 0, levels: 0 }),
    };
    this.ports[index] = port;
    const store = (address: number, value: number) => {
      data[address] = value;
      this.update(port);
    };
    core.onRead(PIN, () => {
      const tested = this.testedBits.find();
      this.hooks.portRead(index, tested === ALL_BITS ? tested & ~port.shown.directions : tested);
      return data[PIN];
    });
    core.onWrite(PIN, (value, mask) => {
      if (!classic) store(DDR + 1, data[DDR + 1] ^ (value & mask));
    });
    core.onWrite(DDR, (value) => store(DDR, value));
    core.onWrite(DDR + 1, (value) => store(DDR + 1, value));
    core.afterWrite(PUD.register, () => this.sense(port));
    core.onReset(() => {
      // Inputs that stay high through a reset make no edge.
      data[PIN] = port.outside.levels;
      for (const { pin } of port.claims) this.applyClaims(port, pin, true);
      this.update(port);
    });
  }

  private update(port: AvrPort): void {
    const { data } = this.core;
    const { shown, override, forced, written } = port;
    const outputs = (data[port.DDR] & ~forced.mask) | forced.levels;
    const taken = override.mask & outputs;
    const levels = (data[port.DDR + 1] & ~taken) | (override.levels & taken);
    const directions = outputs & ~(port.openDrain.levels & levels);
    const inVain = (data[port.DDR + 1] ^ written.levels) & (~outputs | taken);
    written.levels = data[port.DDR + 1];
    if (levels !== shown.levels || directions !== shown.directions) {
      shown.levels = levels;
      shown.directions = directions;
      this.sense(port);
      this.hooks.portChanged(port.index);
    }
    if (inVain) this.hooks.wroteUndriven?.(port.index, inVain);
  }

  private sense(port: AvrPort): void {
    const { core } = this;
    const { levels, directions } = port.shown;
    const pullUps = core.isSet(core.processor.layout.PUD) ? 0 : levels;
    const inputs = port.outside.levels | (pullUps & ~port.outside.mask);
    const pins = (levels & directions) | (inputs & ~directions);
    const edges = (pins ^ core.data[port.PIN]) & port.watched;
    core.data[port.PIN] = pins;
    if (!edges) return;
    for (const { pin, onEdge } of this.watchers) {
      const mask = 1 << (pin & 7);
      if (pin >> 3 === port.index && edges & mask) onEdge((pins & mask) !== 0);
    }
  }
}
