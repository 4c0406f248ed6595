// Labels parts with the program's own names for their pins. Nothing but the panel reads a label.
import type { PinName } from '../../common/evidence';
import type { Pinout } from '../mcu';
import type { PartView } from './controls';
import { analogName, pinName, tryPin } from './part-text';

/** A part with more lines, such as a keypad, is better told by its type. */
const MOST_LINES = 3;

export class PartLabels {
  private readonly names: { name: string; line: number; analog: boolean }[];

  constructor(
    private readonly pinout: Pinout,
    names: readonly PinName[],
  ) {
    this.names = names.flatMap(({ name, pin, analog = false }) => {
      const line = tryPin(() => (analog ? pinout.findAnalog(pin) : pinout.find(pin)));
      return line === undefined ? [] : { name, line, analog };
    });
  }

  of(lines: readonly number[], isAnalog: boolean): PartView['label'] {
    const nameOf = (line: number) =>
      this.names.find((each) => each.line === line && (isAnalog || !each.analog))?.name ?? [];
    const names = new Set(lines.length > MOST_LINES ? [] : lines.flatMap(nameOf));
    if (names.size === 0) return undefined;
    const pins = lines.map((line) => (isAnalog ? analogName : pinName)(this.pinout, line));
    return { name: [...names].join(', '), pins: pins.join(', ') };
  }
}
