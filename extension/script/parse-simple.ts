// The statements that have no block, by their first word.
import { Bit, Instruction } from '../display/controller';
import { misspelt, suggest } from '../common/input-error';
import { Access } from '../display/pins';
import { pathLiteral } from './literals';
import {
  parseDurationExpression,
  parseExpectation,
  parseExpression,
  parseList,
  parseReadAccess,
} from './parse-expression';
import { type Scanner, SyntaxProblem } from './scanner';
import type { StatementBody } from './syntax';
import { parseWaitUntil } from './test/parse';

export const PIN_NAMES = 'RS RW E E1 E2 DB DB0 DB1 DB2 DB3 DB4 DB5 DB6 DB7'.split(' ');

const instruction = (byte: number): StatementBody => ({ kind: 'instruction', byte });
const bitIf = (condition: boolean, bit: number) => (condition ? bit : 0);

export const SIMPLE_STATEMENTS = new Map<string, (scanner: Scanner) => StatementBody>(
  Object.entries({
    bus: (scanner) => ({ kind: 'bus', width: scanner.choose(['4', '8']) === '4' ? 4 : 8 }),
    pace: (scanner) => ({ kind: 'pace', auto: scanner.choose(['auto', 'manual']) === 'auto' }),
    select: (scanner) => ({ kind: 'select', which: scanner.choose(['1', '2', 'both']) }),
    cmd: (scanner) => ({
      kind: 'send',
      access: Access.instruction,
      nibble: false,
      values: parseList(scanner),
    }),
    data: (scanner) => ({
      kind: 'send',
      access: Access.writeData,
      nibble: false,
      values: parseList(scanner),
    }),
    nibble: (scanner) => {
      const access = scanner.choose(['cmd', 'data']) === 'cmd' ? Access.instruction : Access.writeData;
      return { kind: 'send', access, nibble: true, values: parseList(scanner) };
    },
    read: (scanner) => ({ kind: 'read', access: parseReadAccess(scanner) }),
    wait: parseWait,
    pins: parsePins,
    backlight: (scanner) => ({ kind: 'backlight', on: scanner.choose(['on', 'off']) === 'on' }),
    clear: () => instruction(Instruction.clear),
    home: () => instruction(Instruction.home),
    entry: (scanner) => {
      const increment = scanner.choose(['increment', 'decrement']) === 'increment';
      return instruction(
        Instruction.entryMode | bitIf(increment, Bit.ID) | bitIf(scanner.take('shift'), Bit.S),
      );
    },
    display: (scanner) => {
      let byte = Instruction.displayControl | bitIf(scanner.choose(['on', 'off']) === 'on', Bit.D);
      while (scanner.token.kind === 'word')
        byte |= scanner.choose(['cursor', 'blink']) === 'cursor' ? Bit.C : Bit.B;
      return instruction(byte);
    },
    shift: (scanner) => {
      const display = scanner.choose(['cursor', 'display']) === 'display';
      return instruction(
        Instruction.shift |
          bitIf(display, Bit.SC) |
          bitIf(scanner.choose(['left', 'right']) === 'right', Bit.RL),
      );
    },
    function: parseFunctionSet,
    address: (scanner) => ({
      kind: 'address',
      target: scanner.choose(['ddram', 'cgram']),
      address: parseExpression(scanner),
    }),
    init: () => ({ kind: 'init' }),
    at: (scanner) => {
      const column = parseExpression(scanner);
      scanner.expect(',', 'and a row, as in: at 5, 2');
      return { kind: 'at', column, row: parseExpression(scanner) };
    },
    print: (scanner) => ({ kind: 'print', values: parseList(scanner) }),
    log: (scanner) => ({ kind: 'log', values: parseList(scanner) }),
    load: (scanner) => {
      const glyph = parseExpression(scanner);
      scanner.expect('into', 'and a slot, as in: load heart into 3');
      return { kind: 'load', glyph, slot: parseExpression(scanner) };
    },
    expect: parseExpectation,
    let: (scanner) => {
      const name = scanner.name("a variable's name");
      scanner.expect('=', 'and its first value');
      return { kind: 'let', name, value: parseExpression(scanner) };
    },
    break: () => ({ kind: 'break' }),
    continue: () => ({ kind: 'continue' }),
    return: () => ({ kind: 'return' }),
    include: (scanner) => ({ kind: 'include', path: pathLiteral(scanner, 'a file name in quotes') }),
  } satisfies Record<string, (scanner: Scanner) => StatementBody>),
);

function parseWait(scanner: Scanner): StatementBody {
  if (scanner.take('ready')) return { kind: 'waitReady' };
  return parseWaitUntil(scanner) ?? { kind: 'wait', duration: parseDurationExpression(scanner, 'wait 40ms') };
}

function parsePins(scanner: Scanner): StatementBody {
  const levels = [];
  do {
    const { text, at } = scanner.name('a pin and its level, as in: pins RS=1');
    const pin =
      text.toUpperCase() === 'R' && scanner.take('/') && scanner.take('w') ? 'RW' : text.toUpperCase();
    if (!PIN_NAMES.includes(pin)) {
      throw SyntaxProblem.of(
        misspelt(
          suggest(pin, PIN_NAMES),
          (hint) => `'${text}' is not a pin. The pins are RS, RW, E, E1, E2, DB and DB0 to DB7.${hint}`,
        ),
        at,
      );
    }
    scanner.expect('=', `and a level after ${pin}`);
    levels.push({ pin: { text: pin, at }, level: parseExpression(scanner) });
  } while (scanner.take(',') || scanner.token.kind === 'word');
  return { kind: 'pins', levels };
}

function parseFunctionSet(scanner: Scanner): StatementBody {
  const statement: StatementBody = { kind: 'function', tallFont: false };
  while (scanner.token.kind === 'word') {
    const option = scanner.choose(['bits', 'lines', 'font']);
    if (option === 'bits') statement.bits = scanner.choose(['4', '8']) === '4' ? 4 : 8;
    else if (option === 'lines') statement.lines = scanner.choose(['1', '2']) === '1' ? 1 : 2;
    else statement.tallFont = scanner.choose(['5x8', '5x10']) === '5x10';
  }
  return statement;
}
