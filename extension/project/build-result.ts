// The firmware file that a project gives, and how it came about.
import type { CompilerMessage } from './build-error';
import type { BuildAttempt } from './own-builds/builder';

export interface Build {
  /** The ELF or HEX file. */
  program: string;
  /** The file that stands for the project: a sketch's main one, a platformio.ini, or the one that was named. */
  source: string;
  folder: string;
  /** A sentence that says which tool built what, or why an earlier build is used. */
  note: string;
  /** The first error of a failed build, in whose place an earlier one is run. */
  failure?: CompilerMessage;
  /** Set for a build that was made just now. Any other was found, and may be older than its source. */
  fresh?: {
    /** The file's content, since the next build writes over it. */
    bytes: Uint8Array;
    /** Where copies of the sources lie, which are not the files to show. */
    copies: string[];
    /** The board in words, and whether it was only assumed. */
    board?: { described: string; isAssumed: boolean };
    origins?: BuildAttempt['origins'];
    /** The compiler's warnings on the user's own lines. */
    warnings: CompilerMessage[];
  };
}
