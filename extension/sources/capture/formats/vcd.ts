// The value changes of a Value Change Dump, from an analyser or an HDL simulator.
import { InputError } from '../../../common/input-error';
import type { ByteSource, LogicCapture, ProgressCallback, ScanResult } from '../capture';
import { cutAtLine, eachLine, type Line, quoted, textOf } from './lines';
import { toPicosecond } from './units';
import { readVcdHeader, type VcdHeader } from './vcd-header';

const codeOf = (character: string) => character.charCodeAt(0);
const [SPACE, HASH, DOLLAR, ZERO, ONE, VECTOR, REAL, STRING] = Array.from(' #$01brs', codeOf);
const LOWER_CASE = 0x20;

/** The level of each character, with VHDL's extra states. An open line reads 1, because the module pulls it up. */
const LEVEL = new Int8Array(256).fill(-1);
for (const character of '0xXuUwWlL-') LEVEL[codeOf(character)] = 0;
for (const character of '1zZhH') LEVEL[codeOf(character)] = 1;

/** A bit of a variable, and its place in the levels. */
interface SelectedBit {
  bit: number;
  mask: number;
}

export async function openVcd(
  file: ByteSource,
  path: string,
  opening: ProgressCallback,
): Promise<LogicCapture> {
  const header = await readVcdHeader(file, path, opening);
  return {
    kind: 'logic',
    channels: header.channels.map(({ name }) => name),
    signals: header.signals,
    simulated: header.simulated,
    comments: header.comments,
    async scan(selection, onChange, progress) {
      const reader = new ChangeReader(header, path, selection, onChange);
      await eachLine(file, path, (line) => reader.read(line), progress);
      return reader.finish();
    },
  };
}

/** A number for the short identifiers that writers use, so that looking one up makes no string. */
function keyOf(bytes: Uint8Array, start: number, end: number): number | string {
  if (end - start > 6) return textOf(bytes, start, end);
  let key = 0;
  for (let at = start; at < end; at++) key = key * 256 + bytes[at];
  return key;
}

class ChangeReader {
  private readonly taps = new Map<number | string, SelectedBit[]>();
  private tick = 0;
  private levels = 0;
  private shown: number | undefined;
  private anyValue = false;
  private stopped = false;
  private cut: string | undefined;
  private lastLine = 0;
  private section: 'changes' | 'comment' | 'dumpoff' = 'changes';
  /** A vector's digits, or none for a real or a string, while its identifier is still to come. */
  private readonly value = { waiting: false, bytes: new Uint8Array() as Uint8Array, start: 0, end: 0 };

  constructor(
    private readonly header: VcdHeader,
    private readonly path: string,
    selection: readonly number[],
    private readonly onChange: (timeNs: number, levels: number) => boolean,
  ) {
    const encoder = new TextEncoder();
    const keyOfId = (id: string) => {
      const bytes = encoder.encode(id);
      return keyOf(bytes, 0, bytes.length);
    };
    for (const id of header.ids) this.taps.set(keyOfId(id), []);
    selection.forEach((channel, n) => {
      const { id, bit } = header.channels[channel];
      this.taps.get(keyOfId(id))?.push({ bit, mask: 1 << n });
    });
  }

  read(line: Line): boolean {
    const { bytes, end, number } = line;
    if (number < this.header.end.line) return true;
    let headerWords = number === this.header.end.line ? this.header.end.words : 0;
    this.lastLine = number;
    let levelsBefore = this.levels;
    for (let at = line.start; at < end && !this.stopped; at++) {
      if (bytes[at] <= SPACE) continue;
      const start = at;
      while (at < end && bytes[at] > SPACE) at++;
      if (headerWords-- > 0) continue;
      const { tick } = this;
      const mayBeCut = !line.ended && at === end;
      const fault = this.readWord(bytes, start, at);
      if (this.tick !== tick) levelsBefore = this.levels;
      if (mayBeCut && (fault || this.value.waiting || this.startsLongerId(textOf(bytes, start, at)))) {
        this.levels = levelsBefore;
        this.cut = cutAtLine(number);
      } else if (fault)
        throw new InputError(`${quoted(textOf(bytes, start, at))} ${fault}. Export the file again.`, {
          file: this.path,
          line: number,
        });
    }
    return !this.stopped;
  }

