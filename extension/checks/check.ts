import type { Controller } from '../display/controller';
import type { Display } from '../display/display';
import { getRom, type Rom } from '../display/rom';
import type { Findings, Mark, FindingReport } from './findings';

/** Whether the program has run to its end, was cut short by a time limit, or is still going. */
export type RunEnding = 'finished' | 'cut' | 'going';

/** A fault that only the rest of the run can confirm, such as a display that is never switched on. */
export type PendingFinding = FindingReport & { at: Mark };

/** What `Checks` needs of any check. A fault that is certain goes straight to `Findings.report`. */
export interface Suspect {
  /** Copied at each checkpoint, as `saveFlat` does it. */
  readonly state?: object;
  pendingFindings?(progress: RunEnding): PendingFinding[];
}

/** A check of one controller. It is told of a byte before the controller executes it. */
export abstract class Check implements Suspect {
  /** All that it remembers. Values are numbers or immutable, or arrays and maps of such, so that a copy is cheap. */
  abstract readonly state: object;
  protected readonly chip: Controller;
  protected readonly rom: Rom;

  constructor(
    protected readonly display: Display,
    protected readonly findings: Findings,
    protected readonly controller: number,
  ) {
    this.chip = display.state.controllers[controller];
    this.rom = getRom(display.module.rom);
  }

  /** What it would report if the run ended now. */
  pendingFindings?(progress: RunEnding): PendingFinding[];

  /** " on line 8", for a message that is shown at `from`. */
  protected mention(origin: number, from = this.display.origin): string {
    return this.findings.origins.mention(origin, from);
  }
}
