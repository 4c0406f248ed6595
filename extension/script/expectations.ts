import { ALL_DOTS } from '../display/cell-size';
import { BLANK, usesTallFont } from '../display/controller';
import type { Display } from '../display/display';
import { hex } from '../common/format';
import { layOutGlass, patternOf } from '../display/glass';
import { FIRST_ROM_CODE, getRom } from '../display/rom';
import { decodeCode } from '../display/text';
import { romCodes } from './encode';
import { combine, COMPARISONS, type EvaluationContext, evaluate } from './evaluate';
import type { ExecutionContext } from './execution-context';
import { type Expectation, type Expression, type Glyph, partsOf } from './syntax';
import { asInteger, asText, escapeText, isTrue, nameValue, plainOf, type Value } from './values';

/** Says why the expectation is not met, or gives undefined if it is. */
export function checkExpectation(expectation: Expectation, execution: ExecutionContext): string | undefined {
  if (expectation.kind === 'expect')
    return checkCondition(expectation.condition, expectation.source, execution.context);
  const { row, text } = rowWanted(expectation, execution);
  return checkRow(execution.host.display, row, text, execution.program.glyphsByCharacter);
}

export function rowWanted(
  { row, text }: Expectation & { kind: 'expectRow' },
  { host, context }: ExecutionContext,
): { row: number; text: string } {
  const { name, rows } = host.display.module;
  return {
    row: asInteger(evaluate(row, context), `A row of ${name}`, rows - 1),
    text: text.kind === 'character' ? text.text : asText(evaluate(text, context)),
  };
}

/** Says why a row does not read as `text`, or gives undefined if it does. */
export function checkRow(
  display: Display,
  row: number,
  text: string,
  glyphsByCharacter: ReadonlyMap<string, Glyph>,
): string | undefined {
  const { module, state } = display;
  const rom = getRom(module.rom);
  const glass = layOutGlass(module, state.controllers);
  // A row of dark blocks matches both the blocks and the blank row that DDRAM holds.
  if (glass.text[row] !== glass.writtenText[row] && text === glass.text[row]) return undefined;
  const chip = state.controllers[glass.cells[row][0].controller];
  const shown = glass.cells[row].map(({ code }) => (chip.displayOn && code !== null ? code : BLANK));
  const wanted = Array.from(text.trimEnd()).flatMap((character): (Glyph | number | undefined)[] => {
    const glyph = glyphsByCharacter.get(character);
    return glyph ? [glyph] : (romCodes(rom, character) ?? [undefined]);
  });
  const matches = (code: number, column: number) => {
    const expected = column < wanted.length ? wanted[column] : BLANK;
    if (expected === undefined) return false;
    if (typeof expected === 'object')
      return patternOf(rom, chip, code).every(
        (dots, index) => dots === ((expected.rows.at(index) ?? 0) & ALL_DOTS),
      );
    const reading = decodeCode(rom, code, usesTallFont(chip));
    return (
      code === expected ||
      (reading === decodeCode(rom, expected) && (code < FIRST_ROM_CODE || reading !== '\uFFFD'))
    );
  };
  const column = shown.findIndex((code, index) => !matches(code, index));
  if (column < 0 && wanted.length <= shown.length) return undefined;
  const reason = !chip.displayOn
    ? 'The display is off.'
    : column < 0
      ? `A row has ${module.columns} columns.`
      : `They differ from column ${column}.`;
  return `Expected row ${row} to read "${escapeText(text)}", but it reads "${glass.text[row].trimEnd()}". ${reason}`;
}

/** Why a condition does not hold, or undefined when it does. Each side is evaluated once, since it may read the bus. */
function checkCondition(
  condition: Expression,
  source: string,
  context: EvaluationContext,
): string | undefined {
  if (condition.kind !== 'binary' || !COMPARISONS.includes(condition.operator)) {
    return isTrue(evaluate(condition, context)) ? undefined : `Expected ${source}, but it does not hold.`;
  }
  const left = plainOf(evaluate(condition.left, context));
  const right = plainOf(evaluate(condition.right, context));
  if (isTrue(combine(condition.operator, left, right))) return undefined;
  const show = (value: Value) =>
    typeof value === 'number' && isAboutBytes(condition) ? hex(value) : nameValue(value);
  const literal = ['number', 'string', 'character'].includes(condition.right.kind);
  return `Expected ${source}, but the left side is ${show(left)}${literal ? '' : ` and the right is ${show(right)}`}.`;
}

/** Whether an expression deals in addresses and bytes, which read best in hex. */
export function isAboutBytes(expression: Expression): boolean {
  return partsOf(expression).some((part) => {
    const name =
      part.kind === 'name'
        ? part.name
        : part.kind === 'member' && part.key.kind === 'string'
          ? part.key.text
          : '';
    return (
      /^(?:ac|ir|dr|ddram|cgram)$/i.test(name) ||
      part.kind === 'read' ||
      part.kind === 'character' ||
      (part.kind === 'number' && part.written === 'bits')
    );
  });
}
