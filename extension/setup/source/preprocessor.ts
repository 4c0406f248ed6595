// Takes comments and dead branches out of C and C++, and collects the macros. The compiler's command line and some
// headers are not at hand, so a condition may be unknown; then the build's line table tells what was compiled.
import type { Steps } from '../../common/time-slicer';
import { baseName } from '../../common/paths';
import type { Definitions } from './definitions';
import { evaluate, type Names, tokensOf } from './expression';

export interface SourceText {
  file: string;
  text: string;
}

/** The lines of a file that left code or a variable in the build, if the build tells. */
export type BuiltLines = (file: string) => ReadonlySet<number> | undefined;

/** Undefined where it cannot be told. */
type Truth = boolean | undefined;

interface Conditional {
  outer: Truth;
  /** Whether an earlier branch, or this one, is the one compiled. */
  taken: Truth;
  live: Truth;
  leftNoCode?: boolean;
  /** The macro of an `#ifndef` whose next line defines it: an include guard, or a default. */
  guard?: string;
}

const COMMENT_OR_LITERAL =
  /\/\/(?:\\\n|[^\n])*|\/\*[^]*?(?:\*\/|$)|"(?:\\[^]|[^"\\\n])*"?|'(?:\\.|[^'\\\n]){1,8}'/g;
const DIRECTIVE = /^\s*#\s*(\w+)\s*(.*)/s;
const CALL = /\)\s*;/;
const MAX_INCLUDE_DEPTH = 32;
/** Real code nests far less, and each level reads its branch again. */
const MAX_NESTING = 24;
const LINES_AT_ONCE = 128;
/** Names are cut to this length, which bounds the work of every pattern that is tried on one. */
const LONG_NAME = /\b(\w{100})\w+/g;

const not = (a: Truth) => (a === undefined ? a : !a);
const and = (a: Truth, b: Truth) => (a === false || b === false ? false : a && b);
const or = (a: Truth, b: Truth) => not(and(not(a), not(b)));

const withoutComments = (text: string) =>
  text
    .replace(/\r\n?/g, '\n')
    .replace(COMMENT_OR_LITERAL, (found) => (found[0] === '/' ? ` ${found.replace(/[^\n]+/g, '')}` : found));

/** A continued line is joined, and empty ones follow it, so that lines keep their numbers. */
function linesOf(text: string): string[] {
  const lines = withoutComments(text).replace(LONG_NAME, '$1').split('\n');
  for (let at = lines.length - 2; at >= 0; at--) {
    if (lines[at].endsWith('\\')) [lines[at], lines[at + 1]] = [lines[at].slice(0, -1) + lines[at + 1], ''];
  }
  return lines;
}

export class Preprocessor {
  /** The live lines, with their directives. */
  readonly lines: string[] = [];
  /** For each file, the live lines that are no directives. A header comes before the file that includes it. */
  readonly code: string[][] = [];
  private readonly unread: Set<SourceText>;
  /** Headers that a dead branch would have included. */
  private readonly passedOver = new Set<SourceText>();
  private readonly byName = new Map<string, SourceText[]>();
  private readonly certain = new Map<string, boolean>();
  private readonly names: Names;

  constructor(
    texts: readonly SourceText[],
    private readonly definitions: Definitions,
    private readonly builtLines: BuiltLines,
  ) {
    this.names = {
      definitionOf: (name) => (this.certain.get(name) ? definitions.definitionOf(name) : undefined),
      isDefined: (name) => this.certain.get(name),
    };
    const isHeader = ({ file }: SourceText) => Number(/\.h\w*$/i.test(file));
    this.unread = new Set(texts.toSorted((a, b) => isHeader(a) - isHeader(b)));
    for (const text of texts) {
      const name = baseName(text.file).toLowerCase();
      this.byName.set(name, [...(this.byName.get(name) ?? []), text]);
    }
  }

  *readAll(): Steps {
    for (const text of this.unread) if (!this.passedOver.has(text)) yield* this.read(text, true, 0);
  }

