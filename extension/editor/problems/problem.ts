// An entry of the Problems view, and how errors and findings become one.
import type { Finding } from '../../checks/findings';
import type { SourceLine } from '../../checks/origins';
import type { Rule, Severity } from '../../checks/rules';
import type { InputError, Suggestion } from '../../common/input-error';
import type { RomId } from '../../display/rom';
import type { Session } from '../../session/session';
import { foldFindings } from '../../views/fold-findings';

export interface Problem {
  /** Without a column, the whole line is marked. */
  place: SourceLine & { column?: number; endColumn?: number };
  message: string;
  severity: Severity;
  source: 'lcd' | 'build';
  related?: Pick<Problem, 'place' | 'message'>[];
  /** A tool or a library may be missing. */
  leadsToDoctor?: boolean;
  suggestion?: Suggestion;
  finding?: Pick<Finding, 'fix'> & { rule: Rule; rom: RomId; fixPlace?: SourceLine };
}

/** The lines after the first are a traceback or further errors, which the Debug Console has. */
export const problemOfError = ({ message, place, suggestion }: InputError, program: string): Problem => ({
  place: { ...place, file: place?.file ?? program, line: place?.line ?? 1 },
  message: message.split('\n')[0],
  severity: 'error',
  source: 'lcd',
  suggestion,
});

/** A run's findings, and the error that has stopped it. */
export function problemsOfRun(session: Session, failure?: InputError): Problem[] {
  const { origins } = session.findings;
  const { rom } = session.display.module;
  const placed = ({ origin, message, count }: Finding) => ({
    place: origins.lineOf(origin) ?? { file: session.program, line: 1 },
    message: count > 1 ? `${message} (${count} times)` : message,
  });
  // A library's margin is nothing to put right in the user's files. The panel and the Debug Console have it.
  const own = session.listFindings().filter(({ library }) => library === undefined);
  const findings = foldFindings(own).map(({ cause, consequences }): Problem => {
    const { severity, rule, fix } = cause;
    return {
      ...placed(cause),
      severity,
      source: 'lcd',
      related: consequences.map(placed),
      finding: { rule, rom, fix, fixPlace: fix && origins.lineOf(fix.origin) },
    };
  });
  return failure ? [...findings, problemOfError(failure, session.program)] : findings;
}
