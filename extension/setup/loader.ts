import type { ProgressListener } from '../common/time-slicer';
import type { BuildError, CompilerMessage } from '../project/build-error';
import type { Build } from '../project/build-result';
import type { Computer } from '../project/computer';

/** The editor or command that loads a program. It is told of the progress, and may be asked to choose. */
export interface Loader extends ProgressListener {
  /** Resolves to the index of the choice, or to nothing. */
  choose?(question: string, choices: string[]): Promise<number | undefined>;
  /** The name that a capture's listing goes by, if it is not the capture's own. */
  listingName?(program: string): string;
  /** The user writes options in launch.json, and not as flags. */
  optionsAreJson?: boolean;
  /** Without a computer, source code cannot be run. */
  computer?: Computer;
  /** Hears how a build of this source has ended: with its warnings, or with its errors. */
  built?(source: string, outcome: CompilerMessage[] | BuildError): Promise<void>;
  /** Sessions that are opened with the same map build each program once. */
  builds?: Map<string, Promise<Build>>;
}
