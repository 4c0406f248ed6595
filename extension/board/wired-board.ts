import { formatTime, hex } from '../common/format';
import { InputError } from '../common/input-error';
import { type Display, Outcome } from '../display/display';
import { DB, ENABLES, RW } from '../display/pins';
import { PinActivity } from './activity';
import { backlightDriver } from './adapters/aip31068';
import { directWires } from './adapters/direct';
import { onBackpack, onI2c, onShield, onShiftLines } from './adapters/connect';
import { type Adapter, findPort } from './adapters/table';
import { Board } from './board';
import { type Device, Drive } from './device';
import { type BoardParts, Inputs } from './inputs';
import type { Pinout } from './mcu';
import { PinI2c } from './pin-i2c';
import { Socket, type SocketListener } from './socket';
import { UnknownRs } from './unknown-rs';
import {
  adapterOf,
  boardWith,
  busLines,
  I2C_ROLES,
  resolveWires,
  SHIFT_ROLES,
  UNKNOWN_LINE,
  type Wire,
  wiredPins,
  type Wiring,
} from './wiring';
import type { I2cChip, PortLoad } from './adapters/ports';

/** A display that is not shown takes every byte, and is never busy. */
const UNWATCHED: I2cChip = { state: {}, write: () => undefined, read: () => 0 };

/** A board with the module and the user's inputs on it. */
export class WiredBoard extends Board {
  readonly socket: Socket;
  readonly inputs: Inputs;
  private readonly activity = new PinActivity(this);
  /** `ports` holds the levels of the adapter's ports. */
  private readonly state = { hasTransferred: false, isSilenceExplained: false, ports: 0 };
  private readonly adapter?: Adapter;
  private readonly unknownRs?: UnknownRs;

  constructor(
    pinout: Pinout,
    private readonly initialWiring: Wiring,
    display: Display,
    private readonly listener: SocketListener,
    parts: BoardParts = { wanted: [] },
  ) {
    super(pinout);
    const { pins, i2c } = initialWiring;
    const adapter = (this.adapter = adapterOf(initialWiring));
    const find = (name: string) => pinout.find(name);
    const wires = resolveWires(pins, adapter ? (name) => findPort(adapter, name) : find);
    const wired = wires.map(({ line }) => line);
    const byHand = busLines(pins, I2C_ROLES, find);
    const shifting = busLines(pins, SHIFT_ROLES, find);
    const taken = [...(adapter ? shifting : wired), ...byHand];
    const shared = taken.find((line, index) => taken.indexOf(line) !== index);
    if (shared !== undefined)
      throw new InputError(`The pins give ${pinout.nameOf(shared)} twice. Give each line a pin of its own.`);
    if (i2c !== undefined && byHand.length === 0) taken.push(...pinout.i2cLines);

    if (pins.rs === UNKNOWN_LINE)
      this.unknownRs = adapter
        ? new UnknownRs(
            [...adapter.ports.keys()].filter((port) => !wired.includes(port)),
            (port) => ((this.state.ports >> port) & 1 ? Drive.high : Drive.low),
          )
        : new UnknownRs(
            pinout.lines.filter((line) => !taken.includes(line)),
            (line) => this.driveOf(line),
          );
    const onPorts = adapter ? wires : wires.map((wire, line) => ({ ...wire, line }));
    this.socket = new Socket(this, display, onPorts, listener, this.unknownRs);
    this.inputs = new Inputs(this, { taken, addresses: i2c === undefined ? [] : [i2c], ...parts });
    const devices = [
      { state: this.state },
      this.activity,
      this.socket,
      ...(this.unknownRs ? [{ state: this.unknownRs.state }] : []),
      ...(adapter ? this.onAdapter(adapter, wires, shifting) : this.onWires(wired, onPorts)),
      ...(initialWiring.otherDisplays ?? []).flatMap((address) => onI2c(this, address, UNWATCHED)),
      ...(byHand.length ? [new PinI2c(this, [byHand[0], byHand[1]])] : []),
    ];
    for (const device of devices) this.attach(device);
    display.strobeWatchers.push({
      strobed: ({ outcome }) => (this.state.hasTransferred ||= outcome !== Outcome.half),
    });
  }

  /** An RS that was unknown has its name once text has come. */
  get wiring(): Wiring {
    const { initialWiring, adapter } = this;
    const line = this.unknownRs?.state.line;
    if (line === undefined) return initialWiring;
    return {
      ...initialWiring,
      pins: { ...initialWiring.pins, rs: adapter?.ports[line] ?? this.pinout.nameOf(line) },
    };
  }

  /** A finding has named a fault of the module's lines. It explains any silence, and a run may stop for it. */
  faultFound(): void {
    this.state.isSilenceExplained = true;
    this.listener.driven();
  }

  /** Says what was active instead, as long as nothing has strobed E and no reason is known. */
  get silence(): string | undefined {
    if (this.state.hasTransferred || this.state.isSilenceExplained) return undefined;
    const { i2c, tried } = this.wiring;
    const cure = tried
      ? 'A trial run saw the first write come later. Raise the option until.'
      : 'Check the options pins and i2c.';
    return `Nothing has strobed E${i2c === undefined ? '' : ` through a backpack at ${hex(i2c)}`} in ${formatTime(this.socket.timeNs)}. ${this.activity.describe()} ${cure}`;
  }

  private onWires(lines: readonly number[], onPorts: readonly Wire[]): Device[] {
    const { socket, unknownRs } = this;
    const portsOf = (pins: number) =>
      onPorts.reduce((ports, { pin, line }) => (pin & pins ? ports | (1 << line) : ports), 0);
    return [
      directWires(this, lines, socket, wiredPins(onPorts) & RW ? portsOf(DB) : 0, portsOf(ENABLES)),
      ...(unknownRs ? [{ lines: unknownRs.candidates, update: () => socket.otherLineMoved() }] : []),
    ];
  }

  private onAdapter(adapter: Adapter, wires: readonly Wire[], shifting: readonly number[]): Device[] {
    const { socket, state, initialWiring } = this;
    const module: PortLoad = {
      set: (levels, driven, floating) => socket.set((state.ports = levels), driven, floating),
      heldLow: () => socket.heldLow(),
    };
    if (!adapter.i2c) {
      if (shifting.length === 0)
        throw new InputError(
          `Add the lines of the ${adapter.name} to the pins, as in data=11,clock=13,latch=10.`,
        );
      return [onShiftLines(this, shifting, module)];
    }
    const backpack = onBackpack(module, wires);
    const isShield = boardWith(adapter, initialWiring.pins) === 'adafruit-shield';
    const load = isShield ? onShield(backpack, this.inputs.shieldOnExpander()) : backpack;
    return [
      ...onI2c(this, initialWiring.i2c ?? adapter.i2c.usualAddress, adapter.i2c.chip(load, { clock: this })),
      ...(adapter.builtIn ? [backlightDriver()] : []),
    ];
  }
}
