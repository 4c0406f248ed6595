import type { Setup } from '../common/setup';
import type { Display } from '../display/display';
import { type Premise, withAssumption } from './assumptions';
import { endsAtClear, linkCauses } from './causes';
import type { Finding, Mark, FindingReport } from './finding';
import { isInListing, NO_ORIGIN, type Origins } from './origins';
import { type Rule, RULES } from './rules';
import { silencedLines } from './silencing';

export type { Finding, Fix, Mark, FindingReport } from './finding';

export const MAX_FINDINGS = 1000;

export interface SavedFindings {
  list: readonly Finding[];
  leftOut: number;
}

/** The findings of a run. Repeats from one source line are one finding with a count. */
export class Findings {
  /** Replaced entry by entry and never changed within, so that checkpoints can share them. */
  list: Finding[] = [];
  /** How many reports came after the list was full. */
  leftOut = 0;
  /** Sees every report, repeats included. */
  tap?: (report: FindingReport) => void;
  setup?: Setup;
  /** Set by a source that can tell: the display library, not written by the user, that is moving the pins now. */
  library: () => string | undefined = () => undefined;
  private places = new Map<string, number>();
  private saved?: SavedFindings;
  private readonly silenced = new Set<string>();

  constructor(
    private readonly display: Display,
    readonly origins: Origins,
    private readonly ignored: readonly Rule[] = [],
  ) {}

  get now(): Mark {
    return { origin: this.display.origin, timeNs: this.display.state.timeNs };
  }

  /** Honours the `lcd-ignore` comments of a source file. */
  readSilencers(file: string, text: string): void {
    for (const [line, rules] of silencedLines(text)) {
      for (const rule of rules) this.silenced.add(`${this.origins.idOf(file, line)} ${rule}`);
    }
  }

  /** Returns the finding's place in the list when it is new. */
  report(report: FindingReport): number | undefined {
    const key = this.keyOf(report);
    if (key === undefined) return undefined;
    this.tap?.(report);
    const place = this.places.get(key);
    this.saved = undefined;
    if (place !== undefined) {
      this.list[place] = { ...this.list[place], count: this.list[place].count + 1, clearedNs: undefined };
    } else if (this.list.length >= MAX_FINDINGS && this.hasLike(report)) {
      this.leftOut++;
    } else {
      this.places.set(key, this.list.length);
      return this.list.push(this.create(key, report)) - 1;
    }
    return undefined;
  }

  isSilenced(report: FindingReport): boolean {
    return this.keyOf(report) === undefined;
  }

  reword(place: number, message: string, premise?: Premise): void {
    this.list[place] = { ...this.list[place], message: withAssumption(message, premise, this.setup) };
    this.saved = undefined;
  }

  /** For an error that the program has made good. It then no longer explains other findings. */
  letOff(place: number, message: string): void {
    this.list[place] = { ...this.list[place], severity: 'warning', message };
    this.saved = undefined;
  }

  /** A Clear ends the damage that wrong bytes did to the screen. */
  screenCleared(): void {
    this.list.forEach((finding, place) => {
      if (finding.clearedNs !== undefined || !endsAtClear(finding)) return;
      this.list[place] = { ...finding, clearedNs: this.display.state.timeNs };
      this.saved = undefined;
    });
  }

  /** The list with some more reports, which are not kept, in the order of time and with causes linked. */
  including(reports: FindingReport[]): Finding[] {
    const findings = new Map(this.list.map((finding) => [finding.key, finding]));
    for (const report of reports) {
      const key = this.keyOf(report);
      if (key === undefined) continue;
      const known = findings.get(key);
      findings.set(key, known ? { ...known, count: known.count + 1 } : this.create(key, report));
    }
    return linkCauses([...findings.values()].sort((a, b) => a.timeNs - b.timeNs));
  }

  save(): SavedFindings {
    return (this.saved ??= { list: [...this.list], leftOut: this.leftOut });
  }

  restore(saved: SavedFindings): void {
    if (saved === this.saved) return;
    this.saved = saved;
    this.list = [...saved.list];
    this.leftOut = saved.leftOut;
    this.places = new Map(this.list.map(({ key }, place) => [key, place]));
  }

  /** However full the list is, the first of each rule is kept, so that an error is never missed. */
  private hasLike({ rule, severity = RULES[rule] }: FindingReport): boolean {
    return this.list.some((finding) => finding.rule === rule && finding.severity === severity);
  }

  /** Undefined for a report that is silenced. */
  private keyOf({ rule, kind = '', at, library }: FindingReport): string | undefined {
    const origin = at?.origin ?? this.display.origin;
    // A driver's timing is the same for every strobe, and in a listing each of those has a line of its own.
    const everywhere = isInListing(origin) && (rule === 'bus-timing' || rule === 'slow-clock');
    const site = `${everywhere ? 'listing' : origin} ${rule}`;
    if (this.ignored.includes(rule) || this.silenced.has(site)) return undefined;
    return library === undefined ? `${site} ${kind}` : `library ${library}`;
  }

  private create(key: string, report: FindingReport): Finding {
    const { rule, severity = RULES[rule], at = this.now, fix, habit, library, premise } = report;
    const common = { key, rule, timeNs: at.timeNs, count: 1 };
    if (library === undefined) {
      const message = withAssumption(report.message(), premise, this.setup);
      return { ...common, severity, message, origin: at.origin, fix, habit };
    }
    const message = `The library ${library} leaves a thin margin, which is no fault of your code. ${report.message()}`;
    return { ...common, severity: 'info', message, origin: NO_ORIGIN, library };
  }
}
