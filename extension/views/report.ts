import type { Finding } from '../checks/findings';
import type { Origins } from '../checks/origins';
import type { Rule, Severity } from '../checks/rules';
import { baseName } from '../common/paths';
import type { PartView, RestingInput } from '../board/parts/controls';
import type { Setup } from '../common/setup';
import { layOutGlass } from '../display/glass';
import type { Session } from '../session/session';

const MAX_LINES_NAMED = 6;

export interface ReportedFinding {
  rule: Rule;
  severity: Severity;
  message: string;
  timeNs: number;
  file: string;
  /** Null where the program has no line information. */
  line: number | null;
  count: number;
  /** The index of the finding that this one follows from. */
  causedBy?: number;
  /** The library whose margins this finding stands for. */
  library?: string;
}

/** The output of `lcdsim run --json`. Fields may be added, and never changed or removed. */
export interface Report {
  module: string;
  /** Each fact of the set-up, and where it is from. */
  setup?: Setup;
  parts: Omit<PartView, 'controls'>[];
  /** The digital inputs that the program reads and nothing drives. */
  inputs: RestingInput[];
  timeNs: number;
  rows: string[];
  codes: (number | null)[][];
  /** True for each cell that a capture never shows. */
  unknown: boolean[][];
  cursor: { column: number; row: number } | null;
  controllers: { ac: number; target: string; displayOn: boolean; ddram: number[]; cgram: number[] }[];
  findings: ReportedFinding[];
  /** What the debugger had to say about the run, such as what it assumed. */
  notes: string[];
}

export function reportOf(session: Session, { module, state } = session.display): Report {
  const glass = layOutGlass(module, state.controllers);
  return {
    module: module.name,
    setup: session.facts.setup,
    parts: session.source.board?.inputs.parts.map(({ controls, ...part }) => part) ?? [],
    inputs: session.source.board?.inputs.resting ?? [],
    timeNs: Math.round(session.timeNs),
    rows: glass.text,
    codes: glass.cells.map((row) => row.map(({ code }) => code)),
    unknown: glass.cells.map((row) => row.map(({ unknown }) => unknown === true)),
    cursor: glass.cursor,
    controllers: state.controllers.map(({ ac, target, displayOn, ddram, cgram }) => ({
      ac,
      target,
      displayOn,
      ddram: [...ddram],
      cgram: [...cgram],
    })),
    findings: findingsOf(session),
    notes: [...session.output.notes],
  };
}

export function findingsOf(session: Session): ReportedFinding[] {
  const findings = session.listFindings();
  const indexes = new Map(findings.map(({ key }, index) => [key, index]));
  return findings.map((finding) => ({
    ...reportFinding(finding, session.findings.origins, session.program),
    ...(finding.causedBy !== undefined && { causedBy: indexes.get(finding.causedBy) }),
    ...(finding.library !== undefined && { library: finding.library }),
  }));
}

function reportFinding(
  { rule, severity, message, timeNs, origin, count }: Finding,
  origins: Origins,
  program: string,
): ReportedFinding {
  const place = origins.lineOf(origin);
  return {
    rule,
    severity,
    message,
    timeNs: Math.round(timeNs),
    file: place?.file ?? program,
    line: place?.line ?? null,
    count,
  };
}

/** Writes a finding in the form that compilers use, so that editors and CI can link it. */
export function formatFinding({ file, line, severity, message, rule, count }: ReportedFinding): string {
  return `${file}${line === null ? '' : `:${line}`}: ${severity}: ${message} [${rule}]${count > 1 ? ` (${count} times)` : ''}`;
}

/** Writes the consequences of the finding at `cause` as one indented line, or nothing. */
export function formatConsequences(findings: readonly ReportedFinding[], cause: number): string[] {
  const places = new Map<Rule, Set<string>>();
  for (const { rule, file, line, causedBy } of findings) {
    if (causedBy !== cause) continue;
    const here = places.get(rule) ?? new Set();
    if (line !== null) here.add(file === findings[cause].file ? `${line}` : `${line} of ${baseName(file)}`);
    places.set(rule, here);
  }
  const parts = Array.from(places, ([rule, { size }]) => {
    const lines = [...(places.get(rule) ?? [])].slice(0, MAX_LINES_NAMED).join(', ');
    const more = size > MAX_LINES_NAMED ? ` and ${size - MAX_LINES_NAMED} more` : '';
    return size ? `${rule} on line${size > 1 ? 's' : ''} ${lines}${more}` : rule;
  });
  return parts.length ? [`  From the same cause: ${parts.join('; ')}`] : [];
}