  finish(): ScanResult {
    if (!this.stopped) {
      this.show();
      if (this.value.waiting || this.section === 'comment') this.cut ??= cutAtLine(this.lastLine);
    }
    return { endNs: this.timeNs(), resolutionNs: this.header.resolutionNs, cut: this.cut };
  }

  /** Gives what is wrong with the word, if anything is. */
  private readWord(bytes: Uint8Array, start: number, end: number): string | undefined {
    const { value } = this;
    const first = bytes[start];
    if (value.waiting) {
      value.waiting = false;
      return this.assign(keyOf(bytes, start, end), value.bytes, value.start, value.end);
    }
    if (first === DOLLAR) {
      const keyword = textOf(bytes, start, end);
      if (keyword === '$end') this.section = 'changes';
      else if (this.section === 'comment') return undefined;
      else if (keyword === '$dumpoff') this.section = 'dumpoff';
      else if (!keyword.startsWith('$dump')) this.section = 'comment';
      return undefined;
    }
    if (this.section === 'comment') return undefined;
    if (first === HASH) return this.advance(bytes, start + 1, end);
    if (LEVEL[first] >= 0) return this.assign(keyOf(bytes, start + 1, end), bytes, start, start + 1);
    const kind = first | LOWER_CASE;
    if (kind !== VECTOR && kind !== REAL && kind !== STRING) return 'is neither a time nor a value';
    value.waiting = true;
    value.bytes = bytes;
    value.start = kind === VECTOR ? start + 1 : end;
    value.end = end;
    for (let at = value.start; at < end; at++) if (LEVEL[bytes[at]] < 0) return 'is not a binary value';
    return undefined;
  }

  private advance(bytes: Uint8Array, start: number, end: number): string | undefined {
    if (end === start || end - start > 20) return 'is not a time';
    let tick = 0;
    for (let at = start; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) return 'is not a time';
      tick = tick * 10 + digit;
    }
    if (tick < this.tick) return `goes back in time from #${this.tick}`;
    if (tick > this.tick) this.show();
    this.tick = tick;
    return undefined;
  }

  private assign(key: number | string, digits: Uint8Array, start: number, end: number): string | undefined {
    const taps = this.taps.get(key);
    if (!taps) return 'is for a signal that was never declared';
    // $dumpoff sets everything to x, though the pins did not move.
    if (start === end || this.section === 'dumpoff') return undefined;
    this.anyValue = true;
    for (const { bit, mask } of taps) {
      const at = end - 1 - bit;
      // A short value is extended with its first digit, except that 1 is extended with 0.
      const high = at >= start ? LEVEL[digits[at]] : digits[start] !== ONE && LEVEL[digits[start]];
      this.levels = high ? this.levels | mask : this.levels & ~mask;
    }
    return undefined;
  }

  /** Whether the last word of a file, which reads well as it is, could be the start of another identifier. */
  private startsLongerId(word: string): boolean {
    const { ids } = this.header;
    const id = ids.has(word) ? word : LEVEL[codeOf(word)] >= 0 ? word.slice(1) : undefined;
    return id !== undefined && [...ids].some((other) => other !== id && other.startsWith(id));
  }

  /** Only the levels at the end of a time step count: a simulator's glitches within it take no time. */
  private show(): void {
    if (!this.anyValue || this.levels === this.shown) return;
    this.shown = this.levels;
    this.stopped = !this.onChange(this.timeNs(), this.levels >>> 0);
  }

  private timeNs(): number {
    return toPicosecond(this.tick * this.header.tickNs);
  }
}
