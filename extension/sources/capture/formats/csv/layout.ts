// Works out from the top of a table of levels which column is which.
import { InputError } from '../../../../common/input-error';
import { checkChannelCount } from '../limits';
import { quoted } from '../lines';
import { nanosecondsIn } from '../units';
import { USE_ORIGINAL } from './row';
import { isSigrokComment, readSigrokNotes, type SigrokNotes, sigrokScale } from './sigrok-comments';
import type { TimeScale } from './time-column';

const TIME_HEADING =
  /^(time(stamp)?(\b|_)|samples?( ?(number|#|\[.*))?$|(milli|micro|nano|pico|femto)?seconds$)/i;
const PACKED_HEADING = /^data ?\[([a-z]+)\]$/i;
const RADIXES = new Map(Object.entries({ hex: 16, dec: 10, bin: 2 }));
/** No Saleae analyser has more channels than this. */
export const PACKED_CHANNELS = 16;

/** One of the first lines of the file. */
export interface HeadRow {
  line: number;
  text: string;
  cells: string[];
}

export interface CsvLayout {
  firstDataLine: number;
  comments: string[];
  channels: string[];
  /** There is a column for each channel, or with `radix` one column for all. */
  columns: number[];
  radix?: number;
  /** Columns of words that someone has added. */
  remarks: number[];
  /** How many cells of a row are not empty, remarks aside. */
  filled: number;
  /** With no time column, every row is a sample. */
  time: { column: number; scale: TimeScale } | { rateHz: number };
}

const isLevel = (cell: string) => /^([01]([.,]0+)?|x|true|false)$/i.test(cell);
const numberIn = (cell = '') => Number(cell.replace(',', '.'));
const filledCells = ({ cells }: HeadRow) => cells.filter(Boolean);

const isValue = (cell: string) => /^\W?\d/.test(cell) || isLevel(cell);
const isMostlyLevels = (row: HeadRow) => row.cells.filter(isLevel).length * 2 >= filledCells(row).length;

/** The test is tolerant, so that a faulty first row is reported and not passed over as a title. */
const looksLikeData = (row: HeadRow) =>
  filledCells(row).length > 1 && isValue(filledCells(row)[0]) && isMostlyLevels(row);

/** Gives undefined if no row looks like levels with this delimiter. */
export function findLayout(head: HeadRow[], delimiter: string, path: string): CsvLayout | undefined {
  const rows = head.filter((row) => filledCells(row).length);
  const notes = readSigrokNotes(
    rows.map(({ text }) => text),
    delimiter,
  );
  const parts = divide(rows, notes);
  if (!parts) return undefined;
  const { heading, data, firstDataLine, comments } = parts;
  const fault = (message: string) =>
    new InputError(message, { file: path, line: heading?.line ?? firstDataLine });
  const titles = heading?.cells ?? [];
  checkChannelCount(Math.max(titles.length, data[0].cells.length) - 1, path);
  if (heading && data.every(({ cells }) => cells.findLastIndex(Boolean) >= titles.length))
    throw fault(
      `The rows have more cells than the heading: a decimal comma may have been taken for a separator. ${USE_ORIGINAL}`,
    );

  const { timeColumn, columns, remarks, filled } = sortColumns(titles, data, notes);
  if (!columns.length) return undefined;
  const packing = columns.length === 1 ? PACKED_HEADING.exec(titles[columns[0]] ?? '')?.[1] : undefined;
  const radix = RADIXES.get(packing?.toLowerCase() ?? '');
  if (packing && !radix)
    throw fault(
      `Levels written as ${quoted(titles[columns[0]])} cannot be read. Export a column for each channel.`,
    );
  const time = timeOf(timeColumn, titles, data, notes);
  if (!time)
    throw fault(
      timeColumn === undefined
        ? "The file has neither times nor a sample rate. Export it with times, or add a first line like '; Samplerate: 1 MHz'."
        : "The unit of the times is unknown. Export them in seconds, head the column like 'Time [us]', or for a sigrok file add a first line like '; Samplerate: 1 MHz'.",
    );
  const nameOf = (column: number, index: number) =>
    titles[column] && titles[column] !== 'logic'
      ? titles[column]
      : (notes.names?.[index] ?? `Channel ${index}`);
  const channels = radix
    ? Array.from({ length: PACKED_CHANNELS }, (_, index) => `Channel ${index}`)
    : columns.map(nameOf);
  return { firstDataLine, comments, channels, columns, radix, remarks, filled, time };
}

/** Into comments and titles, the heading, and data. */
function divide(rows: HeadRow[], notes: SigrokNotes) {
  const isPackedHeading = (row?: HeadRow) => row?.cells.some((cell) => PACKED_HEADING.test(cell));
  const firstData = rows.findIndex(
    (row, index) =>
      isPackedHeading(rows[index - 1]) ||
      (looksLikeData(row) && filledCells(row).join() !== notes.names?.join()),
  );
  if (firstData < 0) return undefined;
  const [above, data] = [rows.slice(0, firstData), rows.slice(firstData)];
  const candidates = above.filter((row) => !isSigrokComment(row.text) && filledCells(row).length > 1);
  const heading =
    candidates.findLast(
      ({ cells }) => cells.some((cell) => TIME_HEADING.test(cell)) && !/^\W*#/.test(cells[0]),
    ) ??
    candidates.findLast(
      (row) => filledCells(row).length === filledCells(data[0]).length && !isMostlyLevels(row),
    );
  // A row with numbers in it below the heading is faulty data, which the scan will report.
  const faulty = candidates.find((row) =>
    heading ? row.line > heading.line && row.cells.some(isValue) : isMostlyLevels(row),
  );
  const comments = above.filter((row) => row !== heading).map(({ text }) => text.replace(/^[\s";#]+/, ''));
  return { comments, heading, data, firstDataLine: (faulty ?? data[0]).line };
}

function sortColumns(titles: string[], data: HeadRow[], notes: SigrokNotes) {
  const width = Math.max(titles.length, data[0].cells.length);
  const present = Array.from({ length: width }, (_, column) => column).filter(
    (column) => titles[column] || data[0].cells[column],
  );
  const cellsIn = (column: number) => data.map(({ cells }) => cells[column]).filter(Boolean);
  const titledTime = present.find(
    (column) => TIME_HEADING.test(titles[column] ?? '') && !notes.names?.includes(titles[column]),
  );
  const isRemark = (column: number) =>
    column !== titledTime &&
    titles[column] &&
    !PACKED_HEADING.test(titles[column]) &&
    !cellsIn(column).some(isValue);
  // One row is too few to tell remarks from a row that is cut short.
  const remarks = new Set(data.length > 1 ? present.filter(isRemark) : []);
  const used = present.filter((column) => !remarks.has(column));
  const startsWithTime = notes.names ? used.length > notes.names.length : !cellsIn(used[0]).every(isLevel);
  const timeColumn = titledTime ?? (startsWithTime ? used[0] : undefined);
  // An unnamed column before the time is a row number that a spreadsheet or a script added.
  const columns = used.filter(
    (column) => column !== timeColumn && (column > (timeColumn ?? -1) || titles[column]),
  );
  return { timeColumn, columns, remarks: [...remarks], filled: used.length };
}

function timeOf(
  column: number | undefined,
  titles: string[],
  data: HeadRow[],
  notes: SigrokNotes,
): CsvLayout['time'] | undefined {
  const { rateHz } = notes;
  if (column === undefined) return rateHz ? { rateHz } : undefined;
  const title = titles[column] ?? '';
  const periodNs = rateHz && 1e9 / rateHz;
  const unitNs = nanosecondsIn(/[[(_ ]([^\s[\]()_]+)[\])]?$/.exec(title)?.[1] ?? '');
  const hasFraction = data.some(
    ({ cells }) => numberIn(cells[column]) % 1 || /\.\d{9}/.test(cells[column] ?? ''),
  );
  let scale: TimeScale | undefined;
  if (/^sample/i.test(title)) scale = periodNs ? { unitNs: periodNs, whole: true, periodNs } : undefined;
  else if (unitNs) scale = { unitNs, whole: false, periodNs };
  else if (hasFraction && !rateHz) scale = { unitNs: nanosecondsIn(title) ?? 1e9, whole: false };
  else scale = sigrokScale(notes, nanosecondsIn(title), numberIn(data[0].cells[column]));
  return scale && { column, scale };
}
