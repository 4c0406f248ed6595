// What every part has in common, and a row of the table of parts.
import type { Fact, Provenance } from '../../common/fact';
import type { Board } from '../board';
import type { Device } from '../device';
import type { Control, RestingLevel } from './controls';
import type { PartText } from './part-text';

export interface Part extends Device {
  /** The part's pins or address, as they are written after its type. */
  readonly wiring: string;
  /** Where it answers on the I2C bus. */
  readonly address?: number;
  readonly controls: Control[];
  /** The voltage on its line, if it is analogue. */
  output?(): number;
  /** The handlers get only the keys and the sliders that `controls` has. */
  press?(key: string, pressed: boolean): void;
  turn?(detents: number, detentNs?: number): void;
  set?(control: string, value: number): void;
}

/** The lines and addresses of a board that are still free, and the way to attach a part to them. */
export interface PartSlots {
  readonly board: Board;
  /** The lines of the module or its adapter. */
  readonly taken: readonly number[];
  /** Where the adapter answers on the I2C bus. */
  readonly addresses: readonly number[];
  /** Whether neither the module nor a part has the line. */
  isFree(line: number): boolean;
  /** Where trial runs have found that a floating input rests. */
  readonly restingLevel?: (line: number) => Fact<RestingLevel> | undefined;
  isFreeAddress(address: number): boolean;
  has(type: string): boolean;
  attach(text: string, from: Provenance): Part;
}

/** How a program's calls to a chip look on the I2C bus. */
export interface I2cSignature {
  readonly addresses: readonly number[];
  /** The registers with which a driver for this chip, and for no other at its addresses, may begin. */
  readonly firstRegisters: readonly number[];
}

/** The pulse with which a program calls a sensor, and how soon after the pulse it must read the answer. */
export interface PulseSignature {
  readonly shortestNs: number;
  readonly longestNs: number;
  readonly readWithinNs: number;
}

export interface PartType {
  /** The example shows the options that the part needs. */
  readonly example: string;
  readonly options: readonly string[];
  /** The part can be on lines that the module has too. */
  readonly sharesLines?: boolean;
  readonly i2cSignature?: I2cSignature;
  create(board: Board, text: PartText): Part;
}
