// A test that cannot fail must not pass.
import { isDisplayName } from '../display-names';
import {
  expressionsOf,
  forEachStatementInFile,
  NEEDS_PROGRAM,
  partsOf,
  type ScriptProgram,
  type Statement,
} from '../syntax';
import { usesBus } from './validate';

/** These statements look at the program, or let it run so that an error finding could fail the test. */
const RUNS_OR_LOOKS: readonly Statement['kind'][] = [
  'wait',
  'waitUntil',
  'press',
  'turn',
  'expect',
  'expectRow',
];

const checksOwnValues = (statement: Statement) =>
  statement.kind === 'expect' &&
  !expressionsOf(statement)
    .flatMap(partsOf)
    .some((part) => part.kind === 'name' && isDisplayName(part.name));

/** Gives undefined for a test that could fail. A plain script is a test of what it sends and works out. */
export function whyChecksNothing({ files }: ScriptProgram): string | undefined {
  const statements: Statement[] = [];
  for (const file of files) forEachStatementInFile(file, (statement) => statements.push(statement));
  if (files.some(({ programs }) => programs.length > 0))
    return statements.some(({ kind }) => RUNS_OR_LOOKS.includes(kind))
      ? undefined
      : 'This test checks nothing, since its program runs only in a wait. Add a line such as: wait until row 0 "Hello"';
  return statements.some((statement) => usesBus(statement) || checksOwnValues(statement))
    ? undefined
    : `This test checks nothing, since nothing drives the display. ${NEEDS_PROGRAM}`;
}
