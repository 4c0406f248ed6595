// The statements of a screen test. Their words are not reserved: `set = 2` and `press(1)` mean what they did before.
import { NS_PER_UNIT, pathLiteral } from '../literals';
import {
  isBinaryOperator,
  parseDurationExpression,
  parseExpectation,
  parseExpression,
  parseList,
} from '../parse-expression';
import { type Scanner, SyntaxProblem } from '../scanner';
import type { Expression, Name, ProgramLine, StatementBody } from '../syntax';

export const PROGRAM_OPTIONS =
  'mcu clock crystal pins i2c adapter oscillator supply timing headStart sources ignore'.split(' ');

/** A part's name may hold a dash, as `hc-sr04` does. */
const PART_NAME = /(?:[^\s="'{}(/]|\/(?![/*]))*/y;
const UP_TO_COMMENT = /(?:(?![ \t]\/[/*])[^\r\n])*/y;

export const TEST_STATEMENTS = new Map<string, (scanner: Scanner) => StatementBody>(
  Object.entries({
    press: (scanner) => ({
      kind: 'press',
      ...parseKey(scanner),
      duration: scanner.take('for') ? parseDurationExpression(scanner, 'press D2 for 2s') : undefined,
    }),
    hold: (scanner) => ({ kind: 'hold', ...parseKey(scanner) }),
    release: (scanner) => ({ kind: 'release', ...parseKey(scanner) }),
    turn: (scanner) => {
      const part = scanner.rawWord('a part and its detents, as in: turn encoder 3', PART_NAME);
      if (atEnd(scanner)) scanner.unexpected('a number of detents, as in: turn encoder -2');
      const detents = parseExpression(scanner);
      const duration = scanner.take('for')
        ? parseDurationExpression(scanner, 'turn encoder 3 for 1s')
        : undefined;
      return { kind: 'turn', part, detents, duration, waits: !scanner.take('nowait') };
    },
    set: (scanner) => {
      const { text, at } = scanner.rawWord('a control, as in: set dht22.temperature = 30', PART_NAME);
      const match = /^(.+)\.(\p{L}\w*)$/u.exec(text);
      scanner.expect('=', 'and a value');
      const part = { text: match?.[1] ?? text, at };
      return { kind: 'set', part, control: match?.[2], value: parseExpression(scanner) };
    },
    send: (scanner) => ({ kind: 'serial', values: parseList(scanner) }),
  } satisfies Record<string, (scanner: Scanner) => StatementBody>),
);

export const TEST_KEYWORDS = ['program', 'part', ...TEST_STATEMENTS.keys()];

const atEnd = (scanner: Scanner) => scanner.token.kind === 'end' || scanner.sees('}');

/** A keyword differs from the name of a variable or a procedure, which is followed by a symbol. */
export const seesTestKeyword = (scanner: Scanner) =>
  TEST_KEYWORDS.some((word) => scanner.sees(word)) && scanner.peek().kind !== 'symbol';

function parseKey(scanner: Scanner): { part: Name; key?: Expression } {
  const part = scanner.rawWord('a pin or a part, such as D2 or keypad "5"', PART_NAME);
  return { part, key: atEnd(scanner) || scanner.sees('for') ? undefined : parseExpression(scanner) };
}

/** Parses `until …` after `wait`. Gives nothing if an operator, a unit or the line's end shows `until` to be a variable. */
export function parseWaitUntil(scanner: Scanner): StatementBody | undefined {
  if (!scanner.sees('until')) return undefined;
  const { kind, text } = scanner.peek();
  if (kind === 'end' || text === '}' || isBinaryOperator(text) || NS_PER_UNIT.has(text.toLowerCase()))
    return undefined;
  scanner.next();
  const expectation = parseExpectation(scanner);
  const within = scanner.take('within') ? parseDurationExpression(scanner, 'within 2s') : undefined;
  return { kind: 'waitUntil', expectation, within };
}

export function parseProgramLine(scanner: Scanner): ProgramLine {
  const path = pathLiteral(scanner, 'a file name in quotes, as in: program "clock.ino"');
  const options: ProgramLine['options'] = {};
  while (scanner.token.kind !== 'end') {
    const name = PROGRAM_OPTIONS.find((option) => scanner.take(option.toLowerCase()));
    if (!name) scanner.unexpected(`an option (${PROGRAM_OPTIONS.join(', ')})`, PROGRAM_OPTIONS);
    scanner.expect('=', 'and a value');
    const isQuoted = scanner.token.kind === 'string';
    options[name] = (isQuoted ? pathLiteral(scanner, 'a value') : scanner.rawWord('a value')).text;
  }
  if (!path.text) throw new SyntaxProblem('Name the program to test, as in: program "clock.ino"', path.at);
  return { path, options };
}

export function parsePartLine(scanner: Scanner): Name {
  const { text, at } = scanner.rawWord('a part, as in: part encoder a=2 b=3', UP_TO_COMMENT);
  return { text: text.trimEnd(), at };
}
