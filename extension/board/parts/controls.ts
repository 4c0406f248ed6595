// Parts as the user sees and works them. Everything here survives JSON.
import type { Provenance } from '../../common/fact';

export type Control =
  /** Laid out in rows, with null for a gap. A plain button is one key with an empty name. */
  | { kind: 'keys'; rows: ({ key: string; pressed: boolean } | null)[][] }
  /** Detents from where it began, clockwise. */
  | { kind: 'knob'; position: number }
  | { kind: 'slider'; control: string; value: number; min: number; max: number; step: number; unit: string }
  /** A clock's reading, as `2026-01-01 12:00:00`. */
  | { kind: 'time'; control: string; value: string };

export type RestingLevel = 'high' | 'low';

/** A digital input that the program reads and nothing drives. It is from `program` where the program pulls it. */
export interface RestingInput {
  pin: string;
  rests: RestingLevel;
  from: Provenance;
}

export interface PartView {
  name: string;
  type: string;
  /** As it is written after the type: `data=D2`. */
  wiring: string;
  from: Provenance;
  controls: Control[];
  /** What the program calls the part's pins, and which they are: `BTN_NEXT` and `D7`. */
  label?: { name: string; pins: string };
  /** Where a button's pin rests. Only the panel's view has it. */
  resting?: RestingInput;
}

/** `name` is a part's or a pin's. */
export type InputChange =
  | { name: string; pressed: boolean; key?: string }
  | { name: string; volts: number }
  /** `detentNs` is the time that each takes, where that is not a hand's usual. */
  | { name: string; detents: number; detentNs?: number }
  | { name: string; control: string; value: number | string };
