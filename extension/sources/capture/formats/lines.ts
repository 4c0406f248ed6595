// Decodes text captures and splits them into lines. Lines stay bytes, for speed.
import { encodingOf } from '../../../common/encoding';
import { InputError } from '../../../common/input-error';
import { type ByteSource, type ProgressCallback, READ_BYTES } from '../capture';
import { inUnits, MAX_LINE_BYTES } from './limits';

const BYTES_BETWEEN_PAUSES = 16 * 1024;
const LF = 10;
const CR = 13;

/** UTF-8, without its line ending. One object serves for every line, so keep nothing of it. */
export interface Line {
  bytes: Uint8Array;
  start: number;
  end: number;
  number: number;
  /** False for a last line with no line ending, which may be half written. */
  ended: boolean;
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** Text that is not UTF-8 is read as Latin-1. Only names and comments can be affected. */
export function textOf(bytes: Uint8Array, start: number, end: number): string {
  const part = bytes.subarray(start, end);
  try {
    return strictUtf8.decode(part);
  } catch {
    return new TextDecoder('latin1').decode(part);
  }
}

/** Quotes text in a short and printable form, for a message. */
export const quoted = (text: string) =>
  `'${text.slice(0, 40).replace(/\p{Cc}/gu, '?')}${text.length > 40 ? '…' : ''}'`;

export const cutAtLine = (line: number) => `The file ends in the middle of line ${line}, which was left out.`;

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  // The result is always a plain Uint8Array, since a subclass would slow the loops that read it.
  if (!first.length) return new Uint8Array(second.buffer, second.byteOffset, second.length);
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** Gives each line that is not empty to `onLine`, until it returns false. */
export async function eachLine(
  file: ByteSource,
  path: string,
  onLine: (line: Line) => boolean,
  progress: ProgressCallback,
): Promise<void> {
  const splitter = new LineSplitter(path, onLine);
  let toUtf8: ((bytes: Uint8Array) => Uint8Array) | undefined;
  for (let offset = 0; offset < file.size; offset += READ_BYTES) {
    const block = await file.read(offset, READ_BYTES);
    toUtf8 ??= converterFor(block);
    const markLength = offset === 0 && block[0] === 0xef && block[1] === 0xbb && block[2] === 0xbf ? 3 : 0;
    for (let at = markLength; at < block.length; at += BYTES_BETWEEN_PAUSES) {
      if (!splitter.add(toUtf8(block.subarray(at, at + BYTES_BETWEEN_PAUSES)))) return;
      await progress(Math.min(1, (offset + at + BYTES_BETWEEN_PAUSES) / file.size));
    }
  }
  splitter.finish();
}

function converterFor(start: Uint8Array): (bytes: Uint8Array) => Uint8Array {
  const encoding = encodingOf(start);
  if (encoding === 'utf-8') return (bytes) => bytes;
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  return (bytes) => encoder.encode(decoder.decode(bytes, { stream: true }));
}

class LineSplitter {
  private readonly line: Line = { bytes: new Uint8Array(), start: 0, end: 0, number: 1, ended: true };
  private unfinished: Uint8Array = new Uint8Array();
  private afterReturn = false;

  constructor(
    private readonly path: string,
    private readonly onLine: (line: Line) => boolean,
  ) {}

  add(piece: Uint8Array): boolean {
    const { line } = this;
    const bytes = (line.bytes = joinBytes(this.unfinished, piece));
    let start = 0;
    for (let at = this.unfinished.length; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > CR || (byte !== LF && byte !== CR)) continue;
      if (at > start) {
        this.checkLength(at - start);
        line.start = start;
        line.end = at;
        if (!this.onLine(line)) return false;
      }
      if (at > start || byte === CR || !this.afterReturn) line.number++;
      this.afterReturn = byte === CR;
      start = at + 1;
    }
    this.unfinished = bytes.subarray(start);
    this.checkLength(this.unfinished.length);
    return true;
  }

  finish(): void {
    const bytes = this.unfinished;
    // Some DOS tools end a file with Ctrl-Z.
    const end = bytes.at(-1) === 0x1a ? bytes.length - 1 : bytes.length;
    if (end) this.onLine({ bytes, start: 0, end, number: this.line.number, ended: false });
  }

  private checkLength(length: number): void {
    if (length > MAX_LINE_BYTES)
      throw new InputError(
        `This line is longer than the limit of ${inUnits(MAX_LINE_BYTES)}. Export the capture again as CSV or VCD.`,
        { file: this.path, line: this.line.number },
      );
  }
}
