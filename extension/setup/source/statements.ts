// The constants, objects and calls in preprocessed C or C++, told by the tokens around each name.
import type { SourceCall } from '../../common/evidence';
import type { Steps } from '../../common/time-slicer';
import { type Definitions, MAX_LIST_TOKENS } from './definitions';
import { evaluate, isBuiltInType, isWord } from './expression';

const KEYWORDS = new Set(
  `if else while for do switch case default return goto break continue sizeof new delete typedef using namespace
   struct class enum union operator const constexpr static extern volatile inline virtual public private protected`.split(
    /\s+/,
  ),
);
const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));
const TOKENS_AT_ONCE = 1024;

const isName = (token?: string) => isWord(token) && !KEYWORDS.has(token ?? '');
const isClass = (token?: string) => isName(token) && !isBuiltInType(token);

export class Statements {
  /** For an opening bracket, where it closes. */
  private readonly closers: Int32Array;

  constructor(
    private readonly tokens: readonly string[],
    private readonly definitions: Definitions,
  ) {
    this.closers = new Int32Array(tokens.length);
  }

  /** Comes before the rest. */
  *pairBrackets(): Steps {
    const open: Record<string, number[] | undefined> = { ')': [], ']': [], '}': [] };
    for (const [at, token] of this.tokens.entries()) {
      if (at % TOKENS_AT_ONCE === 0) yield;
      if (token.length > 1) continue;
      const opener = open[token]?.pop();
      if (opener !== undefined) this.closers[opener] = at;
      else open[CLOSERS.get(token) ?? '']?.push(at);
    }
  }

  /** Adds enumerators, initialised globals and local constants to the definitions. */
  *defineConstants(): Steps {
    const { tokens } = this;
    let [bodyEnd, isConstant, isTyped] = [0, false, false];
    for (const [at, token] of tokens.entries()) {
      if (at % TOKENS_AT_ONCE === 0) yield;
      if (token === '{' && tokens[at - 1] === ')') bodyEnd = Math.max(bodyEnd, this.closers[at]);
      if (token === ';' || token === '(' || (token === '{' && tokens[at - 1] !== '='))
        isConstant = isTyped = false;
      else if (token === 'const' || token === 'constexpr') isConstant = true;
      else if (token === 'enum') this.defineEnumerators(at);
      else if (isName(token) && token !== 'PROGMEM') {
        const declares =
          isName(tokens[at - 1]) || tokens[at - 1] === 'const' || (isTyped && tokens[at - 1] === ',');
        const value = declares ? this.initialiserAfter(at) : undefined;
        isTyped ||= value !== undefined;
        if (value && (at > bodyEnd || isConstant) && !(isClass(value[0]) && value[1] === '('))
          this.definitions.add(token, value);
      }
    }
  }

  *calls(): Steps<SourceCall[]> {
    const calls: SourceCall[] = [];
    for (let at = 0; at < this.tokens.length; at++) {
      if (at % TOKENS_AT_ONCE === 0) yield;
      const call = isClass(this.tokens[at]) ? this.callAt(at) : undefined;
      if (call) calls.push(call);
    }
    return calls;
  }

  private callAt(at: number): SourceCall | undefined {
    const { tokens } = this;
    const [before, name, after] = [tokens[at - 1], tokens[at], tokens[at + 1]];
    const declared = isClass(before) && !KEYWORDS.has(tokens[at - 2]?.replace(/^(?:static|const)$/, ''));
    if (after === ';') return declared ? { callee: before, object: name, args: [] } : undefined;
    if (after !== '(' && !(after === '{' && declared)) return undefined;
    const items = this.listAt(at + 1);
    if (!items || tokens[this.closers[at + 1] + 1] === '{' || isBuiltInType(before)) return undefined;
    const hasParameters = items.some(
      ([first, second]) => first === 'const' || first === 'void' || (isWord(first) && isWord(second)),
    );
    if (hasParameters) return undefined;
    const args = items.map((item) => this.definitions.textOf(item));
    if (isName(before)) return declared && args.length ? { callee: before, object: name, args } : undefined;
    const link = before === 'new' ? at - 2 : at - 1;
    const isLinked = ['.', '->'].includes(before) || (tokens[link] === '=' && this.constructs(at, link));
    return isLinked && isName(tokens[link - 1])
      ? { callee: name, object: tokens[link - 1], args }
      : { callee: name, args };
  }

  /** `lcd = new Lcd(…)` or `Lcd lcd = Lcd(…)`. */
  private constructs(at: number, equals: number): boolean {
    return this.tokens[at - 1] === 'new' || [this.tokens[at], 'auto'].includes(this.tokens[equals - 2]);
  }

  private initialiserAfter(name: number): readonly string[] | undefined {
    const { tokens, closers } = this;
    let start = name + 1;
    while (tokens[start] === 'PROGMEM' || (tokens[start] === '[' && closers[start]))
      start = (closers[start] || start) + 1;
    if (tokens[start++] !== '=') return undefined;
    for (let end = start; end < start + MAX_LIST_TOKENS; end = (closers[end] || end) + 1) {
      if ([',', ';', ')', '}'].includes(tokens[end])) return tokens.slice(start, end);
    }
    return undefined;
  }

  private defineEnumerators(keyword: number): void {
    const head = this.tokens.slice(keyword, keyword + 7);
    const brace = head.findIndex((token) => ['{', ';', '(', ')', '='].includes(token));
    if (head[brace] !== '{') return;
    let next: number | undefined = 0;
    for (const [name, equals, ...given] of this.listAt(keyword + brace) ?? []) {
      const value: number | undefined = equals === '=' ? evaluate(given, this.definitions) : next;
      if (value !== undefined || given.length)
        this.definitions.add(name, value === undefined ? given : [String(value)]);
      next = value === undefined ? undefined : value + 1;
    }
  }

  /** The items between a bracket and its closer. */
  private listAt(opener: number): (readonly string[])[] | undefined {
    const { tokens, closers } = this;
    const end = closers[opener];
    if (!end || end - opener > MAX_LIST_TOKENS) return undefined;
    const items: (readonly string[])[] = [];
    let start = opener + 1;
    for (let at = start; at < end; at = (closers[at] || at) + 1) {
      if (tokens[at] === ';') return undefined;
      if (tokens[at] !== ',') continue;
      items.push(tokens.slice(start, at));
      start = at + 1;
    }
    return [...items, tokens.slice(start, end)].filter((item) => item.length);
  }
}
