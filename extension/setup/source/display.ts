// The display that a program says it has: by the call of `begin` as it runs, by its library's object in RAM,
// or else by its source.
import type { Evidence } from '../../common/evidence';
import type { Wiring } from '../../board/wiring';
import type { Fact } from '../../common/fact';
import type { Cpu } from '../../machine/cpu';
import type { FirmwareImage } from '../../machine/image';
import type { BeginCall } from './begin-calls';
import { DISPLAY_CLASS, libraryObjects } from './library-objects';
import { sourceWirings } from './source-wiring';

interface SizeInCells {
  columns: number;
  rows: number;
}

export interface DeclaredDisplay {
  size?: Fact<SizeInCells>;
  /** Candidates. With `i2c`, the pins are the backpack's ports. Macros may name only some of the pins. */
  wirings: Partial<Wiring>[];
}

const PREFIX = '^_*[A-Z]?(?:LCD|HD44780)_?(?:DISP_|DISPLAY_|NUM_|NB_|N_|MAX_)?';
const COLUMNS_MACRO = new RegExp(`${PREFIX}(?:COLS?|COLUMNS?|WIDTH|LENGTH|CHARS)(?:_COUNT|_NUM)?$`, 'i');
const ROWS_MACRO = new RegExp(`${PREFIX}(?:ROWS?|LINES?|HEIGHT)(?:_COUNT|_NUM)?$`, 'i');

/** `cpu` has run past the program's set-up. */
export function declaredDisplay(
  evidence: Evidence,
  image: FirmwareImage,
  cpu: Cpu | undefined,
  calls: readonly BeginCall[] = [],
): DeclaredDisplay {
  const objects = cpu ? libraryObjects(image, cpu) : [];
  const written = [
    calledSizes(evidence, 'method'),
    calledSizes(evidence, 'constructor'),
    macroSizes(evidence),
  ];
  // One row is also what a library holds until begin() is called, so it counts only if the source says so.
  const begun = objects.filter(({ rows }) => rows === 2 || rows === 4);
  const held = begun.flatMap(({ name, columns = 0, rows = 0 }) =>
    sizeFact(columns, rows, `the object ${name}`),
  );
  // LiquidCrystal's constructor itself calls begin(16, 1).
  const run = calls
    .filter(({ columns, rows }) => columns !== 16 || rows !== 1)
    .flatMap(({ callee, columns, rows }) => sizeFact(columns, rows, `${callee}(${columns}, ${rows})`));
  const found = (run.length === 1 ? run : held).map(
    (fact) => written.flat().find((other) => isSameSize(fact, other)) ?? fact,
  );
  const fits = ({ value }: Fact<SizeInCells>) =>
    !begun.length || begun.some(({ rows }) => rows === value.rows);
  const sizes = [found, ...written.map((facts) => facts.filter(fits))].find((facts) => facts.length) ?? [];
  const wirings = objects.flatMap(({ wiring }) => wiring ?? []);
  return {
    size: sizes.every((fact) => isSameSize(fact, sizes[0])) ? sizes.at(0) : undefined,
    wirings: wirings.length ? wirings : sourceWirings(evidence),
  };
}

const isSameSize = (a: Fact<SizeInCells>, b: Fact<SizeInCells>) =>
  a.value.columns === b.value.columns && a.value.rows === b.value.rows;

/** Nothing for numbers that no module has. */
const sizeFact = (columns: number, rows: number, because: string): Fact<SizeInCells>[] =>
  Number.isInteger(columns) && columns >= 8 && columns <= 40 && [1, 2, 4].includes(rows)
    ? [{ value: { columns, rows }, from: 'program', because }]
    : [];

function calledSizes({ calls }: Evidence, kind: 'method' | 'constructor'): Fact<SizeInCells>[] {
  const displays = new Set(
    calls.filter(({ callee }) => DISPLAY_CLASS.test(callee)).map(({ object }) => object),
  );
  return calls.flatMap(({ callee, object, args }) => {
    const isDisplay = object
      ? displays.has(object) || DISPLAY_CLASS.test(object)
      : DISPLAY_CLASS.test(callee);
    const starts = /(?:begin|init)$/i.test(callee);
    if (!isDisplay || (kind === 'method' ? !starts : !object || !DISPLAY_CLASS.test(callee))) return [];
    // An address may come first, and a font last. Longer lists are pins.
    const first = args.length > 2 && (kind === 'constructor' || Number(args[1]) >= 8) ? 1 : 0;
    if (args.length > 4 || (kind === 'constructor' && !/i2c|pcf|rgb/i.test(callee))) return [];
    const [columns, rows] = args.slice(first).map(Number);
    // In a C driver's lcd_init(8, …), that is the width of the bus far more often than of the glass.
    if (!object && columns === 8) return [];
    const because =
      kind === 'method'
        ? `${callee}(${args.join(', ')})`
        : `${object ?? ''}(${first ? '…, ' : ''}${columns}, ${rows})`;
    return sizeFact(columns, rows, because);
  });
}

function macroSizes({ constants }: Evidence): Fact<SizeInCells>[] {
  const named = (pattern: RegExp) => [...constants].filter(([name]) => pattern.test(name));
  const rowMacros = named(ROWS_MACRO);
  return named(COLUMNS_MACRO).flatMap(([columnsName, columns]) =>
    rowMacros.flatMap(([rowsName, rows]) =>
      sizeFact(Number(columns), Number(rows), `${columnsName} and ${rowsName}`),
    ),
  );
}
