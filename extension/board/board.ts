//   processor ── setDrive, settle ──►┌───────┐── update ──► devices
//             ◄── sense ─────────────│ lines │◄── drive ───
//                                    └───────┘
// A line is driven, pulled or floating, from either side. The processor's output wins over a device's, any output
// over a pull, and a device's resistor over the processor's weak one. Among devices, low wins.
import { type Restore, saveFlat } from '../common/snapshot';
import { type Device, Drive, isDriven, isHigh } from './device';
import { I2cBus } from './i2c-bus';
import type { Mcu, Pinout } from './mcu';

/** Weakest first. */
const PRECEDENCE = [Drive.none, Drive.pullDown, Drive.pullUp, Drive.high, Drive.low];
const NO_LINES: readonly number[] = [];
const NO_MCU: Mcu = { timeNs: 0, sense: () => undefined, wakeAt: () => undefined, serialIn: () => undefined };

/** The lines around a processor, and the devices on them. */
export class Board {
  readonly i2c = new I2cBus(() => this.devices);
  /** Replaced and never changed. A device may be attached in mid-run, and going back before that detaches it. */
  devices: readonly Device[] = [];
  /** Told of each byte that the processor sends on a serial port. */
  serialOut: (byte: number) => void = () => undefined;
  private mcu = NO_MCU;
  /** By line: what the processor does to it, and what the devices do. */
  private readonly drives: { inside: Drive[]; outside: Drive[] };
  /** By line: how the program has looked at it, and which of the processor's units has it. */
  private readonly uses = {
    read: new Map<number, true>(),
    sampled: new Map<number, true>(),
    owners: new Map<number, string>(),
  };
  private readonly alarm = { dueNs: Infinity };
  private devicesOn: Device[][] = [];
  /** By the lines of a port: the devices that hear of a read. A program may poll a port without pause. */
  private readersOf = new WeakMap<readonly number[], Device[]>();
  private changed: number[] = [];
  private settling = false;

  constructor(readonly pinout: Pinout) {
    const count = Math.max(...pinout.lines, ...pinout.analog.map(({ line }) => line)) + 1;
    const floating = () => Array.from({ length: count }, () => Drive.none);
    this.drives = { inside: floating(), outside: floating() };
    this.setDevices([]);
  }

  get timeNs(): number {
    return this.mcu.timeNs;
  }

  /** Puts the processor on the board, before it runs. */
  connect(mcu: Mcu): void {
    this.mcu = mcu;
    this.drives.outside.fill(Drive.none);
    this.alarm.dueNs = Infinity;
    for (const device of this.devices) this.refresh(device);
  }

  attach(device: Device): void {
    this.setDevices([...this.devices, device]);
    this.refresh(device);
  }

  /** To be called when a device's state has changed other than in its `update` or `beforeRead`. */
  refresh(device: Device): void {
    this.poll(device);
    this.settle();
  }

  /** What the processor does to a line. */
  driveOf(line: number): Drive {
    return this.drives.inside[line];
  }

  /** What decides a line's level. `none` is a floating line. */
  resolve(line: number): Drive {
    const inside = this.driveOf(line);
    return isDriven(inside) ? inside : this.drives.outside[line] || inside;
  }

  /** A floating line reads low. */
  level(line: number): boolean {
    return isHigh(this.resolve(line));
  }

  /** The processor sets each line that changes at one instant, and then calls `settle`. */
  setDrive(line: number, drive: Drive): void {
    if (this.driveOf(line) === drive) return;
    this.drives.inside[line] = drive;
    this.changed.push(line);
  }

  /** Tells the devices of the lines that have changed, until none does any more. */
  settle(): void {
    if (this.settling) return;
    this.settling = true;
    while (this.changed.length > 0) {
      const { changed } = this;
      this.changed = [];
      for (const device of this.devicesOnAny(changed)) {
        device.update?.(changed);
        this.poll(device);
      }
    }
    this.settling = false;
  }

  /** A unit such as `Serial`, `SPI`, `I2C` or `Timer 1` takes a pin from its port, or with undefined gives it back. */
  takeOver(line: number, unit: string | undefined): void {
    if (unit === undefined) this.uses.owners.delete(line);
    else this.uses.owners.set(line, unit);
    for (const device of this.devicesOn[line]) device.changedHands?.(line);
  }

  /** The program has changed the output register of pins that are inputs, or that a unit has. */
  wroteUndriven(lines: readonly number[]): void {
    for (const device of this.devicesOnAny(lines)) device.wroteUndriven?.(lines);
  }

