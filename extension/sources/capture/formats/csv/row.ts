// One row of a table, split into cells without making a string of each.
import { InputError } from '../../../../common/input-error';
import type { ByteSource, ProgressCallback } from '../../capture';
import { cutAtLine, eachLine, type Line, textOf } from '../lines';

const [TAB, SPACE, QUOTE, PLUS, COMMA, MINUS, POINT, ZERO, LETTER_E] = Array.from('\t "+,-.0e', (character) =>
  character.charCodeAt(0),
);
const LOWER_CASE = 0x20;
const SPREADSHEET_ROWS = 1_048_576;

export const USE_ORIGINAL = 'Use the file as the analyser exported it, not one saved by a spreadsheet.';

export class CsvRow {
  /** Cells, and those of them that are not empty. */
  count = 0;
  filled = 0;
  line = 0;
  ended = true;
  /** How the cell last read by `number` was written. */
  readonly notation = { digits: 0, decimals: 0, exponent: undefined as number | undefined };
  private bytes: Uint8Array = new Uint8Array();
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly delimiter: number;

  constructor(
    delimiter: string,
    private readonly path: string,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  split({ bytes, start, end, number, ended }: Line): this {
    const { delimiter, starts, ends } = this;
    let count = 0;
    let filled = 0;
    for (let at = start; at <= end; at++) {
      while (at < end && this.isPadding(bytes[at])) at++;
      let first = at;
      const closing = at < end && bytes[at] === QUOTE ? closingQuote(bytes, at + 1, end) : -1;
      if (closing >= 0) at = closing;
      while (at < end && bytes[at] !== delimiter) at++;
      let last = at;
      while (last > first && this.isPadding(bytes[last - 1])) last--;
      if (closing === last - 1 && closing >= 0) {
        for (first++, last--; first < last && bytes[first] === SPACE;) first++;
        while (last > first && bytes[last - 1] === SPACE) last--;
      }
      starts[count] = first;
      ends[count++] = last;
      if (last > first) filled++;
    }
    this.bytes = bytes;
    this.count = count;
    this.filled = filled;
    this.line = number;
    this.ended = ended;
    return this;
  }

  text(column: number): string {
    if (column < 0 || column >= this.count) return '';
    return textOf(this.bytes, this.starts[column], this.ends[column]).replaceAll('""', '"').trim();
  }

  isFilled(column: number): boolean {
    return column < this.count && this.ends[column] > this.starts[column];
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, column) => this.text(column));
  }

  /** The value of a cell that is a single digit. Any other cell gives a number outside 0 to 9. */
  digit(column: number): number {
    const start = this.starts[column];
    return column < this.count && this.ends[column] === start + 1 ? this.bytes[start] - ZERO : -1;
  }

  /** Reads a number with a decimal point or comma, and perhaps an exponent. Anything else gives NaN. */
  number(column: number): number {
    if (column >= this.count) return NaN;
    const { bytes, notation } = this;
    const end = this.ends[column];
    let at = this.starts[column];
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    let mantissa = 0;
    let digits = 0;
    let pointAfter = -1;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte >= ZERO && byte <= ZERO + 9) {
        mantissa = mantissa * 10 + (byte - ZERO);
        digits++;
      } else if ((byte === POINT || byte === COMMA) && pointAfter < 0) pointAfter = digits;
      else break;
    }
    notation.digits = digits;
    notation.decimals = pointAfter < 0 ? 0 : digits - pointAfter;
    notation.exponent = at < end ? exponentOf(bytes, at, end) : undefined;
    return digits ? (sign * mantissa) / powerOfTen(notation.decimals - (notation.exponent ?? 0)) : NaN;
  }

  fault(message: string): InputError {
    return new InputError(message, { file: this.path, line: this.line });
  }

  private isPadding(byte: number): boolean {
    return byte === SPACE || (byte === TAB && this.delimiter !== TAB);
  }
}

const POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const powerOfTen = (power: number) => (power >= 0 && power < POWERS.length ? POWERS[power] : 10 ** power);

function exponentOf(bytes: Uint8Array, start: number, end: number): number {
  if ((bytes[start] | LOWER_CASE) !== LETTER_E) return NaN;
  const text = textOf(bytes, start + 1, end);
  return /^[-+]?\d{1,3}$/.test(text) ? Number(text) : NaN;
}

function closingQuote(bytes: Uint8Array, from: number, end: number): number {
  for (let at = from; at < end; at++) {
    if (bytes[at] !== QUOTE) continue;
    if (at + 1 === end || bytes[at + 1] !== QUOTE) return at;
    at++;
  }
  return -1;
}

export interface CsvTable {
  file: ByteSource;
  path: string;
  delimiter: string;
  firstDataLine: number;
}

/**
 * Gives each row that is not blank to `onRow`, until it returns false. A fault in a last row with no line ending
 * means that the file is cut, and the result is then a sentence that says so.
 */
export async function eachRow(
  table: CsvTable,
  onRow: (row: CsvRow) => boolean,
  progress: ProgressCallback,
): Promise<string | undefined> {
  const row = new CsvRow(table.delimiter, table.path);
  try {
    await eachLine(
      table.file,
      table.path,
      (line) => line.number < table.firstDataLine || !row.split(line).filled || onRow(row),
      progress,
    );
  } catch (error) {
    if (row.ended || !(error instanceof InputError) || error.place?.line !== row.line) throw error;
    return cutAtLine(row.line);
  }
  return row.line === SPREADSHEET_ROWS
    ? `The file ends at line ${SPREADSHEET_ROWS}, where a spreadsheet cuts off a longer one.`
    : undefined;
}
