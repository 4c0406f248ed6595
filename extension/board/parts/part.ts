// What every part has in common, and a row of the table of parts.
import type { Provenance } from '../../common/fact';
import type { Board } from '../board';
import type { Device } from '../device';
import type { Evidence } from '../evidence';
import type { Control } from './controls';
import type { PartText } from './part-text';

export interface Part extends Device {
  /** As it is written after the type. */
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

/** What is at hand for recognising a part. */
export interface RecognitionContext {
  readonly board: Board;
  readonly evidence: Evidence;
  /** The lines of the module or its adapter. */
  readonly taken: readonly number[];
  /** Where the adapter answers on the I2C bus. */
  readonly addresses: readonly number[];
  /** Whether neither the module nor a part has the line. */
  isFree(line: number): boolean;
  isFreeAddress(address: number): boolean;
  has(type: string): boolean;
  attach(text: string, from: Provenance): Part;
}

export interface PartType {
  /** Shows the options that it needs. */
  readonly example: string;
  readonly options: readonly string[];
  /** The part can be on lines that the module has too. */
  readonly sharesLines?: boolean;
  create(board: Board, text: PartText): Part;
}

/** Attaches what the program declares. It may return a device that watches for more while the program runs. */
export type Recogniser = (context: RecognitionContext) => Device | undefined;
