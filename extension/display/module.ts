import type { RomId } from './rom';
import { BUS_LIMITS, type BusFamily, type BusLimits, type ExecutionTimes } from './timing';

/** Width and height in millimetres. */
export type SizeMm = readonly [width: number, height: number];

export interface Geometry {
  board: SizeMm;
  viewArea: SizeMm;
  dot: SizeMm;
  dotPitch: SizeMm;
  characterPitch: SizeMm;
}

export type GlassMode =
  | 'TN positive'
  | 'TN negative'
  | 'STN positive grey'
  | 'STN positive yellow-green'
  | 'STN negative blue'
  | 'FSTN positive'
  | 'FSTN negative';
export type Polariser = 'reflective' | 'transflective' | 'transmissive';
export type BacklightColour =
  'none' | 'yellow-green' | 'white' | 'amber' | 'red' | 'orange' | 'green' | 'blue-green';

export interface Look {
  mode: GlassMode;
  polariser: Polariser;
  backlight: BacklightColour;
}

/** Figures that only a module's own specification gives. */
export interface Ratings {
  supplyV: readonly [min: number, max: number];
  operatingC: readonly [min: number, max: number];
  backlightMa: number;
  backlightV: number;
}

export interface Module {
  name: string;
  columns: number;
  rows: number;
  controllers: 1 | 2;
  /** One row of glass wired as two lines of half the width, as most 16x1 modules are. */
  split: boolean;
  rom: RomId;
  geometry: Geometry;
  look: Look;
  /** VDD-V0 for full contrast. */
  contrastV: { cold: number; room: number; hot: number };
  /** Present when the figures come from this module's own sheet; otherwise its geometry is typical for the size. */
  ratings?: Ratings;
  /** Pin names from pin 1 on. */
  pinout: readonly string[];
  powerOnNs: number;
  times: ExecutionTimes;
  oscillatorKHz: number;
  busFamily: BusFamily;
  limits: BusLimits;
}

/** Where a cell of the glass is wired: which controller, which of its two lines, and how far along. */
export interface CellWiring {
  controller: number;
  line: 0 | 1;
  position: number;
}

export function wiringOf(module: Module, column: number, row: number): CellWiring {
  if (module.split) {
    const half = module.columns / 2;
    return { controller: 0, line: column < half ? 0 : 1, position: column % half };
  }
  const line = row % 2 ? 1 : 0;
  if (module.controllers === 2) return { controller: row >> 1, line, position: column };
  // Rows 3 and 4 are the continuation of rows 1 and 2.
  return { controller: 0, line, position: column + (row >> 1) * module.columns };
}

/** Whether all of the glass is driven only with N=1. */
export const needsTwoLines = (module: Module) => module.rows > 1 || module.split;

export interface Conditions {
  oscillatorKHz?: number;
  supplyV?: 3 | 5;
}

/** The module with a slower or faster oscillator, or at 3 V, where the bus is slower and the reset takes 40 ms (HD44780U p45). */
export function underConditions(
  module: Module,
  { oscillatorKHz = module.oscillatorKHz, supplyV = 5 }: Conditions,
): Module {
  const powerOnNs = supplyV === 3 ? Math.max(module.powerOnNs, 40e6) : module.powerOnNs;
  return { ...module, oscillatorKHz, powerOnNs, limits: BUS_LIMITS[module.busFamily][supplyV] };
}

/** Shorter than any simulator's step. No time at all would mean that nothing is executed. */
const INSTANT_NS = 1e-4;

/** Gives a copy of the module that is never busy. */
export const withoutTiming = (module: Module): Module => ({
  ...module,
  powerOnNs: 0,
  times: { clearNs: INSTANT_NS, instructionNs: INSTANT_NS, dataNs: INSTANT_NS, addressUpdateNs: 0 },
});
