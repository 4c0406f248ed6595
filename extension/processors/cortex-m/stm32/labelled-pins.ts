// The wiring that a program's pin labels spell out: CubeMX's `LCD_RS_Pin` with `LCD_RS_GPIO_Port`, and the like.
import type { PinNames, PinRole, Wiring } from '../../../board/wiring';

const ROLE = /(?:^|_|LCD)(?:(RS|R_?W|E|EN|ENA|ENABLE)|(?:DB?|DATA)_?([0-7]))(?:_?LCD)?$/i;

/** From a label to its pin. */
export function labelsIn(macros: ReadonlyMap<string, string | readonly string[]>): Map<string, string> {
  const labels = new Map<string, string>();
  for (const [name, value] of macros) {
    const label = /^(\w+?)_?pin$/i.exec(name)?.[1];
    if (!label) continue;
    const text = String(value);
    const position = Number(/PIN_(\d+)/i.exec(text)?.[1] ?? Math.log2(Number(text)));
    const ports = ['_GPIO_Port', '_Port', '_PORT', '_GPIO_PORT'].map((ending) => macros.get(label + ending));
    const port = /GPIO([A-K])/.exec(String(ports.find(Boolean)))?.[1];
    if (port && Number.isInteger(position)) labels.set(label, `P${port}${position}`);
  }
  return labels;
}

/** A candidate, which counts only if the traffic bears it out. Labels that say LCD come before those that do not. */
export function labelledWirings(labels: ReadonlyMap<string, string>): Partial<Wiring>[] {
  const pins: PinNames = {};
  const saysLcd = ([label]: [string, string]) => Number(/lcd/i.test(label));
  for (const [label, pin] of [...labels].sort((a, b) => saysLcd(a) - saysLcd(b))) {
    const [found, control = '', data = ''] = ROLE.exec(label) ?? [];
    if (found)
      pins[(data ? `d${data}` : control.toLowerCase().replace('_', '').replace(/^e.*/, 'e')) as PinRole] =
        pin;
  }
  const { rs, rw, e, d0, d1, d2, d3, d4, d5, d6, d7 } = pins;
  if (!rs || !e) return [];
  const control = { rs, e, ...(rw && { rw }) };
  // Some drivers count the four lines of a 4-bit bus from 0.
  if (!d7) return d0 && d1 && d2 && d3 ? [{ pins: { ...control, d4: d0, d5: d1, d6: d2, d7: d3 } }] : [];
  const nibble = { pins: { ...control, d4, d5, d6, d7 } };
  return d4 && d5 && d6 ? [...(d0 && d1 && d2 && d3 ? [{ pins }] : []), nibble] : [];
}
