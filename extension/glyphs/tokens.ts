// A tokeniser that knows just enough of each language to tell code from comments and strings, in one pass over any text.
import type { SourceLanguage } from './glyph';

/** A token's kind is one of these constants, or for punctuation the character itself. */
export const WORD = 1;
export const NUMBER = 2;
export const STRING = 3;
/** A preprocessor line, or a character in single quotes. */
export const OPAQUE = 4;
/** Only Python has this token, which ends a statement. */
export const LINE_END = 5;
/** Only scripts have this token, a run of `#` and `.`. */
export const DOTS = 6;

const code = (character: string) => character.charCodeAt(0);
const [LF, CR, SPACE, HASH, SLASH, STAR, BACKSLASH] = Array.from('\n\r #/*\\', code);
const [QUOTE, APOSTROPHE, BACKTICK, DOT, SEMICOLON] = Array.from('"\'`.;', code);

const IN_WORD = Uint8Array.from({ length: 128 }, (_, at) => Number(/[\w$]/.test(String.fromCharCode(at))));
const isWideBlank = (unit: number) =>
  unit === 0xa0 || unit === 0xfeff || unit === 0x3000 || (unit >= 0x2000 && unit <= 0x200b);
const isInWord = (unit: number) => (unit < 128 ? IN_WORD[unit] === 1 : unit >= 128 && !isWideBlank(unit));
const isDigit = (unit: number) => unit >= 48 && unit <= 57;

