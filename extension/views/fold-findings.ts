import type { Finding } from '../checks/findings';

/** Groups each finding that has no cause in the list with all its consequences. */
export function foldFindings(findings: readonly Finding[]): { cause: Finding; consequences: Finding[] }[] {
  const groups = new Map(
    findings
      .filter(({ causedBy }) => causedBy === undefined)
      .map((cause) => [cause.key, { cause, consequences: [] as Finding[] }]),
  );
  for (const finding of findings)
    if (finding.causedBy !== undefined) groups.get(finding.causedBy)?.consequences.push(finding);
  return [...groups.values()];
}
