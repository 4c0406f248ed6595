// An expectation that was not met: the screen that the test wanted, the one that there was, and how to accept that.
import type { SourceLine } from '../../checks/origins';
import { InputError } from '../../common/input-error';
import type { Display } from '../../display/display';
import { layOutGlass } from '../../display/glass';
import type { ExecutionContext } from '../../script/execution-context';
import { checkRow, rowWanted } from '../../script/expectations';
import type { Span, Statement, StatementOf } from '../../script/syntax';
import { escapeText, rawCode, rawCodeOf } from '../../script/values';

export interface Miss {
  origin: number;
  /** The real screen, and the same with the rows that the test wanted. Rows have their full width. */
  actual: string[];
  expected: string[];
  /** The lines that speak of this one screen. */
  lines: Span[];
  /** The texts to put in the test for it to want the real screen. Empty if one is worked out and not written. */
  accept: { at: Span; text: string }[];
  /** A `wait until` has run out, so the screen is a later one than the test would have met. */
  isWait: boolean;
  /** Where the program was when a wait ran out. */
  programAt?: SourceLine;
}

export const screenOf = ({ module, state }: Display) => layOutGlass(module, state.controllers).text;

/** Puts text in quotes, so that a script reads it back unchanged. */
export function quote(text: string): string {
  const isPlain = (character: string) => character >= ' ' || '\n\r\t'.includes(character);
  const spelled = Array.from(text, (each) => (isPlain(each) ? each : rawCode(each.charCodeAt(0))));
  return `"${escapeText(spelled.join(''))}"`;
}

/** A text that `expect row` takes for the row as it is now. A shape that is no character goes by its code. */
export function rowLiteral(display: Display, row: number): string {
  const { text, cells } = layOutGlass(display.module, display.state.controllers);
  const spell = (needsCode: RegExp) =>
    Array.from(text[row], (character, column) =>
      needsCode.test(character) ? rawCode(cells[row][column].code ?? 0x20) : character,
    )
      .join('')
      .trimEnd();
  const passes = (each: string) => checkRow(display, row, each.normalize('NFC'), new Map()) === undefined;
  return quote([spell(/\uFFFD/), spell(/[^ -~]/)].find(passes) ?? text[row]);
}

/** The first statement has failed. The `expect row` lines straight after it describe the same screen. */
export function missAt(
  statements: readonly Statement[],
  execution: ExecutionContext,
): Omit<Miss, 'origin' | 'isWait'> {
  const { display } = execution.host;
  const actual = screenOf(display);
  const miss = { actual, expected: [...actual], lines: [] as Span[], accept: [] as Miss['accept'] };
  let isWritten = true;
  for (const statement of statements) {
    const wanted = statement.kind === 'expectRow' && tryRow(statement, execution);
    if (!wanted) break;
    const { row, text } = wanted;
    miss.lines.push(statement.at);
    if (checkRow(display, row, text, execution.program.glyphsByCharacter) === undefined) continue;
    const legible = Array.from(text, (each) => (rawCodeOf(each) === undefined ? each : '\uFFFD')).join('');
    miss.expected[row] = legible.padEnd(display.module.columns);
    miss.accept.push({ at: statement.text.at, text: rowLiteral(display, row) });
    isWritten &&= statement.text.kind === 'string';
  }
  return isWritten ? miss : { ...miss, accept: [] };
}

/** A faulty line is reported when the test comes to it. */
function tryRow(
  statement: StatementOf<'expectRow'>,
  execution: ExecutionContext,
): ReturnType<typeof rowWanted> | undefined {
  try {
    return rowWanted(statement, execution);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
