// Works out from the top of a table of levels which column is which.
import { InputError } from '../../../display/input-error';
import { checkChannelCount } from '../limits';
import { quoted } from '../lines';
import { nanosecondsIn } from '../units';
import { USE_ORIGINAL } from './row';
import { isSigrokComment, readSigrokNotes, type SigrokNotes, sigrokScale } from './sigrok-comments';
import type { TimeScale } from './time-column';

const TIME_HEADING =
  /^(time(stamp)?(\b|_)|samples?( ?(number|#|\[.*))?$|(milli|micro|nano|pico|femto)?seconds$)/i;
const PACKED_HEADING = /^data ?\[(\w+)\]$/i;
const RADIXES = new Map(Object.entries({ hex: 16, dec: 10, bin: 2 }));
/** The most that a Saleae analyser has. */
export const PACKED_CHANNELS = 16;

/** One of the first lines of the file. */
export interface HeadRow {
  line: number;
  text: string;
  cells: string[];
}

export interface Layout {
  firstDataLine: number;
  comments: string[];
  channels: string[];
  /** One for each channel, or with `radix` one for all. */
  columns: number[];
  radix?: number;
  /** How many cells of a row are not empty. */
  filled: number;
  /** With no time column, every row is a sample. */
  time: { column: number; scale: TimeScale } | { rateHz: number };
}

const isLevel = (cell: string) => /^([01]([.,]0+)?|x|true|false)$/i.test(cell);
const numberIn = (cell = '') => Number(cell.replace(',', '.'));
const filledCells = ({ cells }: HeadRow) => cells.filter(Boolean);

/** Tolerant, so that a first row with a fault is reported and not passed over as a title. */
function looksLikeData(row: HeadRow): boolean {
  const cells = filledCells(row);
  return (
    cells.length > 1 &&
    (/^\W?\d/.test(cells[0]) || isLevel(cells[0])) &&
    cells.filter(isLevel).length * 2 >= cells.length
  );
}

/** Undefined when no row looks like levels with this delimiter. */
export function findLayout(head: HeadRow[], delimiter: string, path: string): Layout | undefined {
  const rows = head.filter((row) => filledCells(row).length);
  const notes = readSigrokNotes(
    rows.map(({ text }) => text),
    delimiter,
  );
  const isPackedHeading = (row?: HeadRow) => row?.cells.some((cell) => PACKED_HEADING.test(cell));
  const firstData = rows.findIndex(
    (row, index) =>
      isPackedHeading(rows[index - 1]) ||
      (looksLikeData(row) && filledCells(row).join() !== notes.names?.join()),
  );
  if (firstData < 0) return undefined;
  const data = rows.slice(firstData);
  const above = rows.slice(0, firstData);
  const candidates = above.filter((row) => !isSigrokComment(row.text) && filledCells(row).length > 1);
  const heading =
    candidates.findLast(
      ({ cells }) => cells.some((cell) => TIME_HEADING.test(cell)) && !/^\W*#/.test(cells[0]),
    ) ?? candidates.findLast((row) => filledCells(row).length === filledCells(data[0]).length);
  const stray = heading && above.find((row) => row.line > heading.line && /^\W?\d/.test(filledCells(row)[0]));
  // Rows between the heading and the first good one are faulty data, which the scan will report.
  const firstDataLine = (stray ?? data[0]).line;
  const fault = (message: string) =>
    new InputError(message, { file: path, line: heading?.line ?? firstDataLine });

  const titles = heading?.cells ?? [];
  const width = Math.max(titles.length, data[0].cells.length);
  checkChannelCount(width - 1, path);
  const used = Array.from({ length: width }, (_, column) => column).filter(
    (column) => titles[column] || data[0].cells[column],
  );
  const holdsLevels = (column: number) => data.every(({ cells }) => !cells[column] || isLevel(cells[column]));
  const timeColumn =
    used.length === notes.names?.length
      ? undefined
      : (used.find((column) => TIME_HEADING.test(titles[column] ?? '')) ??
        (notes.names || !holdsLevels(used[0]) ? used[0] : undefined));
  // An unnamed column before the time is a row number that a spreadsheet or a script added.
  const columns = used.filter(
    (column) => column !== timeColumn && (column > (timeColumn ?? -1) || titles[column]),
  );
  if (!columns.length) return undefined;
  if (
    heading &&
    data.every(({ cells }) => cells.filter(Boolean).length > filledCells(heading).length) &&
    !titles[used[used.length - 1]] &&
    titles.length < width
  )
    throw fault(
      `The rows have more cells than the heading: a decimal comma may have been taken for a separator. ${USE_ORIGINAL}`,
    );

  const packing = PACKED_HEADING.exec(titles[columns[0]] ?? '')?.[1].toLowerCase();
  const radix =
    columns.length === 1 && packing && !/^\d+$/.test(packing) ? (RADIXES.get(packing) ?? 0) : undefined;
  if (radix === 0)
    throw fault(
      `Levels written as ${quoted(titles[columns[0]])} cannot be read. Export a column for each channel.`,
    );
  const nameOf = (column: number, index: number) =>
    titles[column] && titles[column] !== 'logic'
      ? titles[column]
      : (notes.names?.[index] ?? `Channel ${index}`);
  const time = timeOf(timeColumn, titles, data, notes);
  if (!time)
    throw fault(
      timeColumn === undefined
        ? "The file has neither times nor a sample rate. Export it with times, or add a first line like '; Samplerate: 1 MHz'."
        : "The unit of the times is unknown. Export them in seconds, head the column like 'Time [us]', or for a sigrok file add a first line like '; Samplerate: 1 MHz'.",
    );
  return {
    firstDataLine,
    comments: above.filter((row) => row !== heading).map(({ text }) => text.replace(/^[\s";#]+/, '')),
    channels: radix
      ? Array.from({ length: PACKED_CHANNELS }, (_, index) => `Channel ${index}`)
      : columns.map(nameOf),
    columns,
    radix,
    filled: used.length,
    time,
  };
}

function timeOf(
  column: number | undefined,
  titles: string[],
  data: HeadRow[],
  notes: SigrokNotes,
): Layout['time'] | undefined {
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
