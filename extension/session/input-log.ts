import type { SourceLine } from '../checks/origins';
import type { InputChange } from '../board/inputs';
import type { StillScreen } from './stillness';

/** Something that the user does to the board: works a control, or sends text to the serial port. */
export type UserInput = InputChange | { serial: string };

export interface LoggedInput {
  event: UserInput;
  timeNs: number;
  /** The source's position, which holds only for this build of the program. */
  position: number;
  line?: SourceLine;
  /** The screen that the glass showed as the input came. */
  still: StillScreen;
}

export interface CgramDrawing {
  controller: number;
  slot: number;
  rows: number[];
  /** The rows that the program had put in the slot. */
  programRows: number[];
  position: number;
  /** True while the drawing is not in CGRAM, because the run failed before it loaded its glyphs. */
  isWaiting?: true;
}

/** A change made in Variables, the Debug Console or a memory view. */
export interface HandEdit {
  text: string;
  timeNs: number;
  position: number;
}
