import type { Controller } from '../display/controller';
import type { Display, Strobe } from '../display/display';
import { getRom, type Rom } from '../display/rom';
import type { Findings, Mark, FindingReport } from './findings';

/** Whether the program has run to its end, was cut short by a time limit, or is still going. */
export type RunEnding = 'finished' | 'cut' | 'going';

/** A fault that only the rest of the run can confirm, such as a display that is never switched on. */
export type PendingFinding = FindingReport & { at: Mark };

/**
 * A check listens to an event by having its method, and reports a certain fault to `Findings.report`.
 * The events of a strobe come in the order below, before the controller executes the byte.
 * A new event is also listed in emitter.ts.
 * `BoardCheck` adds the events of the board's lines, and `ProcessorCheck` those of the processor.
 */
export interface Check {
  /** All that the check remembers. A checkpoint copies it with `saveFlat`. */
  readonly state?: object;
  pinsChanged?(before: number, after: number): void;
  clockRewound?(): void;
  /** An enable line has fallen, whether that makes a whole byte, half of one or a lost one. */
  strobed?(strobe: Strobe): void;
  instructionSent?(byte: number): void;
  /** The other controller of a 40x4 is sent an instruction. */
  instructionSentToOther?(byte: number): void;
  dataRead?(): void;
  /** A byte is written to either RAM. The events below say which. */
  dataWritten?(byte: number): void;
  glyphRowWritten?(byte: number): void;
  textWritten?(code: number): void;
  /** The text that is written is a custom character. */
  glyphPrinted?(code: number): void;
  /** Says what the check would report if the run ended now. It must change nothing. */
  pendingFindings?(ending: RunEnding): PendingFinding[];
}

/** The rows of a table of checks, in the order in which they hear an event. A check that does not apply is left empty. */
export type CheckTable<Kind extends Check = Check> = (Kind | false | undefined)[];

export interface ControllerContext {
  display: Display;
  findings: Findings;
  controller: number;
}

/** A check of which each controller has its own copy. */
export abstract class ControllerCheck implements Check {
  abstract readonly state: object;
  protected readonly display: Display;
  protected readonly findings: Findings;
  protected readonly controller: number;
  protected readonly chip: Controller;
  protected readonly rom: Rom;

  constructor({ display, findings, controller }: ControllerContext) {
    this.display = display;
    this.findings = findings;
    this.controller = controller;
    this.chip = display.state.controllers[controller];
    this.rom = getRom(display.module.rom);
  }

  /** " on line 8", for a message that is shown at `from`. */
  protected mention(origin: number, from = this.display.origin): string {
    return this.findings.origins.mention(origin, from);
  }
}
