import { PagedMemory, type Save, saveAll } from '../../machine/snapshots';

/**
 * The calls in progress, outermost first. Frames are dropped by SP and not by counting returns,
 * which keeps the stack right across longjmp, resets and returns that are used as jumps.
 */
export class AvrShadowStack {
  depth = 0;
  /** How many of the frames are interrupts. */
  interrupts = 0;
  /** The byte address of the call, or of the interrupted instruction. */
  readonly callSites: Uint32Array;
  /** SP at the callee's entry. */
  readonly sps: Uint16Array;
  /** 0 for a plain call. */
  readonly vectors: Uint8Array;
  private readonly saveFrames: Save;

  constructor(capacity: number) {
    this.callSites = new Uint32Array(capacity);
    this.sps = new Uint16Array(capacity);
    this.vectors = new Uint8Array(capacity);
    const columns = [this.callSites, this.sps, this.vectors];
    this.saveFrames = saveAll(
      columns.map((column) => new PagedMemory(column, () => this.depth * column.BYTES_PER_ELEMENT).save),
    );
  }

  push(callSite: number, sp: number, vector: number): void {
    // A frame whose return address has just been overwritten is gone.
    this.unwind(sp + 1);
    const { depth } = this;
    if (depth === this.sps.length) return;
    this.callSites[depth] = callSite;
    this.sps[depth] = sp;
    this.vectors[depth] = vector;
    this.depth++;
    if (vector) this.interrupts++;
  }

  /** Drops the frames whose return address is no longer on the stack. */
  unwind(sp: number): void {
    while (this.depth > 0 && this.sps[this.depth - 1] < sp) {
      if (this.vectors[--this.depth]) this.interrupts--;
    }
  }

  readonly save: Save = () => {
    const { depth, interrupts } = this;
    const restoreFrames = this.saveFrames();
    return () => {
      this.depth = depth;
      this.interrupts = interrupts;
      restoreFrames();
    };
  };
}
