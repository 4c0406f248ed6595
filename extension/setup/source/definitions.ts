import type { Evidence, SourceCall } from '../../common/evidence';
import type { Steps } from '../../common/time-slicer';
import { evaluate, isWord, type Names } from './expression';

/** A call or an object's declaration. Each argument is a list of tokens, whose names are not yet resolved. */
export type WrittenCall = Omit<SourceCall, 'args'> & { args: string[][] };

interface MacroDefinition {
  /** Undefined where the source gives the name several meanings. */
  tokens: readonly string[] | undefined;
  /** The macro stands under its own `#ifndef`, so that any other definition wins. */
  isDefault: boolean;
}

const MAX_ALIASES = 8;
/** Longer lists are pictures and fonts. */
const MAX_LIST_TOKENS = 600;

/** The macros and constants of all of a program's files. */
export class Definitions implements Names {
  private readonly byName = new Map<string, MacroDefinition>();

  get names(): Iterable<string> {
    return this.byName.keys();
  }

  add(name: string, tokens: readonly string[], isDefault = false): void {
    if (tokens.length > MAX_LIST_TOKENS) return;
    const known = this.byName.get(name);
    if (known?.isDefault === isDefault && known.tokens?.join(' ') === tokens.join(' ')) return;
    if (!known || (known.isDefault && !isDefault)) this.byName.set(name, { tokens, isDefault });
    else if (
      known.isDefault === isDefault &&
      known.tokens &&
      this.textOf(known.tokens) !== this.textOf(tokens)
    )
      known.tokens = undefined;
  }

  remove(name: string): void {
    this.byName.delete(name);
  }

  definitionOf(name: string): readonly string[] | undefined {
    return this.byName.get(name)?.tokens;
  }

  *constants(): Steps<Evidence['constants']> {
    const constants = new Map<string, string | string[]>();
    for (const [name, { tokens }] of this.byName) {
      if (tokens) constants.set(name, tokens[0] === '{' ? this.elementsOf(tokens) : this.textOf(tokens));
      yield;
    }
    return constants;
  }

  *resolve(calls: readonly WrittenCall[]): Steps<SourceCall[]> {
    const resolved: SourceCall[] = [];
    for (const call of calls) {
      resolved.push({ ...call, args: call.args.map((arg) => this.argumentOf(arg)) });
      yield;
    }
    return resolved;
  }

  /** Python's `keyword=value` keeps its keyword. */
  private argumentOf(tokens: readonly string[]): string {
    return tokens[1] === '=' ? `${tokens[0]}=${this.textOf(tokens.slice(2))}` : this.textOf(tokens);
  }

  private elementsOf(list: readonly string[]): string[] {
    const items: string[][] = [[]];
    for (const token of list) {
      if (token === ',') items.push([]);
      else if (token !== '{' && token !== '}') items[items.length - 1].push(token);
    }
    return items.filter((item) => item.length).map((item) => this.textOf(item));
  }

  /** A number in decimal. Anything else is as written, at the end of its chain of aliases. */
  textOf(written: readonly string[]): string {
    const value = evaluate(written, this);
    if (value !== undefined) return String(value);
    let tokens = written;
    for (let step = 0; step < MAX_ALIASES; step++) {
      if (tokens.length === 3 && tokens[0] === '(' && tokens[2] === ')') tokens = [tokens[1]];
      const meaning = tokens.length === 1 && isWord(tokens[0]) ? this.definitionOf(tokens[0]) : undefined;
      if (!meaning?.length || meaning[0] === '{') break;
      tokens = meaning;
    }
    return tokens
      .map((token, at) => (at && isWord(token) && isWord(tokens[at - 1]) ? ` ${token}` : token))
      .join('');
  }
}
