import { InputError, misspelt, suggest } from '../common/input-error';
import type { Access } from '../display/pins';
import type { Rom } from '../display/rom';
import { characterValue } from './encode';
import { findFunction } from './functions';
import type { Expression } from './syntax';
import {
  asInteger,
  asNumber,
  asText,
  type Container,
  isContainer,
  isTrue,
  limitLength,
  nameValue,
  plainOf,
  type Value,
} from './values';

export interface EvaluationContext {
  names: Container;
  rom: Rom;
  /** Absent where an expression must leave the bus alone, as in a watch. */
  read?: (access: Access) => number;
}

// JavaScript's own bit operators keep 32 bits, and `time` outgrows those in two seconds.
const bitsOf = (value: number) => BigInt(Number.isFinite(value) ? Math.trunc(value) : 0);
const shiftFactor = (places: number) => 2 ** asInteger(places, 'A shift', 63);

const ARITHMETIC: Record<string, (a: number, b: number) => number | boolean> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => Math.trunc(a / nonZero(b)),
  '%': (a, b) => a % nonZero(b),
  '<<': (a, b) => Math.trunc(a) * shiftFactor(b),
  '>>': (a, b) => Math.floor(a / shiftFactor(b)),
  '&': (a, b) => Number(bitsOf(a) & bitsOf(b)),
  '|': (a, b) => Number(bitsOf(a) | bitsOf(b)),
  '^': (a, b) => Number(bitsOf(a) ^ bitsOf(b)),
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

export const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];

export function evaluate(expression: Expression, context: EvaluationContext): Value {
  switch (expression.kind) {
    case 'number':
      return expression.value;
    case 'string':
      return expression.text;
    case 'character':
      return characterValue(context.rom, expression.text);
    case 'name':
    case 'member': {
      const [container, key] = locate(expression, context);
      return container.get(key) ?? missing(container, key);
    }
    case 'call':
      return findFunction(expression.name, expression.args.length).apply(
        ...expression.args.map((arg) => evaluate(arg, context)),
      );
    case 'read':
      if (!context.read)
        throw new InputError(
          "A read would change the display. Use 'busy', 'ac' or 'ddram[ac]', which only look.",
        );
      return context.read(expression.access);
    case 'unary': {
      const operand = evaluate(expression.operand, context);
      if (expression.operator === '!') return Number(!isTrue(operand));
      return expression.operator === '-' ? 0 - asNumber(operand) : Number(~bitsOf(asNumber(operand)));
    }
    case 'binary': {
      const { operator, right } = expression;
      const left = evaluate(expression.left, context);
      if (operator === '&&') return Number(isTrue(left) && isTrue(evaluate(right, context)));
      if (operator === '||') return Number(isTrue(left) || isTrue(evaluate(right, context)));
      return combine(operator, plainOf(left), plainOf(evaluate(right, context)));
    }
  }
}

/** A binary operator other than `&&` and `||`. */
export function combine(operator: string, left: Value, right: Value): Value {
  if (operator === '==' || operator === '!=') {
    if (typeof left !== typeof right) {
      throw new InputError(
        `Cannot compare ${nameValue(left)} with ${nameValue(right)}. One character takes single quotes, as in 'A'.`,
      );
    }
    return Number((left === right) === (operator === '=='));
  }
  if (operator === '+' && (typeof left === 'string' || typeof right === 'string')) {
    const text = asText(left) + asText(right);
    limitLength(text.length);
    return text;
  }
  const result = Number(ARITHMETIC[operator](asNumber(left), asNumber(right)));
  if (Math.abs(result) > Number.MAX_SAFE_INTEGER)
    throw new InputError('The result is too large. Numbers go up to 2^53.');
  return result + 0;
}

export function assign(target: Expression, value: Value, context: EvaluationContext): void {
  if (target.kind !== 'name' && target.kind !== 'member')
    throw new InputError('Only a variable, a register or a byte of memory can be set.');
  const [container, key] = locate(target, context);
  if (container.set?.(key, value)) return;
  if (container.get(key) === undefined) missing(container, key);
  throw new InputError(`'${key}' cannot be set.`);
}

export function unknownName(name: string, known: Iterable<string>): InputError {
  return misspelt(
    suggest(name, known),
    (hint) => `'${name}' is not known here.${hint || ` Declare a variable with: let ${name} = 0`}`,
  );
}

/** The names of several containers, the first having the say. */
export function layered(...containers: Container[]): Container {
  const owner = (key: string | number) => containers.find((container) => container.get(key) !== undefined);
  return {
    get(key) {
      for (const container of containers) {
        const value = container.get(key);
        if (value !== undefined) return value;
      }
      return undefined;
    },
    set: (key, value) => owner(key)?.set?.(key, value) ?? false,
    names: () => containers.flatMap((container) => container.names?.() ?? []),
  };
}

function locate(
  expression: Expression & { kind: 'name' | 'member' },
  context: EvaluationContext,
): [Container, string | number] {
  if (expression.kind === 'name') return [context.names, expression.name];
  const container = evaluate(expression.container, context);
  if (!isContainer(container))
    throw new InputError(`There is nothing inside ${nameValue(container)} to pick.`);
  const key = evaluate(expression.key, context);
  return [container, typeof key === 'string' ? key : asNumber(key)];
}

function missing(container: Container, key: string | number): never {
  throw misspelt(
    suggest(String(key), container.names?.() ?? []),
    (hint) => `'${key}' is not known here.${hint}`,
  );
}

function nonZero(divisor: number): number {
  if (divisor === 0) throw new InputError('Division by zero.');
  return divisor;
}
