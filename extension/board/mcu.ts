// All that a board knows of the processor on it. A line is any small number that the processor chooses for a pin.

export interface Pinout {
  /** The lines that can be digital inputs and outputs. */
  readonly lines: readonly number[];
  /** The analogue inputs. Some may have no digital use. */
  readonly analog: readonly { name: string; line: number }[];
  /** SDA and SCL, where the I2C unit has fixed pins. */
  readonly i2cLines: readonly number[];
  readonly supplyVolts: number;
  /** The name that is printed on the board. */
  nameOf(line: number): string;
  /** The look-ups take any name of a pin, and throw an `InputError` that lists the right ones. */
  find(name: string): number;
  findAnalog(name: string): number;
}

/** What the board asks of the processor. The processor calls `Board.setDrive`, `settle`, `beforeRead`, `volts`, `wake`, `i2c` and `serialOut`. */
export interface Mcu {
  readonly timeNs: number;
  /** The board puts a level on a line, or with undefined lets go of it. */
  sense(line: number, level: boolean | undefined): void;
  /** Asks for one call of `Board.wake` at that moment, in place of any that was asked for before. */
  wakeAt(timeNs: number): void;
  serialIn(bytes: Uint8Array): void;
  /** The level in a pin's output register, whether or not the pin shows it. A processor that calls `Board.wroteUndriven` gives this too. */
  writtenTo?(line: number): boolean;
  /** Why a pin does not follow its output register, with the cure, where that is more than its being an input. */
  whyIdle?(line: number): string | undefined;
}
