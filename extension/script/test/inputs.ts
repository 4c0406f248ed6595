// Turns the statements of a test into inputs of the board.
import type { InputChange } from '../../board/inputs';
import { InputError } from '../../common/input-error';
import type { Expression, StatementOf } from '../syntax';
import { asNumber, asText, plainOf, rawCodeOf, type Value } from '../values';

export type InputStatement = StatementOf<'press' | 'hold' | 'release' | 'turn' | 'set'>;
type ValueOf = (expression: Expression) => Value;

const FASTEST_DETENT_NS = 1e6;

const textOf = (expression: Expression, valueOf: ValueOf) =>
  expression.kind === 'character' ? expression.text : asText(valueOf(expression));

/** The change that a statement begins with. */
export function changeOf(statement: InputStatement, valueOf: ValueOf): InputChange {
  const name = statement.part.text;
  if (statement.kind === 'turn') {
    const detents = asNumber(valueOf(statement.detents));
    if (!statement.duration || detents === 0) return { name, detents };
    const detentNs = asNumber(valueOf(statement.duration)) / Math.abs(detents);
    if (detentNs < FASTEST_DETENT_NS)
      throw new InputError('A detent takes 1 ms at least. Give the turn more time.');
    return { name, detents, detentNs };
  }
  if (statement.kind !== 'set') {
    const key = statement.key && textOf(statement.key, valueOf);
    return { name, key, pressed: statement.kind !== 'release' };
  }
  const value = plainOf(valueOf(statement.value));
  const { control } = statement;
  if (control === undefined) return { name, volts: asNumber(value) };
  return { name, control, value: typeof value === 'string' ? value : asNumber(value) };
}

export function serialText({ values }: StatementOf<'serial'>, valueOf: ValueOf): string {
  return Array.from(values.map((value) => textOf(value, valueOf)).join(''), (character) => {
    const code = rawCodeOf(character);
    if (code !== undefined && code > 0x7f)
      throw new InputError('Text is sent as UTF-8, so a code goes up to \\x7F. Write the character itself.');
    return code === undefined ? character : String.fromCharCode(code);
  }).join('');
}
