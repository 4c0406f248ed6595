// Snapshots as trees of closures. A part that has not changed returns its last closure, and so is shared.
import { type Restore, restoreAll } from '../common/snapshot';

export type Save = () => Restore;

/** Saves an object whose fields are replaced, and never changed inside. */
export function saveFields(state: object): Save {
  const fields = state as Record<string, unknown>;
  const keys = Object.keys(fields);
  let last: { copy: typeof fields; restore: Restore } | undefined;
  return () => {
    const previous = last;
    if (previous && keys.every((key) => Object.is(previous.copy[key], fields[key]))) return previous.restore;
    const copy = { ...fields };
    last = { copy, restore: restoreFields(fields, copy) };
    return last.restore;
  };
}

export function saveAll(parts: Save[]): Save {
  let last: Restore[] = [];
  let restore = restoreAll(last);
  return () => {
    const now = parts.map((save) => save());
    if (!isSameList(now, last)) restore = restoreAll((last = now));
    return restore;
  };
}

/** Snapshots of the part of a memory that is in use. A page that has not changed is shared with the snapshot before. */
export class PagedMemory {
  private readonly words: Int32Array;
  private last = this.snapshotOf([]);
  private scratch = new Int32Array(0);

  /** The array must fill a whole number of 32-bit words. */
  constructor(
    array: ArrayBufferView,
    private readonly usedBytes = () => array.byteLength,
    private readonly pageWords = 64,
  ) {
    this.words = new Int32Array(array.buffer, array.byteOffset, array.byteLength / 4);
  }

  readonly save: Save = () => {
    const { words, pageWords, last } = this;
    const pages: Int32Array[] = [];
    for (let start = 0, end = this.usedBytes() / 4; start < end; start += pageWords) {
      const before = last.pages.at(pages.length);
      pages.push(before && holds(words, start, before) ? before : words.slice(start, start + pageWords));
    }
    if (!isSameList(pages, last.pages)) this.last = this.snapshotOf(pages);
    return this.last.restore;
  };

  /** Is quicker than `save`, but the next call overwrites the copy. */
  saveBriefly(): Restore {
    const length = this.usedBytes() / 4;
    if (this.scratch.length !== length) this.scratch = new Int32Array(length);
    const { scratch } = this;
    scratch.set(this.words.subarray(0, length));
    return () => {
      this.clearFrom(length);
      this.words.set(scratch);
    };
  }

  private snapshotOf(pages: readonly Int32Array[]): { pages: readonly Int32Array[]; restore: Restore } {
    const restore = () => {
      this.clearFrom(pages.length * this.pageWords);
      pages.forEach((page, index) => this.words.set(page, index * this.pageWords));
      this.last = { pages, restore };
    };
    return { pages, restore };
  }

  /** A garbage collector may take a stale word for a pointer, so memory that has come into use since is cleared. */
  private clearFrom(start: number): void {
    this.words.fill(0, start, this.usedBytes() / 4);
  }
}

// This closure is made out here so that it holds its own copy, and no earlier one.
const restoreFields = (fields: object, copy: object) => () => void Object.assign(fields, copy);

const isSameList = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

function holds(words: Int32Array, start: number, page: Int32Array): boolean {
  for (let i = 0; i < page.length; i++) if (page[i] !== words[start + i]) return false;
  return true;
}
