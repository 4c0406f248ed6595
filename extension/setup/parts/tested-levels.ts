// The level that a source first tests each pin for. It breaks the tie where a program behaves alike at both levels.
import { firstWhere } from '../../common/search';
import type { Evidence } from '../../common/evidence';
import { evaluate, tokensOf } from '../source/expression';
import { onceFor, valuesOf } from './evidence-queries';
import { closersOf, expandedTokens } from './macro-expansion';

/** The search for an `if`, and the reading of an operand, go no further than this. */
const REACH_TOKENS = 60;
const LEVELS = new Map([
  ...['0', 'LOW', 'false', 'False', 'GPIO_PIN_RESET', 'RESET'].map((word) => [word, false] as const),
  ...['1', 'HIGH', 'true', 'True', 'GPIO_PIN_SET', 'SET'].map((word) => [word, true] as const),
]);
const COMPARISONS = ['==', '!='];
/** The registers and functions of the platforms with which a pin is read. */
const READS_A_PIN =
  /digitalRead|\bPIN[A-L]\b|IDR\b|ReadPin|ReadInputData|IsInputPinSet|gpio_get|\.IN\b|\.value\b/;

/** The tokens from `start` up to `end`, whose value is true at a low level if `isInverted`. */
interface TokenSpan {
  start: number;
  end: number;
  isInverted: boolean;
}

class LevelTests {
  /** By a pin's name as the source has it: whether the first test looks for a low level. */
  readonly looksForLow = new Map<string, boolean>();
  /** The pins that the source makes outputs somewhere. */
  readonly outputs = new Set<string>();
  private readonly tokens: string[];
  private readonly closers: Int32Array;
  private readonly pinObjects = new Map<string, readonly string[]>();
  private readonly testsOfVariables = new Map<string, TokenSpan[]>();

  constructor(private readonly evidence: Evidence) {
    const tokens = (this.tokens = expandedTokens(evidence.source));
    this.closers = closersOf(tokens);
    for (const [at, token] of tokens.entries()) {
      if (token !== 'if' && token !== 'elif') continue;
      for (let use = at + 1; use < at + REACH_TOKENS && !this.endsCondition(use); use++) this.noteUse(use);
    }
    for (const at of tokens.keys()) this.noteSetUp(at);
    for (const at of tokens.keys()) this.noteRead(at);
  }

  private endsCondition(at: number): boolean {
    return [';', '{', '}', ':', 'if', 'elif', 'while', undefined].includes(this.tokens[at]);
  }

  private noteUse(at: number): void {
    const test =
      /^[a-z_]/i.test(this.tokens[at]) && this.widen({ start: at, end: at + 1, isInverted: false });
    if (!test) return;
    const isWhole = this.tokens[test.start - 1] === 'if' && test.end > at + 1;
    if (!isWhole && ![')', '&&', '||', ':', 'and', 'or'].includes(this.tokens[test.end])) return;
    if (!this.testsOfVariables.get(this.tokens[at])?.push(test))
      this.testsOfVariables.set(this.tokens[at], [test]);
  }

  private noteSetUp(at: number): void {
    const { tokens } = this;
    const token = tokens[at];
    const port = /^DDR([A-L])$/.exec(token)?.[1];
    let outputs: readonly string[] = [];
    if (port && tokens[at + 1] === '|=') {
      const mask = tokens.slice(at + 2, at + REACH_TOKENS);
      outputs = this.maskPins(port, mask.slice(0, mask.indexOf(';')));
    }
    if (tokens[at + 1] === '(' && /^(pinMode|attachInterrupt|Pin|DigitalInOut)$/.test(token)) {
      const args = this.argumentsOf(at + 1);
      const pins = this.pinsOf(args[0].filter((word) => !/^(digitalPinToInterrupt|board|\.)$/.test(word)));
      const [mode] = args[args.length - 1];
      const equals = tokens[at - 1] === '.' ? at - 3 : at - 1;
      if (token === 'pinMode') outputs = mode === 'OUTPUT' ? pins : [];
      else if (token !== 'attachInterrupt') {
        if (tokens[equals] === '=') this.pinObjects.set(tokens[equals - 1], pins);
      } else if (args[0][0] === 'digitalPinToInterrupt' && ['FALLING', 'LOW'].includes(mode))
        for (const pin of pins) this.looksForLow.set(pin, true);
    }
    for (const pin of outputs) this.outputs.add(pin);
  }

  private noteRead(at: number): void {
    const read = this.readAt(at);
    const test = read && this.widen(read);
    const isLow = test && this.senseOf(test);
    if (!read || isLow === undefined) return;
    for (const pin of read.pins) if (!this.looksForLow.has(pin)) this.looksForLow.set(pin, isLow);
  }

  private readAt(at: number): (TokenSpan & { pins: readonly string[] }) | undefined {
    const { tokens, closers } = this;
    const token = tokens[at];
    const span = (end: number, pins: readonly string[]) => ({
      start: at,
      end,
      pins,
      isInverted: token === 'bit_is_clear',
    });
    const object = this.pinObjects.get(token);
    if (object && tokens[at + 1] === '.' && tokens[at + 2] === 'value')
      return tokens[at + 3] === '=' ? undefined : span(this.operandEnd(at + 2), object);
    if (/^(digitalRead|bit_is_set|bit_is_clear|bitRead|HAL_GPIO_ReadPin)$/.test(token) && closers[at + 1]) {
      const [first, second = []] = this.argumentsOf(at + 1);
      const port = portOf(withoutBrackets(first).join(''));
      const end = closers[at + 1] + 1;
      if (token === 'digitalRead') return span(end, this.pinsOf(first));
      if (!port) return undefined;
      return span(
        end,
        token === 'HAL_GPIO_ReadPin' ? this.maskPins(port, second) : this.bitPins(port, second),
      );
    }
    const port = portOf(token);
    if (!port) return undefined;
    let [start, end] = [at, tokens[at + 2] === 'IDR' ? at + 3 : at + 1];
    while (tokens[start - 1] === '(' && tokens[end] === ')') [start, end] = [start - 1, end + 1];
    if (tokens[end] !== '&' && tokens[end] !== '>>') return undefined;
    const operand = tokens.slice(end + 1, Math.min(end + REACH_TOKENS, this.operandEnd(end + 1)));
    const pins = tokens[end] === '&' ? this.maskPins(port, operand) : this.bitPins(port, operand);
    return { ...span(this.operandEnd(end + 1), pins), start };
  }

