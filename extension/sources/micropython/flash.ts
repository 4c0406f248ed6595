// The board's file system. The user's files are read before the run, and what the program writes stays here.
import type { PendingText, Services } from './calls';

const Missing = -1;
const Folder = -2;
const Full = -3;
/** A Pico has about this much room for files. */
const ROOM_BYTES = 1024 * 1024;
/** Each file or folder takes a block of 4 KiB at least. */
const MOST_ENTRIES = ROOM_BYTES / 4096;

/** A file is a chain, so that the checkpoints of a growing log share its beginning. */
interface Contents {
  before?: Contents;
  bytes: Uint8Array;
  size: number;
}

type FlashEntry = Contents | 'folder' | undefined;

export class Flash {
  /** The key is the absolute path. An undefined entry is a file that was removed. */
  readonly state = { changed: new Map<string, FlashEntry>() };
  private readonly original = new Map<string, FlashEntry>([['/', 'folder']]);

  constructor(
    files: ReadonlyMap<string, Uint8Array>,
    private readonly pendingText: PendingText,
  ) {
    for (const [path, bytes] of files) {
      this.original.set(path, { bytes, size: bytes.length });
      for (let folder = parentOf(path); folder !== '/'; folder = parentOf(folder))
        this.original.set(folder, 'folder');
    }
  }

  readonly services: Services = {
    size: (call) => {
      const entry = this.at(call.text(0));
      return entry === 'folder' ? Folder : (entry?.size ?? Missing);
    },
    load: (call) => {
      const buffer = call.bytes(1);
      for (let part = this.fileAt(call.text(0)); part; part = part.before)
        buffer.set(part.bytes, part.size - part.bytes.length);
      return 0;
    },
    list: (call) => {
      const folder = call.text(0);
      const paths = [...new Set([...this.original.keys(), ...this.state.changed.keys()])];
      const inside = paths.filter(
        (path) => parentOf(path) === folder && this.at(path) && !/^\/(\.|$)/.test(path),
      );
      return this.pendingText.offer(
        inside
          .map((path) => path.slice(path.lastIndexOf('/') + 1))
          .sort()
          .join('/'),
      );
    },
    store: (call) => {
      const [path, bytes] = [call.text(0), call.bytes(1).slice()];
      const before = call.integer(2) ? this.fileAt(path) : undefined;
      const others = [...this.state.changed.keys()].filter((other) => other !== path);
      const size = (before?.size ?? 0) + bytes.length;
      if (others.reduce((sum, other) => sum + (this.fileAt(other)?.size ?? 0), size) > ROOM_BYTES)
        return Full;
      return this.put(path, { before, bytes, size });
    },
    folder: (call) => this.put(call.text(0), 'folder'),
    remove: (call) => this.put(call.text(0), undefined),
  };

  private at(path: string): FlashEntry {
    const { changed } = this.state;
    return (changed.has(path) ? changed : this.original).get(path);
  }

  private fileAt(path: string): Contents | undefined {
    const entry = this.at(path);
    return entry === 'folder' ? undefined : entry;
  }

  private put(path: string, entry: FlashEntry): number {
    if (this.at(parentOf(path)) !== 'folder') return Missing;
    const { changed } = this.state;
    if (entry && !changed.has(path) && changed.size >= MOST_ENTRIES) return Full;
    if (entry ?? this.original.has(path)) changed.set(path, entry);
    else changed.delete(path);
    return 0;
  }
}

const parentOf = (path: string) => path.slice(0, path.lastIndexOf('/')) || '/';
