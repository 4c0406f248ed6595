// A test's parts on a board with no processor, which tells their controls before any program has been built.
import { Board } from '../../board/board';
import { Inputs } from '../../board/inputs';
import type { Pinout } from '../../board/mcu';

const LINES = Array.from({ length: 256 }, (_, line) => line);

/** A pinout that has every pin that is asked for. */
function anyPinout(): Pinout {
  const names: string[] = [];
  const find = (name: string) => {
    const known = names.indexOf(name.toUpperCase());
    return (known < 0 ? names.push(name.toUpperCase()) - 1 : known) % LINES.length;
  };
  const analog = [{ name: 'A0', line: find('A0') }];
  const nameOf = (line: number) => names.at(line) ?? '';
  return { lines: LINES, analog, i2cLines: [], supplyVolts: 5, nameOf, find, findAnalog: find };
}

/** Throws an `InputError` for a part that would be wrong on any board. */
export function inputsOfParts(parts: readonly string[]): Inputs {
  const wanted = [...parts, 'none'].map((text) => ({ text, from: 'given' as const }));
  return new Inputs(new Board(anyPinout()), { taken: [], addresses: [], wanted });
}