  /** The level that the program wants on a line. */
  writtenTo(line: number): boolean {
    return this.mcu.writtenTo?.(line) ?? isHigh(this.driveOf(line));
  }

  whyIdle(line: number): string | undefined {
    return this.mcu.whyIdle?.(line);
  }

  ownerOf(line: number): string | undefined {
    return this.uses.owners.get(line);
  }

  /** Whether the program works the line itself. JTAG is turned off by a fuse, and a program on its pins has done so. */
  isPortPin(line: number): boolean {
    return (this.ownerOf(line) ?? 'JTAG') === 'JTAG';
  }

  /** Whether the program has looked at a line's level, or asked for an interrupt from it. */
  wasRead(line: number): boolean {
    return this.uses.read.has(line);
  }

  markRead(lines: readonly number[]): void {
    for (const line of lines) this.uses.read.set(line, true);
  }

  wasSampled(line: number): boolean {
    return this.uses.sampled.has(line);
  }

  /** A processor reads a whole port at once. `tested` are the lines of it that the program goes on to look at. */
  beforeRead(lines: readonly number[], tested = lines): void {
    this.markRead(tested);
    let readers = this.readersOf.get(lines);
    if (!readers)
      this.readersOf.set(
        lines,
        (readers = this.devicesOnAny(lines).filter((device) => 'beforeRead' in device)),
      );
    for (const device of readers) {
      device.beforeRead?.(tested);
      this.poll(device);
    }
    this.settle();
  }

  /** The ADC samples a line: the voltage that a device puts on it, if any does. */
  volts(line: number): number | undefined {
    this.uses.sampled.set(line, true);
    return this.devicesOn[line].reduce<number | undefined>(
      (volts, device) => volts ?? device.volts?.(line),
      undefined,
    );
  }

  /** The moment that `Mcu.wakeAt` asked for has come. */
  wake(): void {
    const { alarm } = this;
    // The processor rounds to its own clock, and must not be asked for the same moment again.
    const nowNs = Math.max(this.timeNs, alarm.dueNs);
    alarm.dueNs = Infinity;
    for (const device of this.devices) {
      if ((device.dueNs ?? Infinity) <= nowNs) device.update?.(NO_LINES);
      if (device.dueNs !== undefined) this.poll(device);
    }
    this.settle();
  }

  sendSerial(text: string): void {
    this.mcu.serialIn(new TextEncoder().encode(text));
  }

  /** The processor is saved apart, at the same moment. */
  save(): Restore {
    const { devices } = this;
    const restore = saveFlat([
      this.drives,
      this.uses,
      this.alarm,
      this.i2c.state,
      ...devices.flatMap(({ state }) => state ?? []),
    ]);
    return () => {
      if (this.devices !== devices) this.setDevices(devices);
      restore();
    };
  }

  private setDevices(devices: readonly Device[]): void {
    this.devices = devices;
    this.readersOf = new WeakMap();
    this.devicesOn = Array.from(this.drives.inside, () => []);
    for (const device of devices)
      for (const line of device.lines ?? NO_LINES) this.devicesOn[line].push(device);
  }

  private devicesOnAny(lines: readonly number[]): readonly Device[] {
    if (lines.length === 1) return this.devicesOn[lines[0]];
    const found: Device[] = [];
    for (const line of lines)
      for (const device of this.devicesOn[line]) if (!found.includes(device)) found.push(device);
    return found;
  }

  /** Asks a device what it now does to its lines, and when it next acts. */
  private poll(device: Device): void {
    if (device.drive) for (const line of device.lines ?? NO_LINES) this.pollLine(line);
    const { dueNs = Infinity } = device;
    if (dueNs < this.alarm.dueNs) this.mcu.wakeAt((this.alarm.dueNs = dueNs));
  }

  private pollLine(line: number): void {
    let outside = Drive.none;
    for (const device of this.devicesOn[line]) {
      const drive = device.drive?.(line) ?? Drive.none;
      if (PRECEDENCE[drive] > PRECEDENCE[outside]) outside = drive;
    }
    const before = this.resolve(line);
    const held = this.drives.outside[line];
    if (held === outside) return;
    this.drives.outside[line] = outside;
    if (this.resolve(line) !== before) this.changed.push(line);
    this.mcu.sense(line, outside === Drive.none ? undefined : isHigh(outside));
  }
}
