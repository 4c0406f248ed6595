// The faults of a screen test that can be seen without building its program.
import { same } from '../../board/parts/operate';
import { isTestFile } from '../../common/file-endings';
import { InputError } from '../../common/input-error';
import {
  type Expression,
  expressionsOf,
  forEachStatementInFile,
  isTestStatement,
  NEEDS_PROGRAM,
  partsOf,
  type ScriptProblem,
  type ScriptProgram,
  type Span,
  type Statement,
} from '../syntax';
import { inputsOfParts } from './parts';
import { changeOf } from './inputs';

/** The statements of a script that leave the bus alone. */
const OFF_THE_BUS: readonly Statement['kind'][] = [
  ...(['let', 'assign', 'if', 'repeat', 'while', 'break', 'continue', 'return', 'call', 'include'] as const),
  ...(['wait', 'expect', 'expectRow', 'log'] as const),
];

export const usesBus = (statement: Statement) =>
  !(OFF_THE_BUS.includes(statement.kind) || isTestStatement(statement)) ||
  expressionsOf(statement)
    .flatMap(partsOf)
    .some(({ kind }) => kind === 'read');

export function validateTest({ files }: ScriptProgram): ScriptProblem[] {
  const problems: ScriptProblem[] = [];
  const passes = (at: Span, check: () => unknown) => {
    try {
      check();
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push({ message: error.message, at, suggestion: error.suggestion });
      return false;
    }
  };
  const programs = files.flatMap((file) => file.programs);
  for (const { path } of programs.slice(1))
    problems.push({ message: 'A test has one program. Put this one in a test of its own.', at: path.at });

  // Any other file may be one that a test includes.
  const [{ file: main }] = files;
  if (programs.length === 0 && isTestFile(main))
    problems.push({ message: NEEDS_PROGRAM, at: { file: main, line: 1, column: 1, endColumn: 2 } });

  const parts: string[] = [];
  for (const { text, at } of files.flatMap((file) => file.parts))
    if (passes(at, () => inputsOfParts([...parts, text]))) parts.push(text);
  const partInputs = inputsOfParts(parts);
  const names = partInputs.parts.map(({ name }) => name);
  for (const file of files) {
    forEachStatementInFile(file, (statement) => {
      if (programs.length > 0 && usesBus(statement))
        problems.push({
          message: 'In a test the program has the bus. Use press, turn, set, send, wait and expect.',
          at: statement.at,
        });
      // Any other name may be a pin, or a part that the program turns out to use.
      if (!('part' in statement) || !names.some((name) => same(name, statement.part.text))) return;
      if (expressionsOf(statement).every((value) => constantOf(value) !== undefined))
        passes(statement.at, () => partInputs.apply(changeOf(statement, (value) => constantOf(value) ?? 0)));
    });
  }
  return problems;
}

function constantOf(expression: Expression): number | string | undefined {
  if (expression.kind === 'number') return expression.value;
  if (expression.kind === 'string' || expression.kind === 'character') return expression.text;
  const isNegative = expression.kind === 'unary' && expression.operator === '-';
  return isNegative && expression.operand.kind === 'number' ? -expression.operand.value : undefined;
}
