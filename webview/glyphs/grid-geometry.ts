// The large grid's proportions, in the module's millimetres.
import { SHORT_CELL_ROWS } from '../../extension/display/cell-size';
import type { Module } from '../../extension/display/module';
import { DOT_COLUMNS } from '../../extension/picture/geometry';
import type { SlotGrid } from './slots';

export interface Axis {
  dot: number;
  pitch: number;
  /** What lies between two cells, beyond the space between any two dots. */
  gap: number;
  dotsPerCell: number;
  length: number;
}

export function axesOf({ geometry }: Module, frame: SlotGrid, cellRows: number): [across: Axis, down: Axis] {
  const axis = (index: 0 | 1, cells: number, dotsPerCell: number, dotsInPitch: number): Axis => {
    const pitch = geometry.dotPitch[index];
    const gap = Math.max(0, geometry.characterPitch[index] - dotsInPitch * pitch);
    const length = cells * (dotsPerCell * pitch + gap) - gap;
    return { dot: geometry.dot[index], pitch, gap, dotsPerCell, length };
  };
  return [axis(0, frame.columns, DOT_COLUMNS, DOT_COLUMNS), axis(1, frame.rows, cellRows, SHORT_CELL_ROWS)];
}

/** The dot at a share of the axis's length. It counts on beyond both ends, and a gap goes to the nearer cell. */
export function dotAlong({ pitch, gap, dotsPerCell, length }: Axis, share: number): number {
  const cellPitch = dotsPerCell * pitch + gap;
  const cell = Math.floor((share * length + gap / 2) / cellPitch);
  const dot = Math.floor((share * length - cell * cellPitch) / pitch);
  return cell * dotsPerCell + Math.min(dotsPerCell - 1, Math.max(0, dot));
}
