// Models how dark the dots are at each VDD-V0. The datasheets give only the best voltage, so the curve is an approximation.
import type { Module } from '../display/module';
import { smoothStep } from './colour';

/** How much of the ink's colour a dot takes, from 0 to 1. */
export interface DotOpacity {
  lit: number;
  unlit: number;
}

/** This range goes from blank glass to solid blocks on every module. */
export const CONTRAST_RANGE_V = { min: 2.5, max: 6 };

const FULL = 0.96;
const GHOST = 0.085;

/** Multiplexing leaves some voltage on unlit dots too, so they follow the lit ones up the same curve, later. */
export function dotOpacity(module: Module, contrastV = module.contrastV.room): DotOpacity {
  const excessV = contrastV - module.contrastV.room;
  const lit = FULL * smoothStep(-1.6, 0, excessV);
  const ghost = GHOST * smoothStep(-0.9, 0, excessV);
  return { lit, unlit: ghost + (FULL - ghost) * smoothStep(0, 1.4, excessV) };
}
