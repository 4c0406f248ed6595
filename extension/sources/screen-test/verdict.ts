// Runs a test to its end, and reports how it went.
import type { SourceLine } from '../../checks/origins';
import { type TimeSlicer, SLICE_MS } from '../../common/time-slicer';
import { InputError } from '../../common/input-error';
import { pathKey } from '../../common/paths';
import type { Session } from '../../session/session';
import { findingsOf, type ReportedFinding } from '../../views/report';
import { type Miss, screenOf } from './misses';
import { TestSource } from './test-source';

/** A plain script may be given as a test, and may never end. */
const MAX_SCRIPT_STEPS = 20_000_000;

export interface TestFailure {
  finding: ReportedFinding;
  miss?: Miss;
}

/** Rejects with an `InputError` at the line that could not be run. */
export async function runTest(session: Session, slicer: TimeSlicer): Promise<void> {
  const goal = session.goal('continue');
  for (;;) {
    const startMs = performance.now();
    const stop = session.run(goal, {
      untilNs: Infinity,
      isOver: () => performance.now() - startMs > SLICE_MS,
    });
    if (stop?.error) throw stop.error;
    if (stop) return;
    if (!session.facts.test && session.source.position > MAX_SCRIPT_STEPS)
      throw new InputError(
        'This script does not end, and a test has to.',
        session.source.frames().at(0)?.place,
      );
    await slicer.pause();
  }
}

/** The error findings. The rows of one screen are one failure, and so is a cause with its consequences. */
export function failuresOf(session: Session): TestFailure[] {
  const { source, findings } = session;
  const misses = source instanceof TestSource ? source.misses : [];
  const told = new Set<string>();
  const keyOf = ({ file, line }: SourceLine) => `${pathKey(file)}:${line}`;
  const all = findingsOf(session);
  return all.flatMap((finding): TestFailure[] => {
    const { severity, rule, causedBy, file, line } = finding;
    if (severity !== 'error' || (causedBy !== undefined && all[causedBy].severity === 'error')) return [];
    if (rule !== 'expect-failed' || line === null) return [{ finding }];
    if (told.has(`${keyOf({ file, line })} ${finding.timeNs}`)) return [];
    const miss = misses.find(({ origin }) => origin === findings.origins.idOf(file, line));
    for (const at of miss?.lines ?? []) told.add(`${keyOf(at)} ${finding.timeNs}`);
    return [{ finding, miss }];
  });
}

export const framed = (rows: readonly string[]) => {
  const edge = '─'.repeat(Math.max(...rows.map(({ length }) => length)));
  return [`┌${edge}┐`, ...rows.map((row) => `│${row.padEnd(edge.length)}│`), `└${edge}┘`];
};

/** The real screen, with each row that the test wanted otherwise above the real one. */
export function diffOf({ expected, actual }: Pick<Miss, 'expected' | 'actual'>): string[] {
  const [top, ...rest] = framed(actual);
  return [
    `  ${top}`,
    ...rest.flatMap((line, row) =>
      expected[row] === actual[row] ? `  ${line}` : [`- │${expected[row]}│ expected`, `+ ${line} shown`],
    ),
  ];
}

export function lastScreenOf({ display }: Session): string[] {
  const actual = screenOf(display);
  return diffOf({ expected: actual, actual });
}
