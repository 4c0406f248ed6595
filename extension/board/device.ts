// What adapters and parts are to the board: pins in, pins out, and a state of plain data.

/** What one side does to a line. */
export enum Drive {
  none,
  pullDown,
  pullUp,
  low,
  high,
}

export const isDriven = (drive: Drive) => drive >= Drive.low;
export const isHigh = (drive: Drive) => drive === Drive.high || drive === Drive.pullUp;

/** A slave on the I2C bus. Each member is called at the acknowledge of its byte. */
export interface I2cDevice {
  /** A start, with a 7-bit address. Once a device has answered, it gets the bytes that follow. */
  answers(address: number, write: boolean): boolean;
  write(byte: number): void;
  read(): number;
  stop?(): void;
}

export interface Device {
  /** All that changes. Its fields are immutable values, or arrays, `Uint8Array`s and maps of such. */
  readonly state?: object;
  /** The lines that it is wired to or watches. */
  readonly lines?: readonly number[];
  /** The moment at which it next acts by itself. */
  readonly dueNs?: number;
  readonly i2c?: I2cDevice;

  /** Some of `changed` are its lines; or `changed` is empty, and `dueNs` has come. */
  update?(changed: readonly number[]): void;
  /** The processor is about to read a port with some of its lines, and to look at `tested`. */
  beforeRead?(tested: readonly number[]): void;
  /** The program has changed the level that it wants on `lines`, which are inputs or belong to a unit. */
  wroteUndriven?(lines: readonly number[]): void;
  /** A unit of the processor has taken one of its lines, or has given it back. */
  changedHands?(line: number): void;
  /** A unit of the processor has begun to count the quadrature steps of two lines. */
  countsQuadrature?(a: number, b: number): void;
  /** An address has been called on the I2C bus, whoever has it. */
  i2cCalled?(address: number, isAnswered: boolean): void;
  /** What it does to one of its lines. The board asks again after each `update` and `beforeRead`. */
  drive?(line: number): Drive;
  /** The voltage that it puts on one of its lines, if it is no logic level. */
  volts?(line: number): number | undefined;
}
