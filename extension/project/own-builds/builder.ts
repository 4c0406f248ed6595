// What the builders of Makefile projects, CMake projects and lone files have in common.
import type { ChipSettings } from '../boards';
import type { BuildContext } from '../build-context';
import type { CompilerMessage } from '../build-error';
import type { Installable } from '../remedies';

/** Resolves to the index of the choice, or to nothing. */
export type Choose = (question: string, choices: string[]) => Promise<number | undefined>;

export interface BuildRequest extends BuildContext {
  /** The file or folder that the user named. */
  given: string;
  chip: ChipSettings;
  /** This is absent if there is no user to ask. */
  choose?: Choose;
}

export interface BuildAttempt {
  /** Names the project and its tool, as in `blink with make`. */
  described: string;
  /** Absent if the build failed. */
  program?: string;
  output: string;
  /** Turns a path in the output into a whole one. */
  locate: (path: string) => string;
  /** Errors that are not a compiler's. */
  errors?: CompilerMessage[];
  warnings: CompilerMessage[];
  /** For a lone file: where the processor and the clock that it was built for come from. */
  origins?: Record<'mcu' | 'clock', { because: string; isAssumed: boolean }>;
}

/** Why nothing was built. With `isForeign`, the project's files are not for a processor that is simulated. */
export interface Obstacle {
  obstacle: string;
  isForeign?: boolean;
  /** The tool whose installation would remove the obstacle. */
  missing?: Installable;
}

export const CROSS_COMPILER = /(?:^|[\s"'/\\])(?:avr|arm-none-eabi)-(?:gcc|g\+\+|c\+\+|as|ld)\b/m;

export const NO_COMPILER: Obstacle = { obstacle: 'Neither avr-gcc nor arm-none-eabi-gcc was found.' };
