import type { Finding, Findings } from '../checks/findings';
import type { Display } from '../display/display';
import type { History } from './history';
import type { UserInput } from './input-log';
import type { Output } from './output';
import type { Source } from './source';

/** A session as its breakpoints and expressions see it: they look and edit, and never move it. */
export interface RunAccess {
  readonly displays: readonly Display[];
  readonly display: Display;
  readonly source: Source;
  readonly output: Output;
  readonly findings: Findings;
  readonly history: History;
  readonly raisedCount: number;
  raisedFindings(): Finding[];
  listFindings(): Finding[];
  edit<T>(change: () => T, text?: string): T;
  input(event: UserInput): void;
}
