// Works out the labels of a keypad from what each key did, and lays the keys out as they are printed.
import { USUAL_KEYS } from '../../board/parts/keypad';
import type { Evidence } from '../../common/evidence';
import type { Scan } from './matrix-scan';

/** A label for each key that has one. Keys are numbered by scanned line, and then by sensed line. */
export type Labels = readonly (string | undefined)[];

/** The new byte that a press left at each place, such as a cell of the glass or a function's result. */
export type KeyOutcome = ReadonlyMap<string, number>;
/** The name of a place begins with its kind. */
export type PlaceKind = 'glass' | 'serial' | 'result' | 'memory';

const CALCULATOR_KEYS = ['789', '456', '123'];
const isKind = (place: string, ...kinds: PlaceKind[]) => kinds.some((kind) => place.startsWith(kind));
const known = (labels: Labels) => labels.filter((label) => label !== undefined);
const agree = (a: Labels, b: Labels) => a.every((label, key) => !label || !b[key] || label === b[key]);
/** A part's text has no way to write a blank, a comma or a quotation mark as a label. */
const isWritable = (label: string) => /^[^\s,"]+$/.test(label);
const isPrintable = (code: number) => code > 0x20 && code < 0x7f;

/** The values in the order of the sensed lines, which is the other way to number the keys. */
const transposed = <Value>(values: readonly Value[], width: number) =>
  values.map((_, index) => {
    const height = values.length / width;
    return values[(index % height) * width + Math.floor(index / height)];
  });

/** The labels that one place gives, unless they look like chance. */
function labelsAt(place: string, outcomes: readonly KeyOutcome[], width: number): Labels | undefined {
  const values = outcomes.map((outcome) => outcome.get(place) ?? NaN);
  // A key's number in the scan is no label.
  const counts = (list: number[]) =>
    list.slice(2).every((value, index) => Math.abs(value - list[index + 1]) === 1);
  if (isKind(place, 'result', 'memory') && [values, transposed(values, width)].some(counts)) return undefined;
  const texts = values.map((value) => {
    if (isPrintable(value)) return String.fromCharCode(value);
    return value <= 9 && isKind(place, 'result') ? String(value) : '';
  });
  const labels = texts.map((text) =>
    isWritable(text) && texts.indexOf(text) === texts.lastIndexOf(text) ? text : undefined,
  );
  const digits = known(labels).filter((label) => /\d/.test(label));
  const isWhole = known(labels).length === labels.length && !isKind(place, 'memory');
  return isWhole || 2 * digits.length >= Math.min(labels.length, 16) ? labels : undefined;
}

/** What the user sees comes first. Results and memory add the keys that show nothing, where they agree with it. */
export function labelsFrom(outcomes: readonly KeyOutcome[], { sensed }: Scan): Labels {
  const places = [...new Set(outcomes.flatMap((outcome) => [...outcome.keys()]))];
  const readings = (...kinds: PlaceKind[]) =>
    places
      .filter((place) => isKind(place, ...kinds))
      .map((place) => labelsAt(place, outcomes, sensed.length))
      .filter((labels) => labels !== undefined)
      .sort((a, b) => known(b).length - known(a).length);
  return [...readings('glass', 'serial'), ...readings('result', 'memory')].reduce<Labels>(
    (labels, more) =>
      agree(labels, more)
        ? labels.map((label, key) => label ?? (labels.includes(more[key]) ? undefined : more[key]))
        : labels,
    outcomes.map(() => undefined),
  );
}

/** Buttons that are read beside a multiplexed display differ from each other, whichever digit is lit. */
export function areButtons(outcomes: readonly KeyOutcome[], { sensed }: Scan): boolean {
  const shown = outcomes.map((outcome) => [...outcome].filter(([place]) => isKind(place, 'glass')).join());
  return new Set(shown).size > 1 && shown.every((text, key) => text === shown[key % sensed.length]);
}

/** A keymap holds characters, their codes, or small numbers that stand for themselves. */
export function labelsOfKeymap(keymap: readonly string[]): string[] | undefined {
  const areCodes = keymap.every((value) => isPrintable(Number(value)));
  const labels = keymap.map((value) =>
    areCodes ? String.fromCharCode(Number(value)) : value.replace(/^['"](.+)['"]$/, '$1'),
  );
  return labels.every(isWritable) ? labels : undefined;
}

/** A keypad has at least as many rows as columns, and most scans by hand drive the rows. */
const scansRows = ({ scanned, sensed }: Scan) => scanned.length >= sensed.length;

/** Completes the labels from a table of the source that has a character for each key, and agrees with them. */
export function withKeymap(labels: Labels, scan: Scan, { constants }: Evidence): Labels {
  if (!labels.includes(undefined)) return labels;
  for (const values of constants.values()) {
    if (typeof values === 'string' || values.length !== labels.length) continue;
    const keymap = labelsOfKeymap(values);
    const hasCharacters = values.some((value) => /^['"].['"]$|^49$/.test(value));
    if (!keymap || !hasCharacters || keymap.join() === values.join()) continue;
    const ways = [keymap, transposed(keymap, scan.scanned.length)];
    const fitting = (scansRows(scan) ? ways : ways.reverse()).find((way) => agree(labels, way));
    if (fitting) return fitting;
  }
  return labels;
}

/** Turns the keypad so that its digits lie as on a telephone or a calculator. Other keys get the usual labels. */
export function layOut(labels: Labels, scan: Scan): { sides: (readonly number[])[]; keys: string[] } {
  const { scanned, sensed } = scan;
  const labelAt = (a: number, b: number) => {
    const [out, input] = scanned.includes(a) ? [a, b] : [b, a];
    return labels[scanned.indexOf(out) * sensed.length + sensed.indexOf(input)];
  };
  const upright = scansRows(scan) ? [scanned, sensed] : [sensed, scanned];
  const bothWays = (lines: readonly number[]) => [lines, [...lines].reverse()];
  const ways = [upright, [...upright].reverse()].flatMap(([rows, columns]) =>
    bothWays(rows).flatMap((down) => bothWays(columns).map((across) => [down, across])),
  );
  const matches = ([rows, columns]: (readonly number[])[], layout: string[]) =>
    rows.flatMap((row, y) =>
      columns.filter((column, x) => (labelAt(row, column) ?? '') === layout.at(y)?.[x]),
    ).length;
  const fit = (way: (readonly number[])[]) =>
    Math.max(matches(way, USUAL_KEYS), matches(way, CALCULATOR_KEYS) - 1);
  const sides = ways.reduce((best, way) => (fit(way) > fit(best) ? way : best));
  const [rows, columns] = sides;
  const isUsualSize = rows.length <= USUAL_KEYS.length && columns.length <= USUAL_KEYS[0].length;
  const keys = rows.flatMap((row, y) =>
    columns.map((column, x) => {
      const usual = isUsualSize ? USUAL_KEYS[y][x] : String(y * columns.length + x + 1);
      return labelAt(row, column) ?? (labels.includes(usual) ? `R${y + 1}C${x + 1}` : usual);
    }),
  );
  return { sides, keys };
}
