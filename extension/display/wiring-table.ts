// A wiring as someone would check it by eye: from each pin of the module's header to what it goes to.
import { hex } from '../common/format';

/** The part of a board's wiring that the table shows. */
interface ShownWiring {
  pins: Partial<Record<string, string>>;
  i2c?: number;
  adapter?: string;
}

/** How to wire each pin that the program does not drive. */
const UNDRIVEN: Partial<Record<string, string>> = {
  VSS: 'ground',
  VDD: 'supply',
  V0: 'contrast pot',
  'R/W': 'ground',
  A: 'backlight +',
  K: 'backlight −',
};

const BUS_LINES = ['sda', 'scl', 'data', 'clock', 'latch'];

export interface WiringRow {
  number: number;
  pin: string;
  to: string;
  isDriven: boolean;
}

export interface WiringTable {
  heading: string;
  /** The list is empty when the adapter is built into the controller. */
  rows: WiringRow[];
  /** The address, the adapter's own lines and the backlight. */
  remarks: string;
}

/** A pin's name in the option `pins`. */
const roleOf = (pin: string) => pin.toLowerCase().replace('db', 'd').replace('/', '').replace('e1', 'e');

export function wiringTable(header: readonly string[], { pins, i2c, adapter }: ShownWiring): WiringTable {
  const wired = new Map(Object.entries(pins));
  const chip = (adapter ?? (i2c === undefined ? '' : 'pcf8574')).toUpperCase();
  const rows = header.map((pin, index) => {
    const name = wired.get(roleOf(pin));
    const to = name === '?' ? 'not known yet' : (name ?? UNDRIVEN[pin] ?? 'not used');
    return { number: index + 1, pin, to, isDriven: name !== undefined };
  });
  const bus = BUS_LINES.filter((line) => wired.has(line)).map(
    (line) => `${line.toUpperCase()} to ${String(wired.get(line))}`,
  );
  const { backlight } = pins;
  const remarks = [
    i2c !== undefined && `The ${chip} is at I2C address ${hex(i2c)}.`,
    bus.length > 0 && `On the board: ${bus.join(', ')}.`,
    backlight &&
      `${backlight.replace('!', '')} ${backlight.startsWith('!') ? 'low' : 'high'} turns the backlight on.`,
  ];
  return {
    heading: `${chip || 'Board'} pin`,
    rows: adapter === 'aip31068' ? [] : rows,
    remarks: remarks.filter(Boolean).join(' '),
  };
}

/** Writes the table as indented text, with a column for each signal. */
export function formatWiringTable({ heading, rows, remarks }: WiringTable): string {
  const signals = rows.filter(({ pin, isDriven }) => isDriven || pin === 'R/W');
  const columns = [
    ['Module pin', heading],
    ...signals.map(({ number, pin, to }) => [`${pin} (${number})`, to]),
  ];
  const line = (side: number) =>
    columns.map((cells) => cells[side].padEnd(Math.max(...cells.map(({ length }) => length)))).join('  ');
  return [...(signals.length > 0 ? [line(0), line(1)] : []), remarks]
    .filter(Boolean)
    .map((text) => `  ${text.trimEnd()}`)
    .join('\n');
}
