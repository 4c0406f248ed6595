import type { Wiring } from '../board/wiring';
import type { Fact } from '../common/fact';
import type { Setup } from '../common/setup';
import type { ProcessorCheck, FirmwareContext } from '../machine/checks/context';
import type { Target } from '../machine/cpu';

/** The processor that a firmware is run on, as its kind works that out from the options, the project and the file. */
export interface Choice {
  target: Target;
  /** At the first instruction. */
  clockHz: number;
  /** The clock that the program declares, if it is run at one that was given. */
  builtFor?: Fact<number>;
  /** Candidates that only this kind of processor can read. */
  wirings?: Partial<Wiring>[];
  /** For the processor that was started last. */
  checks?: (context: FirmwareContext) => ProcessorCheck[];
  /** Whether that processor has hung, in a way that a finding explains. */
  isStuck?: () => boolean;
  /** Asked after a trial run, since a program may set its own clock. */
  facts(): Pick<Setup, 'mcu' | 'clock' | 'crystal'>;
}
