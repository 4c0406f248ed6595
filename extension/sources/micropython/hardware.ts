// The services through which the stand-in modules work the board: pins, their interrupts, the ADC, I2C and the serial port.
import type { Board } from '../../board/board';
import { Drive } from '../../board/device';
import type { HostCall, Services } from './calls';
import type { PythonClock } from './clock';

/** These numbers match stand-ins/_board.py. */
const Mode = { input: 0, output: 1, openDrain: 2 };
const PULLS = [Drive.none, Drive.pullUp, Drive.pullDown];
const Edge = { falling: 1, rising: 2 };
const I2c = { read: 1, stop: 2 };
const NO_ANSWER = -1;
const MOST_WAITING = 8;
const LONGEST_POLL_US = 1000;

const idlePins = () => ({
  modes: [] as (number | undefined)[],
  pulls: [] as (Drive | undefined)[],
  written: [] as (boolean | undefined)[],
  /** For each line, the edges that interrupt, and its level when it was last read. */
  triggers: new Map<number, { edges: number; level: boolean }>(),
  /** A waiting interrupt is four times its line, plus its edge. */
  interrupts: [] as number[],
});

export class Hardware {
  readonly state = { ...idlePins(), received: [] as number[] };
  /** The board keeps what it knows of a port by the identity of its list. */
  private readonly ports: (readonly number[])[] = [];

  constructor(
    private readonly board: Board,
    private readonly clock: PythonClock,
  ) {
    for (const line of board.pinout.lines) this.ports[line] = [line];
    clock.onReset(() => this.reset());
  }

  readonly services: Services = {
    mode: (call) => {
      const line = call.integer(0);
      this.state.modes[line] = call.integer(1);
      this.state.pulls[line] = PULLS[call.integer(2)];
      if (this.board.ownerOf(line)) this.board.takeOver(line, undefined);
      return this.drive(line);
    },
    write: (call) => {
      const { state, board } = this;
      const [line, level] = [call.integer(0), call.integer(1) !== 0];
      if (level === this.writtenTo(line)) return 0;
      state.written[line] = level;
      if (!state.modes[line] || !board.isPortPin(line)) board.wroteUndriven(this.ports[line]);
      return board.isPortPin(line) ? this.drive(line) : 0;
    },
    written: (call) => Number(this.writtenTo(call.integer(0))),
    read: (call) => Number(this.read(call.integer(0))),
    // Gives the microseconds that a line took to reach a level.
    await: (call) => {
      const { clock } = this;
      const [line, level] = [call.integer(0), call.integer(1) !== 0];
      const [fromUs, endUs] = [clock.timeUs, clock.timeUs + call.integer(2)];
      // The firmware polls the line. The board hears of fewer and fewer of those reads, which is quicker.
      for (let stepUs = 1; this.read(line) !== level; stepUs = Math.min(2 * stepUs, LONGEST_POLL_US)) {
        if (clock.timeUs >= endUs) return NO_ANSWER;
        clock.passTo(Math.min(endUs, clock.schedule.deadline, clock.timeUs + stepUs));
      }
      return clock.timeUs - fromUs;
    },
    // A unit takes a pin, and holds it at a level or, with -1, leaves it to its pull-up.
    own: (call) => {
      const line = call.integer(0);
      this.board.takeOver(line, call.text(1));
      this.board.setDrive(line, [Drive.pullUp, Drive.low, Drive.high][call.integer(2) + 1]);
      this.board.settle();
      return 0;
    },
    sample: (call) => {
      const { board } = this;
      const line = call.integer(0);
      const share = (board.volts(line) ?? NaN) / board.pinout.supplyVolts;
      return Math.round(0xffff * Math.min(1, Number.isNaN(share) ? Number(board.level(line)) : share));
    },
    trigger: (call) => {
      const line = call.integer(0);
      this.state.triggers.set(line, { edges: call.integer(1), level: this.read(line) });
      return 0;
    },
    interrupt: () => this.state.interrupts.shift() ?? NO_ANSWER,
    i2c: (call) => this.transfer(call),
    received: () => this.state.received.length,
    receive: () => this.state.received.shift() ?? NO_ANSWER,
  };

  sense(line: number): void {
    const { triggers, interrupts } = this.state;
    const trigger = triggers.get(line);
    if (!trigger || trigger.level === this.board.level(line)) return;
    triggers.set(line, { ...trigger, level: !trigger.level });
    const edge = trigger.level ? Edge.falling : Edge.rising;
    if (trigger.edges & edge && interrupts.length < MOST_WAITING) interrupts.push(4 * line + edge);
  }

  serialIn(bytes: Uint8Array): void {
    this.state.received = [...this.state.received, ...bytes];
  }

  writtenTo(line: number): boolean {
    return this.state.written[line] ?? false;
  }

  whyIdle(): string {
    return 'A pin drives its line only as an output: Pin(n, Pin.OUT), or switch_to_output() in CircuitPython.';
  }

  /** Releases every pin. */
  private reset(): void {
    const { board } = this;
    Object.assign(this.state, idlePins());
    for (const line of board.pinout.lines) {
      if (board.ownerOf(line)) board.takeOver(line, undefined);
      board.setDrive(line, Drive.none);
    }
    board.settle();
  }

  private read(line: number): boolean {
    this.board.beforeRead(this.ports[line]);
    return this.board.level(line);
  }

  private drive(line: number): 0 {
    const { modes, pulls } = this.state;
    const level = this.writtenTo(line);
    const isDriven = modes[line] === Mode.output || (modes[line] === Mode.openDrain && !level);
    this.board.setDrive(line, isDriven ? (level ? Drive.high : Drive.low) : (pulls[line] ?? Drive.none));
    this.board.settle();
    this.sense(line);
    return 0;
  }

  /** Transfers one byte in each turn of the call, beginning with the address. */
  private transfer(call: HostCall): number | undefined {
    const { i2c } = this.board;
    const [bytes, flags] = [call.bytes(1), call.integer(3)];
    const { turn } = call.state;
    this.clock.spend(call.integer(2));
    if (turn === 0 && !i2c.start(call.integer(0), !(flags & I2c.read))) return NO_ANSWER;
    if (turn > 0 && flags & I2c.read) bytes[turn - 1] = i2c.read();
    else if (turn > 0) i2c.write(bytes[turn - 1]);
    if (turn < bytes.length) return undefined;
    if (flags & I2c.stop) i2c.stop();
    return turn;
  }
}