  private *read(source: SourceText, included: Truth, depth: number): Steps {
    this.unread.delete(source);
    const lines = linesOf(source.text);
    const built = this.builtLines(source.file);
    const open: Conditional[] = [];
    const code: string[] = [];
    const leftNoCode = !included && built?.size === 0 && lines.some((line) => CALL.test(line));
    for (const [at, line] of lines.entries()) {
      if (at % LINES_AT_ONCE === 0) yield;
      const inner = open.at(-1);
      const live = inner ? inner.live : included;
      const [, name = '', rest = ''] = DIRECTIVE.exec(line) ?? [];
      if (/^(?:if|el)/.test(name)) {
        if (name.startsWith('if')) open.push({ outer: live, taken: false, live });
        const conditional = open.at(-1);
        if (!conditional) continue;
        const possible = and(conditional.outer, not(conditional.taken));
        conditional.guard = name === 'ifndef' ? guardAt(lines, at, rest.trim()) : undefined;
        const holds = possible !== false && this.condition(name, rest, conditional.guard);
        const byCondition = and(possible, holds);
        const byBuild =
          byCondition === undefined && built && open.length < MAX_NESTING
            ? wasBuilt(lines, at, built)
            : undefined;
        // What looked like calls may have been prototypes, so the macros beside them may still hold.
        conditional.live = byBuild === true || byCondition;
        conditional.leftNoCode = byBuild === false || open.at(-2)?.leftNoCode;
        conditional.taken = or(conditional.taken, byBuild === true || holds);
      } else if (name === 'endif') open.pop();
      else if (name === 'include') yield* this.include(line, rest, live, depth);
      else if (live !== false && (name || !(leftNoCode || inner?.leftNoCode)) && line.trim()) {
        this.lines.push(line);
        if (!name) code.push(line);
        else if (name === 'define') this.define(rest, live, inner?.guard);
        else if (name === 'undef' && live) {
          this.certain.set(rest.trim(), false);
          this.definitions.remove(rest.trim());
        }
      }
    }
    this.code.push(code);
  }

  private condition(directive: string, text: string, guard: string | undefined): Truth {
    if (directive === 'else') return true;
    if (guard) return !this.certain.get(guard);
    if (directive.endsWith('ndef')) return not(this.certain.get(text.trim()));
    if (directive.endsWith('def')) return this.certain.get(text.trim());
    const value = evaluate(tokensOf(text), this.names);
    return value === undefined ? undefined : value !== 0;
  }

  private *include(line: string, text: string, live: Truth, depth: number): Steps {
    const name = baseName(/^["<]([^">]+)/.exec(text)?.[1] ?? '').toLowerCase();
    const header = this.byName.get(name)?.find((text) => this.unread.has(text));
    if (live === false) {
      if (header) this.passedOver.add(header);
      return;
    }
    this.lines.push(line);
    if (header && depth < MAX_INCLUDE_DEPTH) yield* this.read(header, live, depth + 1);
  }

  private define(text: string, live: Truth, guard: string | undefined): void {
    const name = /^\w+/.exec(text)?.[0];
    if (!name) return;
    if (live) this.certain.set(name, true);
    else if (!this.certain.get(name)) this.certain.delete(name);
    if (text[name.length] !== '(')
      this.definitions.add(name, tokensOf(text.slice(name.length)), name === guard);
  }
}

function guardAt(lines: string[], at: number, name: string): string | undefined {
  const next = lines.slice(at + 1, at + 8).find((line) => /^\s*#\s*define\s/.test(line));
  return next && /define\s+(\w+)/.exec(next)?.[1] === name ? name : undefined;
}

/** A branch that has left a line was compiled. One that has calls and has left none has no code in the build. */
function wasBuilt(lines: string[], start: number, built: ReadonlySet<number>): Truth {
  let hasCalls = false;
  for (let at = start + 1, depth = 0; at < lines.length; at++) {
    if (built.has(at + 1)) return true;
    const name = DIRECTIVE.exec(lines[at])?.[1];
    if (name === undefined) hasCalls ||= CALL.test(lines[at]);
    else if (name.startsWith('if')) depth++;
    else if (depth === 0 && /^e(?:l|ndif)/.test(name)) break;
    else if (name === 'endif') depth--;
  }
  return hasCalls ? false : undefined;
}
