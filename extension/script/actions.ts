// Performs the statements that deal with the display. The interpreter handles control flow.
import { CGRAM_SIZE, Instruction } from '../display/controller';
import { InputError } from '../common/input-error';
import { Access, BACKLIGHT, DB, E1, E2, HOST_DRIVES, RS, RW } from '../display/pins';
import { rawBytes } from './encode';
import { evaluate } from './evaluate';
import { checkExpectation } from './expectations';
import type { ScriptHost, Transfer } from './host';
import { Printer } from './printer';
import { command, functionSet, initSequence, moveCursor } from './sequences';
import type { ExecutionContext } from './execution-context';
import { type Expression, isTestStatement, NEEDS_PROGRAM, type Statement, type StatementOf } from './syntax';
import { asInteger, asNumber, asText, escapeText, isGlyph, type Value } from './values';

type ControlKind =
  | 'let'
  | 'assign'
  | 'if'
  | 'repeat'
  | 'while'
  | 'break'
  | 'continue'
  | 'return'
  | 'call'
  | 'include'
  | 'waitReady';
export type Action = StatementOf<Exclude<Statement['kind'], ControlKind>>;

export const NO_TRANSFERS: readonly Transfer[] = [];

/** Does what takes no transfer, and returns the transfers that the statement has to send. */
export function perform(action: Action, execution: ExecutionContext): readonly Transfer[] {
  if (isTestStatement(action))
    throw new InputError(`This works only in the file of a screen test. ${NEEDS_PROGRAM}`);
  const { host, context } = execution;
  const { glyphsByCharacter } = execution.program;
  const value = (expression: Expression) => evaluate(expression, context);
  // As with Arduino's print, 'A' is a letter and 65 is a number.
  const printable = (expression: Expression) =>
    expression.kind === 'character' ? expression.text : value(expression);
  switch (action.kind) {
    case 'send':
      return action.values.flatMap((expression) => transfersOf(action, value(expression)));
    case 'instruction':
      return [command(action.byte)];
    case 'function':
      return [command(functionSet(host, action))];
    case 'address':
      return action.target === 'ddram'
        ? [command(Instruction.ddramAddress | asInteger(value(action.address), 'A DDRAM address', 0x7f))]
        : [
            command(
              Instruction.cgramAddress | asInteger(value(action.address), 'A CGRAM address', CGRAM_SIZE - 1),
            ),
          ];
    case 'read':
      return [{ access: action.access, value: 0 }];
    case 'init':
      return initSequence(host);
    case 'at':
      return [moveCursor(host, value(action.column), value(action.row))];
    case 'print':
      return new Printer(host, glyphsByCharacter).print(action.values.map(printable));
    case 'load':
      return new Printer(host, glyphsByCharacter).load(value(action.glyph), value(action.slot));
    case 'bus':
      host.state.busWidth = action.width;
      break;
    case 'pace':
      host.state.autoPace = action.auto;
      break;
    case 'select':
      host.state.enables =
        action.which === 'both' ? host.allEnables : action.which === '1' ? E1 : secondEnable(host);
      break;
    case 'wait': {
      const ns = asNumber(value(action.duration));
      if (ns < 0) throw new InputError('A wait cannot be negative.');
      host.wait(Math.round(ns));
      break;
    }
    case 'pins':
      setPins(
        host,
        action.levels.map(({ pin, level }) => [pin.text, value(level)]),
      );
      break;
    case 'backlight':
      host.setPins(BACKLIGHT, action.on ? BACKLIGHT : 0);
      break;
    case 'log':
      execution.log(
        action.values
          .map((expression) => asText(printable(expression)))
          .join('')
          .replace(/[\uF700-\uF7FF]/g, escapeText),
      );
      break;
    case 'expect':
    case 'expectRow':
      reportUnmet(execution, checkExpectation(action, execution));
      break;
  }
  return NO_TRANSFERS;
}

function transfersOf({ access, nibble }: StatementOf<'send'>, value: Value): Transfer[] {
  if (nibble) return [{ access, nibble, value: asInteger(value, 'A nibble', 0xf) }];
  const isData = access === Access.writeData;
  const bytes =
    isData && typeof value === 'string'
      ? rawBytes(value)
      : isData && isGlyph(value)
        ? value.rows
        : [asInteger(value, 'A byte', 0xff)];
  return bytes.map((byte) => ({ access, value: byte }));
}

function setPins(host: ScriptHost, assignments: [pin: string, level: Value][]): void {
  let mask = 0;
  let levels = 0;
  const set = (pins: number, bits: number) => {
    mask |= pins;
    levels = (levels & ~pins) | (bits & pins);
  };
  for (const [pin, level] of assignments) {
    if (pin === 'DB') set(DB, asInteger(level, 'DB', 0xff));
    else set(maskOf(host, pin), -asInteger(level, `The level of ${pin}`, 1));
  }
  if (mask & DB) set(HOST_DRIVES, HOST_DRIVES);
  else if (levels & RW) set(HOST_DRIVES | DB, DB);
  host.setPins(mask, levels);
}

function maskOf(host: ScriptHost, pin: string): number {
  if (pin.startsWith('DB')) return 1 << Number(pin.slice(2));
  if (pin === 'E2') return secondEnable(host);
  return { RS, RW, E1 }[pin] ?? host.state.enables;
}

function secondEnable(host: ScriptHost): number {
  if (host.allEnables & E2) return E2;
  throw new InputError(
    `${host.display.module.name} has one controller and no E2. Use a 40x4, as in: module WH4004A-YGH-CT`,
  );
}

function reportUnmet({ findings }: ExecutionContext, message: string | undefined): void {
  if (message !== undefined) findings.report({ rule: 'expect-failed', message: () => message });
}
