import type { Display } from '../display/display';
import { BACKLIGHT, DB, E1, ENABLES, HOST_DRIVES, RS } from '../display/pins';
import type { PortLoad } from './adapters/ports';
import type { Board } from './board';
import type { UnknownRs } from './unknown-rs';
import type { Wire } from './wiring';

/** A backlight that is dimmed by PWM counts as on. It is off once it has been low for this long. */
const PERSISTENCE_NS = 20e6;

export interface SocketListener {
  /** An enable line is about to move. */
  strobing(): void;
  /** The module's pins have been set. */
  driven(): void;
}

/** The module, wired to an adapter's ports. It keeps the display's clock with the processor's. */
export class Socket implements PortLoad {
  readonly state = {
    /** Undefined until the adapter has given its levels from power-on. */
    pins: undefined as number | undefined,
    /** How far the display's clock is ahead of the processor's, from statements run in the Debug Console. */
    skewNs: 0,
    syncedNs: 0,
    backlightLow: false,
    backlightFellNs: 0,
  };

  constructor(
    private readonly board: Board,
    readonly display: Display,
    private readonly wires: readonly Wire[],
    private readonly listener: SocketListener,
    private readonly unknownRs?: UnknownRs,
  ) {}

  get timeNs(): number {
    return this.board.timeNs + this.state.skewNs;
  }

  set(levels: number, driven: number, floating: number): void {
    let pins = DB | BACKLIGHT;
    for (const { pin, line, inverted } of this.wires) {
      const port = 1 << line;
      // The module pulls up all but E.
      const high = floating & port ? !(pin & ENABLES) : ((levels & port) !== 0) !== inverted;
      pins = (high ? pins | pin : pins & ~pin) | (driven & port && pin & DB ? HOST_DRIVES : 0);
    }
    // The levels from power-on are no edges.
    if (this.state.pins === undefined) this.display.state.pins = this.state.pins = pins;
    else this.setPins(this.unknownRs ? this.withRs(pins, this.unknownRs) : pins);
  }

  /** A line that may be RS, and is on none of the wires, has moved. */
  otherLineMoved(): void {
    const { state, unknownRs } = this;
    if (!unknownRs || state.pins === undefined) return;
    const pins = this.withRs(state.pins, unknownRs);
    if (pins !== state.pins) this.setPins(pins);
  }

  heldLow(): number {
    const low = DB & ~this.display.sample(this.timeNs);
    return this.wires.reduce((ports, { pin, line }) => (pin & low ? ports | (1 << line) : ports), 0);
  }

  /** Lets the processor run, and brings the display's clock along. */
  keepingTime(run: () => void): void {
    const { state, display } = this;
    if (display.state.timeNs !== state.syncedNs) {
      state.skewNs = display.state.timeNs - this.board.timeNs;
      this.setPins(state.pins ?? 0);
    }
    run();
    display.state.timeNs = state.syncedNs = this.timeNs;
    if (state.backlightLow && this.timeNs - state.backlightFellNs >= PERSISTENCE_NS)
      display.state.pins &= ~BACKLIGHT;
  }

  private withRs(pins: number, rs: UnknownRs): number {
    const { state } = this.display;
    const fallen = state.pins & ~pins & ENABLES;
    rs.moved();
    // The line rose before this strobe, so it makes no edge now.
    if (fallen && rs.binds(state.controllers[fallen & E1 ? 0 : state.controllers.length - 1], state.pins))
      state.pins |= RS;
    return rs.isHigh ? pins | RS : pins & ~RS;
  }

  private setPins(pins: number): void {
    const { state, display, listener, timeNs } = this;
    const low = !(pins & BACKLIGHT);
    if (low && !state.backlightLow) state.backlightFellNs = timeNs;
    state.backlightLow = low;
    state.pins = pins;
    if ((pins ^ display.state.pins) & ENABLES) listener.strobing();
    display.drive(low && timeNs - state.backlightFellNs < PERSISTENCE_NS ? pins | BACKLIGHT : pins, timeNs);
    listener.driven();
  }
}
