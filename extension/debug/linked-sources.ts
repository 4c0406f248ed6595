import type { Files } from '../common/files';
import { realPathOf } from '../common/links';
import { pathKey } from '../common/paths';
import type { Session } from '../session/session';

const filesOf = ({ facts }: Session) => [...(facts.sourceFiles ?? []), ...(facts.filesWithLines ?? [])];

/**
 * Matches the client's path for a source with the run's, where a symbolic link makes them differ.
 * The links are followed beforehand, so that no question has to wait for the disk.
 */
export class LinkedSources {
  private readonly realKeys = new Map<string, string>();
  /** The client's spelling of each file, by the key of its real path. */
  private readonly clientPaths = new Map<string, string>();

  constructor(private readonly files: Files) {}

  async loaded(session: Session): Promise<void> {
    await Promise.all(filesOf(session).map((path) => this.follow(path)));
  }

  /** Notes a path by which the client has a file open. */
  async opened(path: string): Promise<void> {
    await this.follow(path);
    this.clientPaths.set(this.keyOf(path), path);
  }

  /** Gives a key that is equal for any two paths of one file. */
  keyOf(path: string): string {
    return this.realKeys.get(path) ?? pathKey(path);
  }

  inRun(path: string, session?: Session): string {
    const files = session ? filesOf(session) : [];
    if (files.includes(path)) return path;
    return files.find((file) => this.keyOf(file) === this.keyOf(path)) ?? path;
  }

  inClient(path: string): string {
    return this.clientPaths.get(this.keyOf(path)) ?? path;
  }

  private async follow(path: string): Promise<void> {
    this.realKeys.set(path, pathKey(await realPathOf(path, this.files)));
  }
}
