// The three tables in which Saleae's software exports a decoded I2C bus.
import { InputError } from '../../../../common/input-error';
import type { I2cByte, I2cCapture, ProgressCallback } from '../../capture';
import { quoted } from '../lines';
import { toPicosecond } from '../units';
import { eachRow, type CsvRow, type CsvTable, USE_ORIGINAL } from './row';
import { isAsciiAddress, parseByte } from './saleae-numbers';
import { TimeColumn } from './time-column';

/** A message's next byte takes this much longer to come, at least, when an address comes between. */
const ADDRESS_GAP = 1.5;

/** A data byte, its message, and how long after its row's time it is acknowledged, where the table says. */
type DataRow = Omit<I2cByte, 'timeNs'> & { lastsNs?: number; target: AddressRow };
type RowReader = (row: CsvRow) => DataRow | undefined;

/** The content of an address row, which applies to the data rows below it. */
interface AddressRow {
  address: number;
  read: boolean;
  ascii: boolean;
}

export interface I2cShape {
  timeColumn: number;
  /** Logic 1 could show an address with its read bit. */
  mayShowEightBits: boolean;
  /** With no rows for addresses, only the times show where a message begins. */
  onlyData?: boolean;
  newReader(): RowReader;
}

/** Undefined when the cells are not the heading of one of these tables. */
export function i2cShapeOf(cells: string[], path: string, line: number): I2cShape | undefined {
  const titles = cells.map((cell) => cell.toLowerCase().replaceAll(' ', ''));
  const has = (title: string) => titles.includes(title);
  const columns = (...wanted: string[]) => {
    const missing = wanted.find((title) => !has(title));
    if (missing)
      throw new InputError(
        `This table of decoded data has no column '${missing}'. Export that of the I2C analyser, or the raw digital channels.`,
        { file: path, line },
      );
    return wanted.map((title) => titles.indexOf(title));
  };
  if (has('start_time') && has('type')) {
    const [timeColumn, ...rest] = columns(
      'start_time',
      'name',
      'type',
      'duration',
      'ack',
      'address',
      'read',
      'data',
    );
    return { timeColumn, mayShowEightBits: false, newReader: () => frameReader(rest) };
  }
  if (has('packetid')) {
    const [timeColumn, ...rest] = columns('time[s]', 'address', 'data', 'read/write', 'ack/nak');
    return { timeColumn, mayShowEightBits: true, onlyData: true, newReader: () => byteReader(rest) };
  }
  if (!has('decodedprotocolresult')) return undefined;
  const [timeColumn, ...rest] = columns('time[s]', 'analyzername', 'decodedprotocolresult');
  return { timeColumn, mayShowEightBits: true, newReader: () => proseReader(rest) };
}

export function i2cCapture(table: CsvTable, shape: I2cShape): I2cCapture {
  let addressShift = shape.mayShowEightBits ? undefined : 0;
  return {
    kind: 'i2c',
    async scan(onByte, progress) {
      const surveyShare = addressShift === undefined ? 0.5 : 0;
      const shift = (addressShift ??= await findAddressShift(table, shape, (done) =>
        progress(done * surveyShare),
      ));
      const readRow = shape.newReader();
      const times = new TimeColumn(shape.timeColumn, { unitNs: 1e9, whole: false });
      let lastNs = 0;
      let byteNs = Infinity;
      let before: AddressRow | undefined;
      const cut = await eachRow(
        table,
        (row) => {
          const transfer = readRow(row);
          // Rows of other analysers need not be in order with these.
          if (!transfer) return true;
          const { address, read, value, target, lastsNs = 0 } = transfer;
          const beforeNs = lastNs;
          lastNs = Math.max(lastNs, toPicosecond(times.read(row, true) + lastsNs));
          if (before) byteNs = Math.min(byteNs, lastNs - beforeNs);
          const first = shape.onlyData
            ? before?.address !== address || before.read !== read || lastNs - beforeNs > ADDRESS_GAP * byteNs
            : target !== before;
          before = target;
          return onByte({ timeNs: lastNs, address: address >> shift, read, value }, first);
        },
        (done) => progress(surveyShare + done * (1 - surveyShare)),
      );
      return { endNs: lastNs, resolutionNs: times.resolutionNs(), cut };
    },
  };
}

const isBackpack = (address: number) => address >> 3 === 0x20 >> 3 || address >> 3 === 0x38 >> 3;

