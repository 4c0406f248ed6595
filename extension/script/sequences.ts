// The transfers behind `init` and `at`, as a display library would send them.
import { Bit, DDRAM_SIZE, Instruction, LINE_LENGTH, SECOND_LINE } from '../display/controller';
import { needsTwoLines, wiringOf } from '../display/module';
import { Access, enableOf } from '../display/pins';
import { RESET_WAITS_NS } from '../display/timing';
import type { ScriptHost, Transfer } from './host';
import { asInteger, type Value } from './values';

export const command = (value: number, enables?: number): Transfer => ({
  access: Access.instruction,
  value,
  enables,
});

export function functionSet(
  host: ScriptHost,
  { bits = host.state.busWidth, lines = needsTwoLines(host.display.module) ? 2 : 1, tallFont = false } = {},
): number {
  return (
    Instruction.functionSet | (bits === 8 ? Bit.DL : 0) | (lines === 2 ? Bit.N : 0) | (tallFont ? Bit.F : 0)
  );
}

/** Hitachi's initialisation by instruction (HD44780U p45-46), then Display On. */
export function initSequence(host: ScriptHost): Transfer[] {
  const nibble = host.state.busWidth === 4;
  const resets = nibble ? [0x3, 0x3, 0x3, 0x2] : [0x30, 0x30, 0x30];
  const setUp = [
    functionSet(host),
    Instruction.displayControl,
    Instruction.clear,
    Instruction.entryMode | Bit.ID,
    Instruction.displayControl | Bit.D,
  ];
  return [
    ...resets.map((value, index) => ({
      ...command(value, host.allEnables),
      nibble,
      settleNs: RESET_WAITS_NS.at(index) ?? 0,
    })),
    ...setUp.map((value) => ({ ...command(value, host.allEnables), settleNs: 0 })),
  ];
}

/** Like `setCursor`, a column may lie past the glass, as far as the controller's line goes. */
export function moveCursor(host: ScriptHost, columnValue: Value, rowValue: Value): Transfer {
  const { module } = host.display;
  const row = asInteger(rowValue, `A row of ${module.name}`, module.rows - 1);
  const lineLength = needsTwoLines(module) ? LINE_LENGTH : DDRAM_SIZE;
  const columns = module.split ? module.columns : lineLength - wiringOf(module, 0, row).position;
  const { controller, line, position } = wiringOf(
    module,
    asInteger(columnValue, `A column in row ${row}`, columns - 1),
    row,
  );
  host.state.enables = enableOf(controller);
  return command(Instruction.ddramAddress | (line * SECOND_LINE + position));
}
