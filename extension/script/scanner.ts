import { codePointOf, inWords } from '../common/format';
import { InputError, misspelt, suggest, type Suggestion } from '../common/input-error';
import type { Name, Span } from './syntax';

export interface Token {
  /** `end` is the end of a line or of the file; `other` is a character that the language has no use for. */
  kind: 'word' | 'number' | 'string' | 'symbol' | 'end' | 'other';
  text: string;
  offset: number;
  at: Span;
}

export class SyntaxProblem extends InputError {
  constructor(
    message: string,
    readonly at: Span,
    suggestion?: Suggestion,
  ) {
    super(message, at, suggestion);
  }

  static of({ message, suggestion }: InputError, at: Span): SyntaxProblem {
    return new SyntaxProblem(message, at, suggestion);
  }
}

const BLANKS = /(?:[^\S\r\n]|\u200B)+|\/\/[^\r\n]*/y;
const INVISIBLE = /(?!\s)[\p{Cc}\p{Cf}]|\uFEFF/u;
const LINE_END = /\r\n?|\n/g;
const RAW_WORD = /(?:[^\s/{}]|\/(?![/*]))*/y;
const PATTERNS: [Token['kind'], RegExp][] = [
  ['end', /\r\n?|\n|$/y],
  ['number', /\d[\p{L}\d_]*(?:\.\d[\p{L}\d_]*)?/uy],
  ['word', /[\p{L}_][\p{L}\p{M}\d_]*/uy],
  ['symbol', /<<|>>|[<>=!+-]=|&&|\|\||[-+*/%&|^~!<>=,.(){}[\]]/y],
  ['other', /[^]/uy],
];

const STRAY_HINTS: [RegExp, string][] = [
  [/[“”„«»‘’]/, 'is a curly quote, as word processors type. Use the straight one: "'],
  [/\uFFFD/, 'stands for a byte that is not UTF-8, so the file is in a legacy code page. Save it as UTF-8.'],
  [/;/, 'is not needed: write one statement a line, and start a comment with //.'],
  [/#/, 'does not start a comment. Use //.'],
  [/[–—−]/, 'is a typographic dash. Use the plain one: -'],
];

/** Cuts a script into tokens as the parser asks for them, since part numbers and glyph rows are read raw. */
export class Scanner {
  token: Token;
  previous: Token;
  /** Set when a block comment runs to the end of the file. */
  unclosedComment?: Span;
  private offset = 0;
  private line = 1;
  private lineOffset = 0;

  constructor(
    readonly text: string,
    readonly file: string,
  ) {
    this.previous = this.token = this.scan();
  }

  get atEndOfFile(): boolean {
    return this.token.offset >= this.text.length;
  }

  next(): Token {
    this.previous = this.token;
    this.token = this.scan();
    return this.previous;
  }

  /** The token after the next. */
  peek(): Token {
    const { token, previous } = this;
    this.next();
    const after = this.token;
    this.backTo(token);
    this.previous = previous;
    return after;
  }

  /** Reads again from an earlier token of the statement. */
  backTo(token: Token): void {
    this.offset = token.offset;
    this.line = token.at.line;
    this.lineOffset = token.offset - token.at.column + 1;
    this.token = this.scan();
  }

  /** Whether the next token is this symbol, or this keyword in any case. */
  sees(text: string): boolean {
    return this.token.kind !== 'string' && this.token.text.toLowerCase() === text;
  }

  take(text: string): boolean {
    if (!this.sees(text)) return false;
    this.next();
    return true;
  }

  expect(text: string, purpose: string): void {
    if (!this.take(text)) this.unexpected(`'${text}' ${purpose}`);
  }

  choose<Choice extends string>(choices: readonly Choice[]): Choice {
    const choice = choices.find((text) => this.sees(text));
    if (choice === undefined) {
      const quoted = choices.map((text) => `'${text}'`);
      this.unexpected(inWords(quoted, 'or'), choices);
    }
    this.next();
    return choice;
  }

  name(wanted: string): Name {
    if (this.token.kind !== 'word') this.unexpected(wanted);
    const { text, at } = this.next();
    return { text: text.normalize('NFC'), at };
  }

  /** Everything up to the next blank, brace or comment, or what a sticky pattern matches. */
  rawWord(wanted: string, pattern = RAW_WORD): Name {
    const { offset, kind } = this.token;
    pattern.lastIndex = offset;
    const text = kind === 'end' ? '' : (pattern.exec(this.text)?.[0] ?? '');
    if (!text) this.unexpected(wanted);
    this.offset = offset;
    this.token = this.cut('word', text);
    return { text, at: this.next().at };
  }

  unexpected(wanted: string, candidates: readonly string[] = []): never {
    const { kind, text, at } = this.token;
    const hint = kind === 'other' ? STRAY_HINTS.find(([pattern]) => pattern.test(text)) : undefined;
    if (hint) throw new SyntaxProblem(`'${text}' ${hint[1]}`, at);
    const found = kind === 'end' ? 'the line ends' : `found '${text.slice(0, 40)}'`;
    const suggestion = kind === 'word' ? suggest(text, candidates) : undefined;
    throw SyntaxProblem.of(
      misspelt(suggestion, (question) => `Expected ${wanted}, but ${found}.${question}`),
      at,
    );
  }

  /** Names a character that cannot be seen, in the faulty word or just after it. */
  invisibleAt({ line, column, endColumn }: Span): SyntaxProblem | undefined {
    if (line !== this.token.at.line) return undefined;
    const lineOffset = this.token.offset - this.token.at.column;
    const text = this.text.slice(lineOffset + column, lineOffset + endColumn + 1);
    // Inside a string an invisible character is data, so it is not the fault.
    const found = /["']/.test(text) ? null : INVISIBLE.exec(text);
    if (!found) return undefined;
    return new SyntaxProblem(
      found[0] === '\0'
        ? 'There is a zero byte here, so the file is UTF-32 or not text. Save it as UTF-8.'
        : `There is an invisible character here, ${codePointOf(found[0])}. Delete it.`,
      {
        file: this.file,
        line,
        column: column + found.index,
        endColumn: column + found.index + found[0].length,
      },
    );
  }

  /** Gives the span from `start` to the end of the last token taken. */
  spanFrom(start: Span): Span {
    return this.previous.at.line === start.line ? { ...start, endColumn: this.previous.at.endColumn } : start;
  }

  private scan(): Token {
    const { text } = this;
    for (;;) {
      BLANKS.lastIndex = this.offset;
      if (BLANKS.test(text)) this.offset = BLANKS.lastIndex;
      else if (!text.startsWith('/*', this.offset)) break;
      else {
        const close = text.indexOf('*/', this.offset + 2);
        const comment = text.slice(this.offset, close < 0 ? undefined : close + 2);
        const token = this.cut('end', comment);
        if (close < 0) this.unclosedComment = token.at;
        // A comment that spans lines ends the statement before it.
        if (this.line > token.at.line) return token;
      }
    }
    const quote = text[this.offset];
    if (quote === '"' || quote === "'")
      return this.cut('string', text.slice(this.offset, this.endOfString(quote)));
    for (const [kind, pattern] of PATTERNS) {
      pattern.lastIndex = this.offset;
      if (pattern.test(text)) return this.cut(kind, text.slice(this.offset, pattern.lastIndex));
    }
    return this.cut('end', '');
  }

  /** Just past the closing quote, or the end of the line when there is none. */
  private endOfString(quote: string): number {
    let escaped = false;
    for (let end = this.offset + 1; end < this.text.length; end++) {
      const character = this.text[end];
      if (character === '\n' || character === '\r') return end;
      if (character === quote && !escaped) return end + 1;
      escaped = character === '\\' && !escaped;
    }
    return this.text.length;
  }

  private cut(kind: Token['kind'], text: string): Token {
    const { offset, file, line } = this;
    const column = offset - this.lineOffset + 1;
    this.offset += text.length;
    if (kind === 'end') {
      for (const lineEnd of text.matchAll(LINE_END)) {
        this.line++;
        this.lineOffset = offset + lineEnd.index + lineEnd[0].length;
      }
    }
    return {
      kind,
      text,
      offset,
      at: { file, line, column, endColumn: column + (kind === 'end' ? 1 : text.length) },
    };
  }
}
