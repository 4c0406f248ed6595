// Reads the times of a table, and notices what a spreadsheet may have done to them.
import { quoted } from '../lines';
import { toPicosecond } from '../units';
import { type CsvRow, USE_ORIGINAL } from './row';
import { TimeGrid } from './time-grid';

/** About 104 days. Beyond it a number no longer holds every nanosecond. */
const MAX_TIME_NS = Number.MAX_SAFE_INTEGER;
/** No display is driven so slowly that every one of this many edges falls on a whole second. */
const WHOLE_SECONDS_TO_DOUBT = 8;

export interface TimeScale {
  unitNs: number;
  /** Whether the writer uses whole numbers only. */
  whole: boolean;
  /** The sample period, where it is known. */
  periodNs?: number;
  /** Converts times that are not simply a count of units. */
  toNs?: (written: number) => number;
}

export class TimeColumn {
  /** The time of the row last read. */
  timeNs = 0;
  private readonly grid = new TimeGrid();
  private shiftNs: number | undefined;
  private edgeNs = -1;
  private wholeSeconds = 0;
  /** The most digits of any time written with an exponent. Such times are rounded to digits, not to places. */
  private mostDigits = 0;
  private highestPlace = -Infinity;

  constructor(
    private readonly column: number,
    private readonly scale: TimeScale,
  ) {}

  /** `isEdge` says that the row is an event of its own, which cannot share its time with the one before. */
  read(row: CsvRow, isEdge: boolean): number {
    const { unitNs, toNs } = this.scale;
    const written = this.parse(row);
    const unshiftedNs = toNs ? toNs(written) : toPicosecond(written * unitNs);

    this.shiftNs ??= Math.max(0, -unshiftedNs);
    const timeNs = this.shiftNs ? toPicosecond(unshiftedNs + this.shiftNs) : unshiftedNs;
    if (timeNs < this.timeNs)
      throw row.fault(
        `The time ${this.shown(row)} is earlier than the one above it: the rows were sorted, or the times changed. ${USE_ORIGINAL}`,
      );
    if (isEdge) this.addEdge(row, timeNs);
    return (this.timeNs = timeNs);
  }

  resolutionNs(): number {
    const { periodNs, unitNs } = this.scale;
    const roundingNs = toPicosecond(10 ** (this.highestPlace - this.mostDigits) * unitNs);
    return Math.max(periodNs ?? this.grid.periodNs(), roundingNs);
  }

  private parse(row: CsvRow): number {
    const written = row.number(this.column);
    if (!(Math.abs(written * this.scale.unitNs) <= MAX_TIME_NS))
      throw row.fault(
        /\d:\d/.test(row.text(this.column))
          ? `${this.shown(row)} is a time of day. Export the capture with times in seconds from its start.`
          : `${this.shown(row)} is not a time: it must be a plain number, with no thousands separators. ${USE_ORIGINAL}`,
      );
    const { decimals, exponent } = row.notation;
    if (
      this.scale.whole &&
      exponent === undefined &&
      (!Number.isInteger(written) || (decimals === 3 && written > 0))
    )
      throw row.fault(
        `The time ${this.shown(row)} should be a whole number, with no thousands separators. ${USE_ORIGINAL}`,
      );
    return written;
  }

  private addEdge(row: CsvRow, timeNs: number): void {
    if (timeNs === this.edgeNs)
      throw row.fault(
        `The time ${this.shown(row)} is the same as that of the change above it: the times have been rounded. ${USE_ORIGINAL}`,
      );
    this.wholeSeconds += timeNs % 1e9 === 0 ? 1 : -Infinity;
    if (this.wholeSeconds === WHOLE_SECONDS_TO_DOUBT)
      throw row.fault(
        `Every time down to here is a whole number of seconds: the decimal points have been lost. ${USE_ORIGINAL}`,
      );
    this.edgeNs = timeNs;
    if (this.scale.periodNs === undefined) this.grid.add(timeNs);
    const { digits, decimals, exponent } = row.notation;
    // Zero is written with the exponent 0, which says nothing of its precision.
    if (exponent === undefined || row.number(this.column) === 0) return;
    this.mostDigits = Math.max(this.mostDigits, digits);
    this.highestPlace = Math.max(this.highestPlace, exponent + digits - decimals);
  }

  private shown(row: CsvRow): string {
    return quoted(row.text(this.column));
  }
}
