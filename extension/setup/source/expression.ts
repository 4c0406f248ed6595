// C's constant expressions. A value that cannot be told is undefined, and spreads as far as it matters.

const TOKEN =
  /[A-Za-z_]\w*|\.?\d(?:[eE][+-]\d|[\w.])*|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n]){1,8}'|->|::|<<|>>|&&|\|\||[<>=!+*/&|^-]=|\S/g;

export const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];
export const isWord = (token = '') => /^[A-Za-z_]/.test(token);

export const isBuiltInType = (token = '') =>
  /^(?:u?int\d*(?:_t)?|u(?:8|16|32)|byte|word|char|short|long|unsigned|signed|float|double|bool|boolean|void|size_t|auto)$/.test(
    token,
  );

export interface Names {
  /** The tokens that a name stands for. */
  definitionOf(name: string): readonly string[] | undefined;
  isDefined?(name: string): boolean | undefined;
}

type ConstantValue = number | undefined;
type BinaryOperation = (a: number, b: number) => number | boolean;

/** From the loosest binding to the tightest. */
const LEVELS: Record<string, BinaryOperation>[] = [
  { '||': (a, b) => a !== 0 || b !== 0 },
  { '&&': (a, b) => a !== 0 && b !== 0 },
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b },
  { '<<': (a, b) => a * 2 ** b, '>>': (a, b) => a >> b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / b, '%': (a, b) => a % b },
];
const BINARY = new Map(
  LEVELS.flatMap((row, level) =>
    Object.entries(row).map(([sign, apply]) => [sign, { level, apply }] as const),
  ),
);
const UNARY = new Map<string, (value: number) => number>([
  ['-', (value) => 0 - value],
  ['+', (value) => value],
  ['~', (value) => ~value],
  ['!', (value) => Number(value === 0)],
]);
/** Macros can name themselves, or double at each level. */
const MAX_STEPS = 300;

export function evaluate(tokens: readonly string[], names: Names): ConstantValue {
  return new ConstantParser(tokens, names, { steps: MAX_STEPS, hasFloats: false }).whole();
}

class ConstantParser {
  private at = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly names: Names,
    private readonly shared: { steps: number; hasFloats: boolean },
  ) {}

  whole(): ConstantValue {
    const value = this.binary(0);
    return this.at === this.tokens.length && this.shared.steps > 0 ? value : undefined;
  }

  private take(token: string): boolean {
    if (this.tokens[this.at] !== token) return false;
    this.at++;
    return true;
  }

  private binary(lowest: number): ConstantValue {
    let left = this.operand();
    for (;;) {
      const sign = this.tokens[this.at];
      const operator = BINARY.get(sign);
      if (!operator || operator.level < lowest) return left;
      this.at++;
      const right = this.binary(operator.level + 1);
      if (sign === '||' && [left, right].some(Boolean)) left = 1;
      else if (sign === '&&' && (left === 0 || right === 0)) left = 0;
      else if (left === undefined || right === undefined) left = undefined;
      else {
        const exact = Number(operator.apply(left, right));
        left = !Number.isFinite(exact) ? undefined : this.shared.hasFloats ? exact : Math.trunc(exact);
      }
    }
  }

  private operand(): ConstantValue {
    const token = this.tokens.at(this.at++);
    if (token === undefined || --this.shared.steps <= 0) return undefined;
    const unary = UNARY.get(token);
    if (unary) {
      const value = this.operand();
      return value === undefined ? undefined : unary(value);
    }
    if (token === '(') return this.bracketed();
    return isWord(token) ? this.named(token) : this.literal(token);
  }

  private bracketed(): ConstantValue {
    const start = this.at;
    while (isBuiltInType(this.tokens[this.at])) this.at++;
    if (this.at > start) return this.take(')') ? this.operand() : undefined;
    const value = this.binary(0);
    return this.take(')') ? value : undefined;
  }

  private named(name: string): ConstantValue {
    if (name === 'defined') {
      const bracketed = this.take('(');
      const isDefined = this.names.isDefined?.(this.tokens[this.at++] ?? '');
      if (bracketed) this.take(')');
      return isDefined === undefined ? undefined : Number(isDefined);
    }
    if (name === 'true' || name === 'false') return Number(name === 'true');
    const definition = this.names.definitionOf(name);
    return definition && new ConstantParser(definition, this.names, this.shared).whole();
  }

  private literal(token: string): ConstantValue {
    const digits = token.replace(/[ul]{1,3}$/i, '');
    if (/^0[0-7]+$/.test(digits)) return parseInt(digits, 8);
    const isFloat = !/^0x/i.test(digits) && /^\.?\d/.test(digits) && /[.e]/i.test(digits);
    this.shared.hasFloats ||= isFloat;
    const value = Number(isFloat ? digits.replace(/f$/i, '') : digits);
    return Number.isFinite(value) ? value : undefined;
  }
}
