// Finds the changes in a stream of raw samples.
import { joinBytes } from './lines';
import { viewOf } from './zip-directory';

const STEPS_BETWEEN_PAUSES = 2048;

export class SampleScanner {
  count = 0;
  stopped = false;
  /** For each byte of a sample that holds selected bits: what each of its values adds to the levels. */
  private readonly lanes: { offset: number; levels: Int32Array }[];
  private bytes: Uint8Array = new Uint8Array();
  private at = 0;
  private shown: number | undefined;

  constructor(
    private readonly unitSize: number,
    bits: readonly number[],
    private readonly onChange: (sample: number, levels: number) => boolean,
  ) {
    this.lanes = [...new Set(bits.map((bit) => bit >> 3))].map((offset) => ({
      offset,
      levels: Int32Array.from({ length: 256 }, (_, value) =>
        bits.reduce(
          (levels, bit, n) => (bit >> 3 === offset ? levels | (((value >> (bit & 7)) & 1) << n) : levels),
          0,
        ),
      ),
    }));
  }

  /** Whether a whole sample is waiting for `advance`. */
  get hasWork(): boolean {
    return !this.stopped && this.at + this.unitSize <= this.bytes.length;
  }

  /** A piece may end in the middle of a sample. */
  add(piece: Uint8Array): void {
    this.bytes = joinBytes(this.bytes.subarray(this.at), piece);
    this.at = 0;
  }

  /** Does a bounded amount of the waiting work. */
  advance(): void {
    const { bytes, unitSize, lanes } = this;
    const view = viewOf(bytes);
    const lastWord = bytes.length - 4;
    for (let steps = 0; steps < STEPS_BETWEEN_PAUSES && this.hasWork; steps++) {
      const { at } = this;
      let levels = 0;
      for (const lane of lanes) levels |= lane.levels[bytes[at + lane.offset]];
      if (levels !== this.shown) {
        this.shown = levels;
        this.stopped = !this.onChange(this.count, levels >>> 0);
      }
      // Bytes that equal those one sample earlier repeat this sample, whatever its size.
      let next = at + unitSize;
      while (next <= lastWord && view.getInt32(next, true) === view.getInt32(next - unitSize, true))
        next += 4;
      const run = Math.floor((next - at) / unitSize);
      this.count += run;
      this.at += run * unitSize;
    }
  }
}
