import { TALL_CELL_ROWS } from '../display/cell-size';
import { misspelt, suggest, type Suggestion } from '../common/input-error';
import { textLiteral } from './literals';
import { parseExpression } from './parse-expression';
import { SIMPLE_STATEMENTS } from './parse-simple';
import { Scanner, SyntaxProblem } from './scanner';
import type { Expression, Glyph, Name, ScriptFile, Span, Statement, StatementBody } from './syntax';
import {
  parsePartLine,
  parseProgramLine,
  seesTestKeyword,
  TEST_KEYWORDS,
  TEST_STATEMENTS,
} from './test/parse';

const MAX_NESTING = 200;
export const MAX_PROBLEMS = 100;

const DECLARATIONS = ['module', 'rom', 'glyph', 'proc'];
export const KEYWORDS = [...SIMPLE_STATEMENTS.keys(), ...DECLARATIONS, 'if', 'else', 'repeat', 'while'];

/** What people who know other LCD libraries or languages try first. */
const FOREIGN_WORDS = new Map(
  Object.entries({
    delay: 'wait',
    sleep: 'wait',
    setcursor: 'at',
    goto: 'at',
    begin: 'init',
    write: 'data',
    command: 'cmd',
    for: 'repeat',
    loop: 'repeat',
    var: 'let',
    def: 'proc',
    assert: 'expect',
  }),
);

export function suggestKeyword(word: string, others: string[] = []): Suggestion | undefined {
  const keyword = FOREIGN_WORDS.get(word.toLowerCase());
  return keyword
    ? { written: word, meant: keyword }
    : suggest(word, [...others, ...KEYWORDS, ...TEST_KEYWORDS.filter((each) => each !== word)]);
}

/** Parses as much as it can: a faulty line becomes a problem, and the next line is read as usual. */
export function parseScript(text: string, file: string): ScriptFile {
  return new ScriptParser(text, file).parseFile();
}

class ScriptParser {
  private readonly scanner: Scanner;
  private readonly script: ScriptFile;
  private depth = 0;
  private gaveUp = false;

  constructor(text: string, file: string) {
    this.scanner = new Scanner(text, file);
    this.script = {
      file,
      text,
      body: [],
      modules: [],
      roms: [],
      programs: [],
      parts: [],
      glyphs: [],
      procedures: [],
      topLevelBlocks: [],
      problems: [],
    };
  }

  parseFile(): ScriptFile {
    const { scanner, script } = this;
    this.eachLine(() => {
      if (scanner.sees('}'))
        throw new SyntaxProblem("This '}' closes no block. Remove it.", scanner.next().at);
      const firstLine = scanner.token.at.line;
      this.parseLine(script.body);
      const lastLine = scanner.token.at.line;
      if (lastLine > firstLine) script.topLevelBlocks.push({ firstLine, lastLine });
    });
    if (scanner.unclosedComment)
      this.complain("This comment is never closed. End it with '*/'.", scanner.unclosedComment);
    return script;
  }

  /** Runs `parse` on each line up to the end of the enclosing block, recovering from faults. */
  private eachLine(parse: () => void): void {
    const { scanner } = this;
    while (!this.gaveUp && !scanner.atEndOfFile && !(this.depth > 0 && scanner.sees('}'))) {
      if (scanner.token.kind === 'end') {
        scanner.next();
        continue;
      }
      try {
        parse();
      } catch (error) {
        if (!(error instanceof SyntaxProblem)) throw error;
        const { message, at, suggestion } = scanner.invisibleAt(error.at) ?? error;
        this.complain(message, at, suggestion);
        this.skipStatement();
      }
    }
  }

  /** Skips the rest of a faulty line, and any block that it opens, so that one fault is one problem. */
  private skipStatement(): void {
    const { scanner } = this;
    let open = 0;
    while (!scanner.atEndOfFile && (open > 0 || scanner.token.kind !== 'end')) {
      if (scanner.sees('{')) open++;
      else if (scanner.sees('}') && open-- === 0 && this.depth > 0) return;
      scanner.next();
    }
  }

  private complain(message: string, at: Span, suggestion?: Suggestion): void {
    if (!this.gaveUp && this.script.problems.push({ message, at, suggestion }) >= MAX_PROBLEMS)
      this.gaveUp = true;
  }

  private parseLine(body: Statement[]): void {
    const { scanner } = this;
    const keyword = scanner.token.text.toLowerCase();
    const declaresForTest = !TEST_STATEMENTS.has(keyword) && seesTestKeyword(scanner);
    if (DECLARATIONS.includes(keyword) || declaresForTest) this.parseDeclaration(keyword);
    else body.push(this.parseStatement());
    if (scanner.token.kind === 'end' || scanner.sees('}')) return;
    if (scanner.sees('=')) throw new SyntaxProblem("Compare with '==', not '='.", scanner.token.at);
    scanner.unexpected(
      scanner.token.kind === 'symbol' ? 'the end of the line' : 'a comma or the end of the line',
    );
  }

  private parseDeclaration(keyword: string): void {
    const { scanner, script } = this;
    if (this.depth > 0)
      throw new SyntaxProblem(
        `'${keyword}' holds for the whole script. Move it out of the block.`,
        scanner.token.at,
      );
    scanner.next();
    if (keyword === 'module')
      script.modules.push(scanner.rawWord('a part number or a size, as in: module 16x2'));
    else if (keyword === 'rom') script.roms.push(scanner.rawWord('a00, a02 or cyrillic'));
    else if (keyword === 'program') script.programs.push(parseProgramLine(scanner));
    else if (keyword === 'part') script.parts.push(parsePartLine(scanner));
    else if (keyword === 'glyph') this.parseGlyph();
    else this.parseProcedure();
  }

