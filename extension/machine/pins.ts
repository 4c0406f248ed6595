// The connection between a processor's pins and the lines of the board.
import type { Board } from '../board/board';
import type { Drive } from '../board/device';
import type { I2cBus } from '../board/i2c-bus';
import type { Mcu } from '../board/mcu';
import type { Clock } from './clock';

export type Pins = Omit<Mcu, 'timeNs' | 'wakeAt'>;

/** Puts a processor on the board. Pass a `wakeAlarm` that calls `Board.wake` if it must ring before other alarms. */
export function connectBoard(
  board: Board,
  clock: Clock,
  pins: Pins,
  wakeAlarm = clock.addAlarm(() => board.wake(), { outside: true }),
): void {
  board.connect({
    get timeNs() {
      return clock.timeNs;
    },
    wakeAt: (timeNs) => clock.setAlarmNs(wakeAlarm, timeNs),
    sense: (line, level) => pins.sense(line, level),
    serialIn: (bytes) => pins.serialIn(bytes),
    writtenTo: pins.writtenTo?.bind(pins),
    whyIdle: pins.whyIdle?.bind(pins),
  });
}

/** The lines of ports that have `width` pins each. A pin's line is `width` times its port, plus its bit. */
export class PortLines {
  /** The board knows a port by the identity of its list of lines, so each list is made only once. */
  private readonly ports: number[][] = [];
  private readonly subsets = new Map<number, number[]>();

  constructor(
    private readonly lines: readonly number[],
    private readonly width: 8 | 16,
  ) {}

  all(port: number): number[] {
    return (this.ports[port] ??= this.select(port, -1));
  }

  /** Gives the lines whose bits are set in `mask`. */
  some(port: number, mask: number): number[] {
    const key = (port << this.width) | mask;
    let lines = this.subsets.get(key);
    if (!lines) this.subsets.set(key, (lines = this.select(port, mask)));
    return lines;
  }

  private select(port: number, mask: number): number[] {
    const { lines, width } = this;
    return lines.filter((line) => Math.floor(line / width) === port && mask & (1 << (line % width)));
  }
}

/** What the peripherals of a chip with 8-bit ports tell the board. Port A is port 0. */
export interface MachineHooks {
  /** The output levels or the directions of a port have changed. */
  portChanged(port: number): void;
  /** The program is about to read a port, and will look at the bits of `tested`. The board may still set inputs. */
  portRead(port: number, tested: number): void;
  /** A unit has taken a pin from its port. With undefined, the port has the pin again. */
  pinTaken?(pin: number, unit: string | undefined): void;
  /** These bits of the output register changed while their pins were inputs, or belonged to a unit. */
  wroteUndriven?(port: number, bits: number): void;
  /** The ADC is about to sample this channel. The board may still set its voltage. */
  sampling?(channel: number): void;
  /** The moment that the board asked to be woken at has come. */
  woken?(): void;
  /** The program has handed a byte to a serial port. */
  serialOut(byte: number): void;
  i2c: Pick<I2cBus, 'start' | 'write' | 'read' | 'stop'>;
}

/** Gives hooks that pass everything on to the board. `driveOf` says what the chip now does to a line. */
export function boardHooks(board: Board, driveOf: (line: number) => Drive): MachineHooks {
  const lines = new PortLines(board.pinout.lines, 8);
  return {
    portChanged(port) {
      for (const line of lines.all(port)) board.setDrive(line, driveOf(line));
      board.settle();
    },
    portRead: (port, tested) => board.beforeRead(lines.all(port), lines.some(port, tested)),
    pinTaken: (line, unit) => board.takeOver(line, unit),
    wroteUndriven: (port, bits) => board.wroteUndriven(lines.some(port, bits)),
    woken: () => board.wake(),
    serialOut: (byte) => board.serialOut(byte),
    i2c: board.i2c,
  };
}
