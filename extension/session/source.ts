import type { WiredBoard } from '../board/wired-board';
import type { SourceLine } from '../checks/origins';
import { InputError, type Place } from '../common/input-error';
import type { ScriptHost } from '../script/host';
import type { ScriptVariables } from '../script/interpreter';
import type { ScriptProgram } from '../script/program';
import type { Container } from '../script/values';
import type { Move } from './moves';
import type { Restore } from '../common/snapshot';

export interface Frame {
  name: string;
  place?: SourceLine & { column?: number };
  /** A library's frame is greyed, so that the editor opens the user's own line. */
  library?: boolean;
}

export interface VariableItem {
  name: string;
  value: string;
  type?: string;
  /** The expression that names the row, for a watch or, if the row is `editable`, an assignment. */
  expression?: string;
  editable?: boolean;
  memoryReference?: string;
  children?: () => VariableItem[];
}

/** A value that supplies its own row of the Variables view. */
export interface Inspectable extends Container {
  item(): Omit<VariableItem, 'name'>;
}

export interface Scope {
  name: string;
  items: () => VariableItem[];
}

export interface Answer extends Omit<VariableItem, 'name'> {
  isTrue: boolean;
  /** The value as the program would print it. */
  text: string;
}

/** The language of a program's watches, conditions and console, where that is not a script's. */
export interface ExpressionLanguage {
  /** Evaluates an expression with no side effects. */
  evaluate(expression: string, frame: number): Answer;
  /** `edit` is called for text that may change something. */
  run(text: string, frame: number, edit: (change: () => Answer) => Answer): Answer;
}

/** The surroundings in which a statement typed in the Debug Console runs. */
export interface ConsoleSetting {
  program: ScriptProgram;
  host: ScriptHost;
  globals: ScriptVariables;
  locals?: ScriptVariables;
  outerNames?: Container;
}

/** A failure that was certain only after the program had gone on from its place, by `positions`. */
export class LateFailure extends InputError {
  constructor(
    message: string,
    place: Place | undefined,
    readonly positions: number,
  ) {
    super(message, place);
  }
}

/** A frame beyond the outermost, in which only the global names are seen. */
export const NO_FRAME = 2 ** 30;

/** Whatever drives the display's pins: a script, a firmware or a recording. Frames count from the innermost. */
export interface Source {
  /** Grows with every advance, and names a moment of the run. */
  readonly position: number;
  /** How far apart checkpoints should be for a replay to be quick, and about how many advances take a millisecond at worst. */
  readonly checkpointSpacing: number;
  readonly advancesPerMs: number;
  readonly ended: boolean;
  /** Set where the end comes with the program still at work, as a test's does. */
  readonly isCutShort?: boolean;
  /** Whether it stands at the start of a line, between two transfers of one line, or at neither. */
  readonly boundary: 'line' | 'transfer' | 'none';
  /** The origin of the line at whose start the source stands. */
  readonly origin: number;
  /** Only a program that runs on a processor has a board. */
  readonly board?: WiredBoard;
  /** Where watches and the console are not in the script's language alone. */
  readonly language?: ExpressionLanguage;

  /**
   * Goes on at least a little. It returns after each transfer, and as soon as it can once it reaches either limit.
   * It returns at each line that has a breakpoint, and at every line when `stepping`.
   * Throws an `InputError` if the program fails.
   */
  advance(position: number, timeNs: number, stepping: boolean): void;
  save(): Restore;
  /** Prepares for a move, and gives the test of whether a step ends at the boundary that the run has come to. */
  beginStep(move: Move): () => boolean;

  /** The first line at or after this one that the run can stop at. */
  bindLine(file: string, line: number): SourceLine | undefined;
  /** The lines that have breakpoints. A source that returns at every line has no need of them. */
  markBreakpoints?(origins: ReadonlySet<number>): void;
  frames(): Frame[];
  scopes(frame: number): Scope[];
  names(frame: number): Container;
  consoleSetting(frame: number): ConsoleSetting;
}
