// The size that a Python program gives to its display's driver.
import type { Evidence } from '../../common/evidence';
import type { Fact } from '../../common/fact';
import { isBackpackAddress } from './library-objects';

type DeclaredSize = Fact<{ columns: number; rows: number }>;

/** The name is that of a parameter or a keyword, or is empty. The value is NaN unless it is a number. */
export interface PythonArgument {
  name: string;
  value: number;
}

const COLUMNS = [8, 16, 20, 24, 40];
const ROWS = [1, 2, 4];
/** A call with more numbers than this is given pins. */
const MOST_NUMBERS = 4;
const DRIVER = /lcd|liquid|display|44780/i;

/** Drivers differ in whether columns or rows come first, but no module's size can be read both ways. */
function sizeAmong(args: PythonArgument[], pair: number[], because: string): DeclaredSize | undefined {
  const named = (pattern: RegExp) =>
    args.find(({ name, value }) => pattern.test(name) && !Number.isNaN(value))?.value ?? NaN;
  const size = [[named(/col|width/i), named(/row|line|height/i)], pair, pair.toReversed()].find(
    ([columns, rows]) => COLUMNS.includes(columns) && ROWS.includes(rows),
  );
  return size && { value: { columns: size[0], rows: size[1] }, from: 'program', because };
}

const numbersIn = (args: PythonArgument[]) => args.map(({ value }) => value).filter((n) => !Number.isNaN(n));

/** Whatever their names, the only two numbers beside a bus and a backpack's address are a size. */
export function sizeInParameters(args: PythonArgument[]): DeclaredSize | undefined {
  const [address, ...others] = numbersIn(args);
  const hasBus = args.some(({ value }) => Number.isNaN(value));
  const isPair = hasBus && isBackpackAddress(address) && others.length === 2;
  return sizeAmong(args, isPair ? others : [], "the driver's arguments");
}

/** The size that the source passes to anything with a display's name. */
export function sizeInSource({ calls }: Evidence): DeclaredSize | undefined {
  for (const { callee, args: written } of calls.filter((call) => DRIVER.test(call.callee))) {
    const args = written.map((text) => {
      const [value, name = ''] = text.split('=').reverse();
      return { name, value: Number(value || NaN) };
    });
    const numbers = numbersIn(args.filter(({ name }) => !name));
    const size = sizeAmong(
      args,
      numbers.length > MOST_NUMBERS ? [] : numbers.slice(-2),
      `the call of ${callee}`,
    );
    if (size) return size;
  }
  return undefined;
}
