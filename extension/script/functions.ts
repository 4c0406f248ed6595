import { hex } from '../common/format';
import { InputError, misspelt, suggest } from '../common/input-error';
import { asInteger, asNumber, asText, MAX_TEXT_LENGTH, rawCode, type Value } from './values';

interface BuiltIn {
  usage: string;
  arity: [least: number, most: number];
  apply(...args: Value[]): Value;
}

const charactersOf = (value: Value) => Array.from(asText(value));
const asCount = (value: Value) => asInteger(value, 'A count of characters', MAX_TEXT_LENGTH);

/** Zeros go behind a minus sign. */
const pad = (text: string, width: number, fill: string) =>
  fill === '0' && /^-\d/.test(text)
    ? `-${text.slice(1).padStart(width - 1, fill)}`
    : text.padStart(width, fill);

export const FUNCTIONS = new Map<string, BuiltIn>([
  ['hex', { usage: 'hex(n)', arity: [1, 1], apply: (n) => hex(Math.trunc(asNumber(n))) }],
  [
    'char',
    {
      usage: 'char(code)',
      arity: [1, 1],
      apply: (code) => rawCode(asInteger(code, 'A character code', 0xff)),
    },
  ],
  [
    'pad',
    {
      usage: 'pad(value, width, fill)',
      arity: [2, 3],
      apply: (value, width, fill = ' ') => pad(asText(value), asCount(width), asText(fill)),
    },
  ],
  ['len', { usage: 'len(text)', arity: [1, 1], apply: (text) => charactersOf(text).length }],
  [
    'slice',
    {
      usage: 'slice(text, start, count)',
      arity: [3, 3],
      apply: (text, start, count) => charactersOf(text).splice(asCount(start), asCount(count)).join(''),
    },
  ],
  ['min', { usage: 'min(a, b)', arity: [2, 2], apply: (a, b) => Math.min(asNumber(a), asNumber(b)) }],
  ['max', { usage: 'max(a, b)', arity: [2, 2], apply: (a, b) => Math.max(asNumber(a), asNumber(b)) }],
  ['abs', { usage: 'abs(n)', arity: [1, 1], apply: (n) => Math.abs(asNumber(n)) }],
]);

export function findFunction(name: string, argumentCount: number): BuiltIn {
  const builtIn = FUNCTIONS.get(name.toLowerCase());
  if (!builtIn)
    throw misspelt(
      suggest(name, FUNCTIONS.keys()),
      (hint) => `'${name}' is not a function, and a procedure gives no value.${hint}`,
    );
  const [least, most] = builtIn.arity;
  if (argumentCount < least || argumentCount > most) throw new InputError(`Call it as ${builtIn.usage}.`);
  return builtIn;
}
