// The interface of a capture file of any format. The file is read as a stream, once for each scan.
import type { I2cByte } from '../../board/i2c-bus';

export type { I2cByte } from '../../board/i2c-bus';

/** A file that can be read piece by piece. */
export interface ByteSource {
  size: number;
  /** Gives fewer bytes only at the end of the file. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

/** How much a reader asks of its source at a time. */
export const READ_BYTES = 256 * 1024;

/** Awaited every few milliseconds of a scan, so that the editor can breathe. It rejects to cancel. */
export type ProgressCallback = (fraction: number) => Promise<void>;

export interface ScanResult {
  /** The time of the last sample. */
  endNs: number;
  /** The most that the time between two edges can be out by: the sample period, or 0 for a simulator's exact times. */
  resolutionNs: number;
  /** A sentence that says where the file is cut short or damaged. The data before that place was delivered. */
  cut?: string;
}

export const MAX_CHANNELS_AT_ONCE = 32;

/** One declaration of a channel. A net has one in each scope that it passes through. */
export interface CaptureSignal {
  name: string;
  /** The path of the scope, such as `tb.dut.` */
  scope: string;
  depth: number;
  channel: number;
}

/** A capture of pin levels over time. */
export interface LogicCapture {
  kind: 'logic';
  /** A vector's bits are `name[3]`, and scopes are joined by dots only where names would otherwise clash. */
  channels: string[];
  /** Only a format that has scopes lists its signals. */
  signals?: CaptureSignal[];
  /** The capture comes from an HDL simulator, and not from an analyser. */
  simulated?: boolean;
  /** The text of the file's comments, where it has any before the data. */
  comments: string[];
  /**
   * Bit n of `levels` is channel `selection[n]`. `onChange` is called with the first levels and whenever those bits
   * change, in the order of time, and ends the scan by returning false. Times start at 0 or later.
   */
  scan(
    selection: readonly number[],
    onChange: (timeNs: number, levels: number) => boolean,
    progress: ProgressCallback,
  ): Promise<ScanResult>;
}

/** The data bytes of an I2C bus, as an analyser has decoded them. Bytes to an address that did not answer are left out. */
export interface I2cCapture {
  kind: 'i2c';
  /** `first` marks the byte after an address. */
  scan(onByte: (byte: I2cByte, first: boolean) => boolean, progress: ProgressCallback): Promise<ScanResult>;
}

export type Capture = LogicCapture | I2cCapture;
