// The ports, and the signals of other units that they let out. Speeds and locks are not simulated.
import { Drive } from '../../../../board/device';
import { PortLines } from '../../../../machine/pins';
import { bit, bitRange, field, fieldOf, range } from '../bits';
import type { Stm32Chip } from '../chip';
import type { PinUser } from '../families';
import { f1LineForSignal, linesForSignal, portName } from '../pins';
import type { Peripheral } from '../unit';
import {
  driveOf,
  functionOf,
  isSet,
  PinMode,
  modeOf,
  type GpioPort,
  type GpioRegister,
  REGISTERS,
  whyIdle,
} from './pin-settings';

const ALL_PINS = 0xffff;
const AFIO_MAPR = 0x40010004;
const MAPR_SWJ_CFG = bitRange(26, 24);
/** By SWJ_CFG, the lines that the F1's debug port keeps: PA13, PA14, PA15, PB3, PB4. Other values change nothing. */
const DEBUG_LINES = [[13, 14, 15, 19, 20], [13, 14, 15, 19], [13, 14], undefined, []];

/** A line of a unit, which any of several pins can carry. */
export interface AlternateFunction {
  unit: Peripheral;
  kind: PinUser;
  /** The signal's index among those of its peripheral. */
  index: number;
  /** Whether the unit uses it now. `Gpio.reroute` must follow a change. */
  isUsed(): boolean;
  /** Gives undefined while the signal is an input. Call `Gpio.show` after the level changes. */
  level?(): boolean | undefined;
}

export class Gpio {
  /** Told when a line's level may have changed. */
  readonly listeners: ((line: number) => void)[] = [];
  /** These are called when signals may have moved to other pins. */
  readonly routeListeners: (() => void)[] = [];
  /** The bits of a port that the instruction which is reading it goes on to look at. */
  testedBits: () => number = () => ALL_PINS;
  private readonly ports: GpioPort[];
  private readonly lines: PortLines;
  private readonly isF1: boolean;
  private readonly signals: (AlternateFunction & { lines: number[] })[] = [];
  /** For each line, one more than the index of the signal that is routed to it, or 0. */
  private readonly routes: Uint8Array;
  /** For each port, the ODR that the program has written, even while the port has no clock. */
  private readonly wanted: Uint32Array;
  private readonly debugPort: { lines: number[] };

  constructor(private readonly chip: Stm32Chip) {
    const { system, family } = chip;
    const { ports, design } = family.gpio;
    this.isF1 = design === 'f1';
    this.routes = system.keepArray(new Uint8Array(ports * 16));
    this.wanted = system.keepArray(new Uint32Array(ports));
    this.debugPort = system.keepUntilReset({ lines: (this.isF1 && DEBUG_LINES[0]) || [] });
    this.lines = new PortLines(range(ports * 16), 16);
    this.ports = range(ports).map((port) => this.addPort(port));
    if (this.isF1) system.mapWord(AFIO_MAPR, { write: (value) => this.remap(value) });
    system.onReset(() => {
      this.wanted.fill(0);
      this.reroute();
    });
  }

  addSignal(signal: AlternateFunction): AlternateFunction {
    const lines = linesForSignal(signal.unit.name, signal.index).filter((line) => line < this.routes.length);
    const added = { ...signal, lines };
    this.signals.push(added);
    return added;
  }

  /** The pin that carries a signal now. */
  lineOf(signal: AlternateFunction): number | undefined {
    const line = this.routes.indexOf((this.signals as AlternateFunction[]).indexOf(signal) + 1);
    return line < 0 ? undefined : line;
  }

  show(signal: AlternateFunction): void {
    const line = this.lineOf(signal);
    if (line !== undefined) this.drive(line >> 4, bit(line & 15));
  }

  /** Works out anew which unit has which pin. */
  reroute(): void {
    const { routes, signals, chip } = this;
    const MAPR = chip.system.word(AFIO_MAPR);
    routes.fill(0);
    signals.forEach((signal, index) => {
      if (!signal.unit.isClocked() || !signal.isUsed()) return;
      const lines = this.isF1
        ? [f1LineForSignal(signal.unit.name, signal.index, MAPR) ?? []].flat()
        : signal.lines;
      const line = lines.find((each) => routes[each] === 0 && this.lets(each, signal));
      if (line !== undefined) routes[line] = index + 1;
    });
    this.ports.forEach((_, port) => this.configured(port));
    for (const listener of this.routeListeners) listener();
  }

  /** A unit listens to a pin, which counts as the program's reading it. */
  listenTo(line: number): void {
    if (line < this.routes.length) this.chip.board.beforeRead(this.lines.all(line >> 4), [line]);
  }

  writtenTo(line: number): boolean {
    return (this.wanted[line >> 4] & bit(line & 15)) !== 0;
  }

  whyIdle(line: number): string | undefined {
    return whyIdle(this.ports[line >> 4], line);
  }