  /** Takes in the brackets, negations and comparisons around a level. A comparison with a variable tells nothing. */
  private widen({ start, end, isInverted }: TokenSpan): TokenSpan | undefined {
    const { tokens } = this;
    for (let step = 0; step < REACH_TOKENS; step++) {
      const [before, after] = [tokens[start - 1], tokens[end]];
      if (before === '(' && after === ')' && !/^(?!(if|elif|not|and|or)$)\w/.test(tokens[start - 2]))
        [start, end] = [start - 1, end + 1];
      else if (before === '!' || before === 'not') [start, isInverted] = [start - 1, !isInverted];
      else if (after === '>>' || after === '&') end = this.operandEnd(end + 1);
      else if (COMPARISONS.includes(after) || COMPARISONS.includes(before)) {
        const isAfter = COMPARISONS.includes(after);
        const [from, to] = isAfter ? [end + 1, this.operandEnd(end + 1)] : [start - 2, start - 1];
        const [word = ''] = withoutBrackets(tokens.slice(from, Math.min(to, from + REACH_TOKENS)));
        const level = LEVELS.get(valuesOf(this.evidence, word)[0]);
        if (level === undefined) return undefined;
        if (level !== ((isAfter ? after : before) === '==')) isInverted = !isInverted;
        [start, end] = [Math.min(start, from), Math.max(end, to)];
      } else break;
    }
    return { start, end, isInverted };
  }

  /** Whether an `if` looks for a low level. A level that is kept in a variable is followed to the next `if`. */
  private senseOf({ start, end, isInverted }: TokenSpan): boolean | undefined {
    const { tokens } = this;
    if (tokens[start - 1] === '=') {
      const tests = this.testsOfVariables.get(tokens[start - 2]) ?? [];
      const next = firstWhere(0, tests.length, (index) => tests[index].start >= end);
      return isInverted || tests.at(next)?.isInverted;
    }
    let at = start - 1;
    while (at > start - REACH_TOKENS && !this.endsCondition(at)) at--;
    return ['if', 'elif'].includes(tokens[at]) ? isInverted : undefined;
  }

  private operandEnd(at: number): number {
    const { tokens, closers } = this;
    const opener = tokens[at] === '(' ? at : at + 1;
    return (closers[opener] || at) + 1;
  }

  private argumentsOf(opener: number): string[][] {
    const args: string[][] = [[]];
    for (const token of this.tokens.slice(opener + 1, Math.min(this.closers[opener], opener + REACH_TOKENS)))
      if (token === ',') args.push([]);
      else args[args.length - 1].push(token);
    return args;
  }

  /** An element of an array stands for each pin in that array. */
  private pinsOf(argument: readonly string[]): readonly string[] {
    const words = withoutBrackets(argument);
    if (words.length === 1 || words[1] === '[') return valuesOf(this.evidence, words[0]);
    const value = this.valueOf(argument);
    return value === undefined ? [] : [String(value)];
  }

  private valueOf(expression: readonly string[]): number | undefined {
    const definitionOf = (name: string) => {
      const value = this.evidence.constants.get(name);
      return typeof value === 'string' ? tokensOf(value) : undefined;
    };
    return evaluate(expression, { definitionOf });
  }

  private bitPins(port: string, bit: readonly string[]): string[] {
    return this.pinsOf(bit).flatMap(
      (value) => /\d+$/.exec(value)?.map((digits) => `P${port}${digits}`) ?? [],
    );
  }

  private maskPins(port: string, mask: readonly string[]): string[] {
    const known = this.valueOf(mask);
    if (known !== undefined) return Number.isInteger(Math.log2(known)) ? [`P${port}${Math.log2(known)}`] : [];
    const words = withoutBrackets(mask).filter((word) => !/^uint\d+_t$/.test(word));
    if (words[0] === '_BV' || words[0] === 'bit') return this.bitPins(port, words.slice(1));
    if (words[1] === '<<') return this.bitPins(port, words.slice(2));
    return this.pinsOf(words).flatMap((value) => {
      if (/^GPIO_(PIN|IDR)_/.test(value)) return this.bitPins(port, [value]);
      const bit = Math.log2(Number(value.replace(/[ul]+$/i, '')));
      return Number.isInteger(bit) ? `P${port}${bit}` : [];
    });
  }
}

const portOf = (register: string) => /^(?:PIN|GPIO)([A-L])$/.exec(register)?.[1];
const withoutBrackets = (tokens: readonly string[]) =>
  tokens.filter((token) => token !== '(' && token !== ')');

/** A program whose source is unknown may do anything. */
export const mayReadPins = ({ source, symbols }: Evidence): boolean =>
  source === '' || [source, ...symbols].some((text) => READS_A_PIN.test(text));

export const levelTestsOf = onceFor(
  (evidence): Pick<LevelTests, 'looksForLow' | 'outputs'> => new LevelTests(evidence),
);
