// Presents the display and the values of expressions as the debugger shows them.
import { type ControllerView, ddramAddress, LINE_LENGTH, usesTallFont } from '../display/controller';
import { describeByte, describeRegisters, drawRow } from '../display/describe';
import type { Display } from '../display/display';
import { formatTime, hex, plural } from '../common/format';
import { getRom } from '../display/rom';
import { decodeText } from '../display/text';
import { COMPARISONS } from '../script/evaluate';
import { isAboutBytes } from '../script/expectations';
import type { Expression } from '../script/syntax';
import { escapeText, isGlyph, type Value } from '../script/values';
import type { Inspectable, VariableItem, Scope } from './source';

export type MemoryName = ControllerView['target'];

const ACRONYMS = ['ac', 'ir', 'dr'];

/** Common fonts have ① to ⑦, but draw ⓪ as an empty box. */
const legible = (text: string) => text.replaceAll('⓪', '\\x00');

export function formatValue(value: Value): string {
  if (typeof value === 'number')
    return Number.isInteger(value) && value > 9 && value <= 0xff ? `${value} (${hex(value)})` : String(value);
  if (typeof value === 'string') return `"${legible(escapeText(value))}"`;
  return isGlyph(value) ? `glyph ${value.name.text}: ${value.rows.map(drawRow).join(' ')}` : '…';
}

const isInspectable = (value: Value): value is Inspectable => typeof value === 'object' && 'item' in value;

/** Gives the prefix of a controller's names in an expression. */
const prefixOf = (display: Display, controller: number) =>
  display.module.controllers > 1 ? `e${controller + 1}.` : '';

export function displayScopes(display: Display): Scope[] {
  return display.state.controllers.map((_, controller) => ({
    name: display.module.controllers > 1 ? `Controller ${controller + 1} (E${controller + 1})` : 'Display',
    items: () => controllerItems(display, controller),
  }));
}

function controllerItems(display: Display, controller: number): VariableItem[] {
  const { timeNs, controllers } = display.state;
  const prefix = prefixOf(display, controller);
  const registers = describeRegisters(getRom(display.module.rom), controllers[controller], timeNs).map(
    ({ name, value }): VariableItem => ({
      name: ACRONYMS.includes(name) ? name.toUpperCase() : name,
      value,
      ...(name !== 'last' && { expression: prefix + name, editable: true }),
    }),
  );
  const time = { name: 'time', value: formatTime(timeNs), expression: 'time' };
  return registers.toSpliced(
    3,
    0,
    time,
    memoryItem(display, controller, 'ddram'),
    memoryItem(display, controller, 'cgram'),
  );
}

function memoryItem(display: Display, controller: number, memory: MemoryName): VariableItem {
  const chip = display.state.controllers[controller];
  const rom = getRom(display.module.rom);
  const expression = prefixOf(display, controller) + memory;
  const text = decodeText(rom, [...chip.ddram], usesTallFont(chip));
  const lines = chip.twoLines ? [text.slice(0, LINE_LENGTH), text.slice(LINE_LENGTH)] : [text];
  return {
    name: memory.toUpperCase(),
    value:
      memory === 'ddram'
        ? lines.map((line) => `"${legible(line.join('').trimEnd())}"`).join(' ')
        : `${plural(chip.cgramDefined.filter(Boolean).length, 'byte')} of 64 defined`,
    expression,
    memoryReference: expression,
    children: () =>
      Array.from(chip[memory], (byte, index) => {
        const address = hex(memory === 'ddram' ? ddramAddress(chip, index) : index);
        const undefinedNote =
          memory === 'ddram'
            ? chip.ddramUnknown[index]
              ? ' unknown'
              : ''
            : chip.cgramDefined[index]
              ? ''
              : ' undefined';
        const value = `${hex(byte)} ${describeByte(rom, memory, byte, usesTallFont(chip))}${undefinedNote}`;
        return { name: address, value, expression: `${expression}[${address}]`, editable: true };
      }),
  };
}

/** The name of the display that an expression is, such as `e2.ac`, taken apart. */
function displayNameIn(
  expression: Expression,
  selected: number,
): { controller: number; name: string } | undefined {
  if (expression.kind === 'name') return { controller: selected, name: expression.name.toLowerCase() };
  if (
    expression.kind !== 'member' ||
    expression.container.kind !== 'name' ||
    expression.key.kind !== 'string'
  )
    return undefined;
  const controller = ['e1', 'e2'].indexOf(expression.container.name.toLowerCase());
  return controller < 0 ? undefined : { controller, name: expression.key.text.toLowerCase() };
}

/** An address or a byte prints as `0x05` first, then any explanation. `hidden` is for a variable that has one of the display's names. */
export function describeResult(
  display: Display,
  selected: number,
  expression: Expression,
  value: Value,
  hidden = false,
): Omit<VariableItem, 'name'> {
  if (isInspectable(value)) return value.item();
  const named = hidden ? undefined : displayNameIn(expression, selected);
  if (named?.name === 'e1' || named?.name === 'e2') {
    return {
      value: `controller ${named.name[1]}`,
      children: () => controllerItems(display, named.name === 'e1' ? 0 : 1),
    };
  }
  if (named?.name === 'time')
    return { value: `${formatValue(value)} ns (${formatTime(display.state.timeNs)})` };
  const item =
    named &&
    controllerItems(display, named.controller).find(
      ({ name }) => name.toLowerCase() === named.name && name !== 'last',
    );
  if (item) return item;
  if (typeof value !== 'number') return { value: formatValue(value) };

  const memory =
    expression.kind === 'member' ? displayNameIn(expression.container, selected)?.name : undefined;
  if (memory === 'ddram' || memory === 'cgram')
    return { value: `${hex(value)} ${describeByte(getRom(display.module.rom), memory, value)}` };
  if ('operator' in expression && [...COMPARISONS, '&&', '||', '!'].includes(expression.operator))
    return { value: value ? '1 (true)' : '0 (false)' };
  return {
    value:
      isAboutBytes(expression) && Number.isInteger(value) ? `${hex(value)} (${value})` : formatValue(value),
  };
}