const STRING_PREFIX = /^(?:[bcfrtu]{1,2}|u8r?|lr?)$/i;
const RAW_C_OPENING = /"([^\s()\\]{0,16})\(/y;
const RAW_RUST_OPENING = /(#{0,255})"/y;
const RUST_CHARACTER = /'(?:\\.[^'\r\n]{0,8}|[^\\'\r\n])'/uy;
const DIRECTIVE = /#[ \t]*(\w*)(?:[ \t(]+(0|1|false|true)[ \t)]*(?=$|\/[/*]))?/my;
const CONDITIONAL = /^[ \t]*#[ \t]*(if|el|endif)/gm;
const WORD_AHEAD = /\s{0,200}[A-Za-z_$]/y;
const COMMENT_MARK = /\/\*|\*\//g;

export class Tokens {
  count = 0;
  kinds = new Int32Array(1024);
  starts = new Int32Array(1024);
  ends = new Int32Array(1024);

  constructor(
    readonly text: string,
    readonly language: SourceLanguage,
  ) {
    new Lexer(this).run();
  }

  add(kind: number, start: number, end: number): void {
    if (this.count === this.kinds.length) {
      for (const column of ['kinds', 'starts', 'ends'] as const) {
        const longer = new Int32Array(this.count * 4);
        longer.set(this[column]);
        this[column] = longer;
      }
    }
    this.kinds[this.count] = kind;
    this.starts[this.count] = start;
    this.ends[this.count++] = end;
  }

  /** The kind is 0 for an index outside the text. */
  kind(index: number): number {
    return index >= 0 && index < this.count ? this.kinds[index] : 0;
  }

  is(index: number, punctuation: string): boolean {
    return this.kind(index) === punctuation.charCodeAt(0);
  }

  textOf(index: number): string {
    return this.kind(index) ? this.text.slice(this.starts[index], this.ends[index]) : '';
  }

  /** The token's text if it is a word, and otherwise nothing. */
  word(index: number): string {
    return this.kind(index) === WORD ? this.textOf(index) : '';
  }
}

class Lexer {
  private readonly text: string;
  private readonly language: SourceLanguage;
  /** For each open `#if`, whether it is an `#if 1`, whose other branches are dead. */
  private readonly conditions: boolean[] = [];
  private inDefine = false;

  constructor(private readonly tokens: Tokens) {
    this.text = tokens.text;
    this.language = tokens.language;
  }

  run(): void {
    const { text, tokens } = this;
    const python = this.language === 'python';
    const omitsSemicolons = this.language === 'javascript' || this.language === 'go';
    for (let at = 0; at < text.length;) {
      const unit = text.charCodeAt(at);
      if (unit <= SPACE) {
        if ((python || this.inDefine) && (unit === LF || unit === CR)) {
          tokens.add(python ? LINE_END : SEMICOLON, at, at);
          this.inDefine = false;
        } else if (omitsSemicolons && unit === LF && this.endsStatement(at)) tokens.add(SEMICOLON, at, at);
        at++;
      } else if (isDigit(unit)) at = this.number(at);
      else if (isInWord(unit)) at = this.word(at);
      else if (unit === QUOTE || unit === APOSTROPHE) at = this.quoted(at, at);
      else if (unit === BACKTICK && omitsSemicolons) at = this.emit(OPAQUE, at, this.past('`', at + 1));
      else if (unit === SLASH && !python) at = this.slash(at);
      else if (this.language === 'lcd' && (unit === HASH || unit === DOT)) at = this.dots(at);
      else if (unit === HASH && python) at = this.endOfLine(at);
      else if (unit === HASH && this.language === 'c' && !this.inDefine) at = this.directive(at);
      else if (unit === BACKSLASH && this.language !== 'lcd') at = Math.max(at + 1, this.pastLineEnd(at + 1));
      else if (unit >= 128) at++;
      else tokens.add(unit, at, ++at);
    }
  }

  /** A line that ends in a value, before one that begins with a word. */
  private endsStatement(at: number): boolean {
    const { tokens } = this;
    const last = tokens.count - 1;
    const endsInValue = tokens.kind(last) <= OPAQUE || /^[)\]}]$/.test(tokens.textOf(last));
    return endsInValue && this.match(WORD_AHEAD, at) !== null;
  }

  private emit(kind: number, start: number, end: number): number {
    this.tokens.add(kind, start, end);
    return end;
  }

  private number(start: number): number {
    const { text } = this;
    let end = start + 1;
    for (; end < text.length; end++) {
      const unit = text.charCodeAt(end);
      const separates = unit === APOSTROPHE && this.language === 'c' && isInWord(text.charCodeAt(end + 1));
      if (!isInWord(unit) && unit !== DOT && !separates) break;
    }
    return this.emit(NUMBER, start, end);
  }

  private word(start: number): number {
    const { text } = this;
    let end = start + 1;
    while (end < text.length && isInWord(text.charCodeAt(end))) end++;
    const next = end - start <= 3 && end < text.length ? text.charCodeAt(end) : 0;
    if ((next !== QUOTE && next !== APOSTROPHE && next !== HASH) || this.language === 'lcd')
      return this.emit(WORD, start, end);
    const prefix = text.slice(start, end);
    if (!STRING_PREFIX.test(prefix)) return this.emit(WORD, start, end);
    const rawEnd = this.endOfRawString(prefix, end);
    if (rawEnd) return this.emit(STRING, start, rawEnd);
    return next === HASH ? this.emit(WORD, start, end) : this.quoted(start, end);
  }

  private endOfRawString(prefix: string, at: number): number | undefined {
    const rust = this.language === 'rust';
    if (this.language === 'python' || !prefix.endsWith(rust ? 'r' : 'R')) return undefined;
    const opening = this.match(rust ? RAW_RUST_OPENING : RAW_C_OPENING, at);
    return opening
      ? this.past(rust ? `"${opening[1]}` : `)${opening[1]}"`, at + opening[0].length)
      : undefined;
  }

  private quoted(start: number, opening: number): number {
    const { text, language } = this;
    const quote = text.charCodeAt(opening);
    // An apostrophe with no closing quote begins a lifetime or a label.
    if (language === 'rust' && quote === APOSTROPHE)
      return this.emit(OPAQUE, start, opening + (this.match(RUST_CHARACTER, opening)?.[0].length ?? 1));
    const triple = text[opening].repeat(3);
    const closing = language === 'python' && text.startsWith(triple, opening) ? triple : text[opening];
    const spansLines = language === 'rust' || closing === triple;
    const kind = quote === QUOTE || language === 'python' || language === 'javascript' ? STRING : OPAQUE;
    for (let at = opening + closing.length; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit === BACKSLASH) at = Math.max(at + 1, this.pastLineEnd(at + 1) - 1);
      else if (unit === quote && text.startsWith(closing, at))
        return this.emit(kind, start, at + closing.length);
      else if (!spansLines && (unit === LF || unit === CR)) return this.emit(OPAQUE, start, at);
    }
    return this.emit(OPAQUE, start, text.length);
  }

  private slash(at: number): number {
    const next = this.text.charCodeAt(at + 1);
    if (next === SLASH) return this.endOfLine(at);
    if (next !== STAR) return this.emit(SLASH, at, at + 1);
    if (this.language !== 'rust') return this.past('*/', at + 2);
    // Rust's comments nest.
    let end = at + 2;
    for (let depth = 1; depth > 0;) {
      const mark = this.match(COMMENT_MARK, end);
      if (!mark) return this.text.length;
      depth += mark[0] === '/*' ? 1 : -1;
      end = mark.index + 2;
    }
    return end;
  }

  private dots(start: number): number {
    let end = start + 1;
    while (this.text[end] === '#' || this.text[end] === '.') end++;
    return this.emit(DOTS, start, end);
  }

  private directive(start: number): number {
    const [, name, constant] = this.match(DIRECTIVE, start) ?? ['', '', ''];
    const afterName = this.text.indexOf(name, start + 1) + name.length;
    if (name === 'define') {
      this.inDefine = true;
      return this.emit(OPAQUE, start, afterName);
    }
    const end = this.emit(OPAQUE, start, this.endOfDirective(afterName));
    if (name.startsWith('if')) this.conditions.push(name === 'if' && /1|true/.test(constant));
    else if (name === 'endif') this.conditions.pop();
    const isDead =
      (/^(?:el)?if$/.test(name) && /0|false/.test(constant)) ||
      (name.startsWith('el') && this.conditions.at(-1));
    return isDead ? this.endOfBranch(end) : end;
  }

  /** A comment is left to be read as usual, since it may run on past the line. */
  private endOfDirective(start: number): number {
    const { text } = this;
    for (let at = start; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit === BACKSLASH) at = this.pastLineEnd(at + 1) - 1;
      else if (unit === LF || unit === CR || (unit === SLASH && text.charCodeAt(at + 1) === STAR)) return at;
      else if (unit === SLASH && text.charCodeAt(at + 1) === SLASH) return at;
    }
    return text.length;
  }

  private endOfBranch(start: number): number {
    for (let at = start, depth = 0; ;) {
      const line = this.match(CONDITIONAL, at);
      if (!line) return this.text.length;
      if (line[1] === 'if') depth++;
      else if (depth === 0) return line.index;
      else if (line[1] === 'endif') depth--;
      at = line.index + line[0].length;
    }
  }

  /** In C, a backslash carries even a comment on to the next line. */
  private endOfLine(start: number): number {
    const { text } = this;
    for (let at = start; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit === LF || unit === CR) return at;
      if (unit === BACKSLASH && this.language === 'c') at = this.pastLineEnd(at + 1) - 1;
    }
    return text.length;
  }

  /** Skips a line end, if there is one at this offset. */
  private pastLineEnd(at: number): number {
    const afterReturn = this.text.charCodeAt(at) === CR ? at + 1 : at;
    return this.text.charCodeAt(afterReturn) === LF ? afterReturn + 1 : afterReturn;
  }

  private past(closing: string, from: number): number {
    const at = this.text.indexOf(closing, from);
    return at < 0 ? this.text.length : at + closing.length;
  }

  private match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }
}