  private parseStatement(): Statement {
    const { scanner } = this;
    const { at } = scanner.token;
    if (scanner.take('if')) {
      const condition = parseExpression(scanner);
      return {
        kind: 'if',
        condition,
        at: scanner.spanFrom(at),
        body: this.parseBlock(),
        otherwise: this.parseElse(),
      };
    }
    if (scanner.take('while')) {
      const condition = parseExpression(scanner);
      return { kind: 'while', condition, at: scanner.spanFrom(at), body: this.parseBlock() };
    }
    if (scanner.take('repeat')) {
      const count = scanner.sees('{') || scanner.sees('as') ? undefined : parseExpression(scanner);
      const counter = scanner.take('as') ? scanner.name("the counter's name") : undefined;
      return { kind: 'repeat', count, counter, at: scanner.spanFrom(at), body: this.parseBlock() };
    }
    if (scanner.sees('else'))
      throw new SyntaxProblem("This 'else' has no 'if'. Write it after the closing brace: } else {", at);
    return { ...this.parseSimple(), at: scanner.spanFrom(at) };
  }

  private parseSimple(): StatementBody {
    const { scanner } = this;
    const first = scanner.token;
    const statements = seesTestKeyword(scanner) ? TEST_STATEMENTS : SIMPLE_STATEMENTS;
    const { text: word, at } = scanner.name("a statement such as 'cmd' or 'print'");
    const assigns = () => ['=', '+=', '-='].some((operator) => scanner.sees(operator));
    const parseRest = statements.get(word.toLowerCase());
    // `shift` is both a statement and a register.
    if (parseRest && !assigns()) return parseRest(scanner);
    const unknown = () =>
      SyntaxProblem.of(
        misspelt(suggestKeyword(word), (hint) => `'${word}' is not a statement.${hint}`),
        at,
      );
    if (!assigns() && !['(', '[', '.'].some((symbol) => scanner.sees(symbol))) throw unknown();
    scanner.backTo(first);
    const target = parseExpression(scanner);
    if (target.kind === 'call') return { kind: 'call', name: { text: word, at }, args: target.args };
    if (!assigns() || (target.kind !== 'name' && target.kind !== 'member')) throw unknown();
    const operator = scanner.next().text[0];
    const right = parseExpression(scanner);
    const value: Expression =
      operator === '=' ? right : { kind: 'binary', operator, left: target, right, at: right.at };
    return { kind: 'assign', target, value };
  }

  private parseElse(): Statement[] {
    const { scanner } = this;
    const afterBlock = scanner.token;
    while (scanner.token.kind === 'end' && !scanner.atEndOfFile) scanner.next();
    if (scanner.take('else'))
      return scanner.sees('if') ? this.nested(() => [this.parseStatement()]) : this.parseBlock();
    scanner.backTo(afterBlock);
    return [];
  }

  private parseBlock(): Statement[] {
    const body: Statement[] = [];
    this.inBraces(() => this.parseLine(body));
    return body;
  }

  private inBraces(parseLine: () => void): void {
    const { scanner } = this;
    const opening = scanner.token.at;
    if (scanner.sees('=')) throw new SyntaxProblem("Compare with '==', not '='.", opening);
    scanner.expect('{', 'to open the block');
    this.nested(() => this.eachLine(parseLine));
    if (!scanner.take('}'))
      this.complain("This block is never closed. Add a '}' after its last line.", opening);
  }

  private nested<T>(parse: () => T): T {
    if (this.depth >= MAX_NESTING) {
      this.complain(
        `Blocks are nested more than ${MAX_NESTING} deep. Move some into a procedure.`,
        this.scanner.previous.at,
      );
      this.gaveUp = true;
    }
    this.depth++;
    try {
      return parse();
    } finally {
      this.depth--;
    }
  }

  private parseProcedure(): void {
    const { scanner } = this;
    const name = scanner.name("the procedure's name");
    const parameters: Name[] = [];
    if (scanner.take('(')) {
      while (!scanner.take(')')) {
        if (parameters.length) scanner.expect(',', "or ')'");
        parameters.push(scanner.name("a parameter's name"));
      }
    }
    this.script.procedures.push({
      name,
      parameters,
      body: this.parseBlock(),
    });
  }

  private parseGlyph(): void {
    const { scanner } = this;
    const glyph: Glyph = { name: scanner.name("the glyph's name"), rows: [] };
    if (scanner.take('for')) {
      if (scanner.token.kind !== 'string')
        scanner.unexpected('a character in quotes, as in: glyph euro for "€"');
      const { text, at } = textLiteral(scanner.next());
      if (Array.from(text).length !== 1) throw new SyntaxProblem('A glyph stands for one character.', at);
      glyph.character = text;
    }
    this.script.glyphs.push(glyph);
    this.inBraces(() => {
      const { text, at } = scanner.rawWord('a row of dots');
      if (!/^[.#]{5}$/.test(text))
        throw new SyntaxProblem(
          `A glyph row is five of '#' and '.', as in .###. but this is '${text.slice(0, 40)}'.`,
          at,
        );
      if (glyph.rows.length === TALL_CELL_ROWS)
        throw new SyntaxProblem('A glyph has at most 8 rows, or 11 for the 5x10 font. Remove this one.', at);
      glyph.rows.push(parseInt(text.replaceAll('.', '0').replaceAll('#', '1'), 2));
    });
  }
}