  private addPort(port: number): GpioPort {
    const { chip, wanted } = this;
    const { gpio, tree } = chip.family;
    const [name, base] = [`GPIO${portName(port)}`, gpio.base + 0x400 * port];
    const registers = REGISTERS[gpio.design] as Record<GpioRegister, number>;
    const unit = chip.addUnit(name, base, registers, [
      tree.ports.offset,
      tree.ports.name,
      tree.ports.first + port,
    ]);
    const reroute = (register: GpioRegister, reset?: number) =>
      unit.afterWrite(
        [register],
        (before) => before !== unit.get(register) && this.reconfigured(port, register, before),
        reset,
      );
    if (this.isF1) for (const register of ['CRL', 'CRH'] as const) reroute(register, 0x44444444);
    else {
      reroute('MODER', gpio.MODER[Math.min(port, 2)]);
      for (const register of ['OTYPER', 'PUPDR', 'AFRL', 'AFRH'] as const) reroute(register);
    }
    unit.on('IDR', { read: () => this.read(port), write: () => undefined });
    // These registers also notice writes while the port has no clock, to tell which pins were meant to move.
    const onWrite = (register: GpioRegister, next: (bits: number, mask: number) => number) =>
      chip.system.mapWord(unit.addressOf(register), {
        write: (value, mask) => this.output(port, next(value & mask, mask) & ALL_PINS),
      });
    const now = () => (unit.isClocked() ? unit.get('ODR') : wanted[port]);
    onWrite('ODR', (bits, mask) => (now() & ~mask) | bits);
    onWrite('BSRR', (bits) => (now() & ~(bits >>> 16)) | bits);
    onWrite('BRR', (bits) => now() & ~bits);
    return unit;
  }

  private remap(value: number): void {
    this.debugPort.lines = DEBUG_LINES[fieldOf(value, MAPR_SWJ_CFG)] ?? this.debugPort.lines;
    this.chip.system.setWord(AFIO_MAPR, value);
    this.reroute();
  }

  /** Drivers of one-wire sensors turn a pin round all the time, and that moves no unit's signal. */
  private reconfigured(port: number, register: GpioRegister, before: number): void {
    const { routes } = this;
    const changed = before ^ this.ports[port].get(register);
    const width = register === 'OTYPER' ? 1 : register === 'MODER' || register === 'PUPDR' ? 2 : 4;
    const first = 16 * port + (register.endsWith('H') ? 8 : 0);
    const lines = range(Math.min(16, 32 / width)).flatMap((at) =>
      field(changed, width * at + width - 1, width * at) ? first + at : [],
    );
    if (lines.some((line) => routes[line] || this.modeOf(line) === PinMode.alternate)) this.reroute();
    else this.configured(port);
  }

  private configured(port: number): void {
    const { board } = this.chip;
    for (const line of this.lines.all(port)) {
      const owner = this.ownerOf(line);
      if (owner !== board.ownerOf(line)) board.takeOver(line, owner);
    }
    this.drive(port, ALL_PINS);
  }

  private output(port: number, value: number): void {
    const unit = this.ports[port];
    const isClocked = unit.isClocked();
    const changed = value ^ (isClocked ? unit.get('ODR') : this.wanted[port]);
    this.wanted[port] = value;
    if (!changed) return;
    if (isClocked) {
      unit.set('ODR', value);
      this.drive(port, changed);
    }
    const lost = this.lines
      .some(port, changed)
      .filter(
        (line) => !isClocked || this.modeOf(line) !== PinMode.output || this.debugPort.lines.includes(line),
      );
    if (lost.length > 0) this.chip.board.wroteUndriven(lost);
  }

  private drive(port: number, mask: number): void {
    const { board } = this.chip;
    const moved: number[] = [];
    for (const line of this.lines.some(port, mask)) {
      const drive = this.driveOf(line);
      if (drive === board.driveOf(line)) continue;
      board.setDrive(line, drive);
      moved.push(line);
    }
    board.settle();
    for (const line of moved) for (const listener of this.listeners) listener(line);
  }

  private read(port: number): number {
    const { board } = this.chip;
    const tested = this.lines.some(port, this.testedBits() & ALL_PINS);
    const isNew = tested.some((line) => !board.wasRead(line));
    if (isNew) {
      board.markRead(tested);
      this.drive(port, ALL_PINS);
    }
    board.beforeRead(this.lines.all(port), tested);
    let levels = 0;
    for (const line of this.lines.all(port))
      if ((board.level(line) || board.ownerOf(line) === 'I2C') && this.modeOf(line) !== PinMode.analogue)
        levels |= 1 << (line & 15);
    return levels;
  }

  private lets(line: number, signal: AlternateFunction): boolean {
    const mode = this.modeOf(line);
    const numbers = this.chip.family.functions?.[signal.kind];
    if (numbers)
      return mode === PinMode.alternate && numbers.includes(functionOf(this.ports[line >> 4], line));
    // A unit of the F1 listens to a plain input.
    return (
      mode === PinMode.alternate ||
      (mode === PinMode.input && signal.kind !== 'I2C' && signal.level?.() === undefined)
    );
  }

  private ownerOf(line: number): string | undefined {
    const mode = this.modeOf(line);
    if (mode === PinMode.output && this.debugPort.lines.includes(line)) return 'SWD/JTAG';
    if (!this.routes[line]) return undefined;
    const signal = this.signals[this.routes[line] - 1];
    if (signal.kind !== 'Timer') return signal.kind;
    // What a timer listens to may be a button or a sensor, and stays the board's to drive.
    return signal.level?.() === undefined ? undefined : signal.unit.name.replace('TIM', 'Timer ');
  }

  private modeOf(line: number): PinMode {
    return modeOf(this.ports[line >> 4], line);
  }

  private driveOf(line: number): Drive {
    const port = this.ports[line >> 4];
    const mode = this.modeOf(line);
    if (mode === PinMode.analogue || this.debugPort.lines.includes(line)) return Drive.none;
    const route = mode === PinMode.alternate ? this.routes[line] : 0;
    const level =
      mode === PinMode.output ? isSet(port, line) : route ? this.signals[route - 1].level?.() : undefined;
    // Open drain with a resistor is a usual way to drive a 5 V module. Until it is read, nothing else is on the line.
    return level && !this.chip.board.wasRead(line) ? Drive.high : driveOf(port, line, level);
  }
}
