import type { Files } from '../common/files';
import { realPathOf } from '../common/links';
import { pathKey } from '../common/paths';

/** Matches the client's path for a source with the run's, where a symbolic link makes them differ. */
export class LinkedSources {
  private readonly realKeys = new Map<string, string>();
  /** By the key of the real path. */
  private readonly clientPaths = new Map<string, string>();

  constructor(private readonly files: Files) {}

  /** Follows the links now, so that the questions below need not wait for the disk. */
  async resolve(paths: string[]): Promise<void> {
    for (const path of paths) this.realKeys.set(path, pathKey(await realPathOf(path, this.files)));
  }

  /** Notes a path by which the client has a file open. */
  async opened(path: string): Promise<void> {
    await this.resolve([path]);
    this.clientPaths.set(this.keyOf(path), path);
  }

  /** Equal for two paths of one file. */
  keyOf(path: string): string {
    return this.realKeys.get(path) ?? pathKey(path);
  }

  inRun(path: string, sourceFiles: string[] = []): string {
    if (sourceFiles.includes(path)) return path;
    return sourceFiles.find((file) => this.keyOf(file) === this.keyOf(path)) ?? path;
  }

  inClient(path: string): string {
    return this.clientPaths.get(this.keyOf(path)) ?? path;
  }
}
