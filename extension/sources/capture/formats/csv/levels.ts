// Digital CSV: a row of levels for each sample, or for each change.
import type { LogicCapture } from '../../capture';
import { quoted } from '../lines';
import { type CsvLayout, PACKED_CHANNELS } from './layout';
import { eachRow, type CsvRow, type CsvTable, USE_ORIGINAL } from './row';
import { TimeColumn } from './time-column';

export function levelCapture(table: CsvTable, layout: CsvLayout): LogicCapture {
  const { channels, comments, time } = layout;
  return {
    kind: 'logic',
    channels,
    comments,
    async scan(selection, onChange, progress) {
      const reader = new LevelReader(layout);
      const clock = 'column' in time ? new TimeColumn(time.column, time.scale) : sampleClock(time.rateHz);
      let shown: number | undefined;
      const cut = await eachRow(
        table,
        (row) => {
          const changed = reader.read(row);
          const timeNs = clock.read(row, changed);
          if (!changed) return true;
          let levels = 0;
          for (let n = 0; n < selection.length; n++) levels |= reader.levels[selection[n]] << n;
          return levels === shown || onChange(timeNs, (shown = levels) >>> 0);
        },
        progress,
      );
      return { endNs: clock.timeNs, resolutionNs: clock.resolutionNs(), cut };
    },
  };
}

function sampleClock(rateHz: number): Pick<TimeColumn, 'timeNs' | 'read' | 'resolutionNs'> {
  let samples = 0;
  return {
    timeNs: 0,
    read() {
      return (this.timeNs = (samples++ * 1e9) / rateHz);
    },
    resolutionNs: () => 1e9 / rateHz,
  };
}

/** Reads every channel, selected or not, so that each scan finds the same faults and the same grid. */
class LevelReader {
  readonly levels: Uint8Array;
  private first = true;
  private changed = false;
  private longestNumber = 0;

  constructor(private readonly layout: CsvLayout) {
    this.levels = new Uint8Array(layout.channels.length);
  }

  /** Whether any level has changed. */
  read(row: CsvRow): boolean {
    const { columns, radix, filled, remarks } = this.layout;
    let values = row.filled;
    for (const column of remarks) if (row.isFilled(column)) values--;
    if (values !== filled)
      throw row.fault(
        `This row has ${values} ${values === 1 ? 'value' : 'values'} where ${filled} are expected. Correct or remove it, or export the capture again.`,
      );
    this.changed = this.first;
    this.first = false;
    if (radix) this.readPacked(row, columns[0], radix);
    else
      for (let channel = 0; channel < columns.length; channel++) {
        const digit = row.digit(columns[channel]);
        this.set(channel, digit === 0 || digit === 1 ? digit : this.spelledLevel(row, channel));
      }
    return this.changed;
  }

  private set(channel: number, level: number): void {
    if (this.levels[channel] === level) return;
    this.levels[channel] = level;
    this.changed = true;
  }

  private spelledLevel(row: CsvRow, channel: number): number {
    const column = this.layout.columns[channel];
    const number = row.number(column);
    if (number === 0 || number === 1) return number;
    const text = row.text(column);
    // X is Saleae's "no data", which is no edge.
    if (/^x$/i.test(text)) return this.levels[channel];
    if (/^(true|false)$/i.test(text)) return Number(text.length === 4);
    throw row.fault(
      `${quoted(text)} under ${quoted(this.layout.channels[channel])} is not 0 or 1. Export only the digital channels, with a column for each.`,
    );
  }

  private readPacked(row: CsvRow, column: number, radix: number): void {
    const text = row.text(column).replace(radix === 2 ? /^0b| /g : /^0x/, '');
    const value = Number((radix === 16 ? '0x' : radix === 2 ? '0b' : '') + text);
    if (!/^[\da-f]+$/i.test(text) || !(value < 2 ** PACKED_CHANNELS))
      throw row.fault(
        `${quoted(text)} is not the levels of ${PACKED_CHANNELS} channels in base ${radix}. ${USE_ORIGINAL}`,
      );
    if (!row.ended && text.length < this.longestNumber)
      throw row.fault('The last number may have lost digits.');
    this.longestNumber = Math.max(this.longestNumber, text.length);
    for (let channel = 0; channel < PACKED_CHANNELS; channel++) this.set(channel, (value >> channel) & 1);
  }
}
