import type { Premise } from './assumptions';
import type { Rule, Severity } from './rules';

/** A cure that is mechanical in a script: statements to add beside a line, or something to change in it. */
export type Fix = { origin: number } & (
  | { kind: 'before' | 'after'; statements: string[] }
  | { kind: 'byte'; from: number; to: number }
  | { kind: 'print' }
);

/** A line, and when it did something. */
export interface Mark {
  origin: number;
  timeNs: number;
}

export interface Finding extends Mark {
  key: string;
  rule: Rule;
  severity: Severity;
  message: string;
  fix?: Fix;
  count: number;
  /** The key of the finding that this one follows from. That one has no cause of its own. */
  causedBy?: string;
  /** Set on the one finding that stands for all the margins of a library. It has no line. */
  library?: string;
  habit?: string;
  /** The first Clear since its last repeat. */
  clearedNs?: number;
}

export interface FindingReport {
  rule: Rule;
  /** Called for the first of a kind only, since a loop may repeat a fault a million times. */
  message: () => string;
  /** Tells apart different faults under one rule on one line. */
  kind?: string;
  /** Names a fault that a driver makes for whichever line calls it. The first of a habit is the cause of the rest. */
  habit?: string;
  severity?: Severity;
  /** For a margin, and not a fault: the library that left it, from `Findings.library`. */
  library?: string;
  premise?: Premise;
  /** Where the fault was made, when that is not here and now. */
  at?: Mark;
  fix?: Fix;
  /** For a broken limit: how long before now the offending stretch of the waveform began. */
  spanNs?: number;
}
