import type { Display } from '../display/display';
import type { Origins } from './origins';
import { type Rule, RULES, type Severity } from './rules';

export const MAX_FINDINGS = 1000;

export interface Finding {
  rule: Rule;
  severity: Severity;
  message: string;
  /** When it first happened. */
  timeNs: number;
  origin: number;
  count: number;
  /** Tells apart different faults under one rule on one line. */
  kind: string;
}

export interface Report {
  rule: Rule;
  /** Called for the first of a kind only, since a loop may repeat a fault a million times. */
  message: () => string;
  kind?: string;
  severity?: Severity;
}

/** The findings of a run. Repeats from one source line are one finding with a count. */
export class Findings {
  readonly state = { list: [] as Finding[], leftOut: 0 };
  private readonly byKey = new Map<string, Finding>();

  constructor(
    private readonly display: Display,
    readonly origins: Origins,
  ) {}

  report({ rule, message, kind = '', severity = RULES[rule] }: Report): Finding | undefined {
    const { origin } = this.display;
    const key = `${origin} ${rule} ${kind}`;
    let finding = this.byKey.get(key);
    if (!finding) {
      if (this.state.list.length >= MAX_FINDINGS) {
        this.state.leftOut++;
        return undefined;
      }
      finding = {
        rule,
        severity,
        message: message(),
        timeNs: this.display.state.timeNs,
        origin,
        count: 0,
        kind,
      };
      this.state.list.push(finding);
      this.byKey.set(key, finding);
    }
    finding.count++;
    return finding;
  }
}