/** 0x4E is a backpack in eight bits or another device in seven, so the whole file has to decide. */
async function findAddressShift(
  table: CsvTable,
  shape: I2cShape,
  progress: ProgressCallback,
): Promise<number> {
  const readRow = shape.newReader();
  const addresses = new Set<number>();
  const written = new Set<number>();
  await eachRow(
    table,
    (row) => {
      const transfer = readRow(row);
      if (transfer) addresses.add(transfer.address);
      if (transfer?.read === false) written.add(transfer.address);
      return true;
    },
    progress,
  );
  const all = [...addresses];
  if (all.some((address) => address > 0x7f)) return 1;
  if (all.some(isBackpack) || [...written].some((address) => address & 1)) return 0;
  return Number(all.some((address) => isBackpack(address >> 1)));
}

function choice(row: CsvRow, column: number, yes: RegExp, no: RegExp): boolean {
  const text = row.text(column);
  if (yes.test(text)) return true;
  if (no.test(text)) return false;
  throw row.fault(
    `${quoted(text)} is not what Saleae's software writes in column ${column + 1}. ${USE_ORIGINAL}`,
  );
}

function targetOf(address: string, read: boolean, row: CsvRow): AddressRow {
  const ascii = isAsciiAddress(address);
  return { address: parseByte(address, ascii, row), read, ascii };
}

/** A host ends a read by not acknowledging, so that byte counts. A written byte that is refused does not. */
function transferTo(
  target: AddressRow,
  data: string,
  acknowledged: boolean,
  row: CsvRow,
): DataRow | undefined {
  const { address, read, ascii } = target;
  return acknowledged || read ? { address, read, value: parseByte(data, ascii, row), target } : undefined;
}

/** Logic 2's data table: a row for each start, address, data byte and stop, of every analyser. */
function frameReader([name, type, duration, ack, address, read, data]: number[]): RowReader {
  const targets = new Map<string, AddressRow>();
  const buses = new Set<string>();
  const flag = (row: CsvRow, column: number) => choice(row, column, /^(true|1)$/i, /^(false|0|)$/i);
  return (row) => {
    const analyser = row.text(name);
    const kind = row.text(type).toLowerCase();
    const mayBeCut =
      row.count <= Math.max(ack, address, read, data) ||
      (data === row.count - 1 && kind === 'data' && !/^0x/.test(row.text(data)));
    if (!kind || (!row.ended && mayBeCut)) throw row.fault('This row is incomplete. Export the table again.');
    if (kind === 'address') buses.add(analyser);
    if (buses.has(analyser)) choice(row, type, /^(address|data)$/i, /^(start|stop|error)$/i);
    const target = targets.get(analyser);
    if (kind === 'start' || kind === 'stop' || kind === 'address') targets.delete(analyser);
    if (kind === 'address' && flag(row, ack))
      targets.set(analyser, targetOf(row.text(address), flag(row, read), row));
    const transfer = kind === 'data' && target && transferTo(target, row.text(data), flag(row, ack), row);
    if (!transfer) return undefined;
    const lastsNs = row.number(duration) * 1e9;
    if (!(lastsNs >= 0 && lastsNs < 1e12))
      throw row.fault(`${quoted(row.text(duration))} is not the duration of a byte. ${USE_ORIGINAL}`);
    return { ...transfer, lastsNs };
  };
}

/** The analyser's own export: a row for each data byte, and one with no data for an address that did not answer. */
function byteReader([address, data, direction, ack]: number[]): RowReader {
  return (row) => {
    const acknowledged = choice(row, ack, /^ACK$/i, /^(NAK|Missing ACK\/NAK)$/i);
    if (!row.text(data) && !acknowledged) return undefined;
    const target = targetOf(row.text(address), choice(row, direction, /^read$/i, /^write$/i), row);
    return transferTo(target, row.text(data), acknowledged, row);
  };
}

/** Logic 1's decoded protocols: `Setup Write to [0x4E] + ACK`, and then `0x0C + ACK`. */
function proseReader([name, result]: number[]): RowReader {
  const targets = new Map<string, AddressRow>();
  return (row) => {
    const analyser = row.text(name);
    const target = targets.get(analyser);
    const text = row.text(result);
    const parts = /^(?:Setup (Write|Read) to \[(.+)\]|(.+)) \+ (ACK|NAK|Missing ACK\/NAK)$/i.exec(text);
    if (!parts) {
      if ((target || !row.ended) && !/^(start|stop)/i.test(text))
        throw row.fault(
          `${quoted(text)} is neither an address nor a byte. Export the I2C data again with the radix set to hexadecimal.`,
        );
      return undefined;
    }
    const [, direction, address, data, answer] = parts;
    const acknowledged = /^ACK$/i.test(answer);
    if (!direction) return target && transferTo(target, data, acknowledged, row);
    if (acknowledged) targets.set(analyser, targetOf(address, /^read$/i.test(direction), row));
    else targets.delete(analyser);
    return undefined;
  };
}
