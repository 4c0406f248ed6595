import type { SourceLine } from '../checks/origins';
import type { Session } from '../session/session';
import { movedLine } from './moved-line';

/** The sources as each run was built from them, to tell where an edit has moved a line. */
export class SourceVersions {
  private readonly texts = new WeakMap<Session, Map<string, string>>();

  constructor(private readonly read: (path: string) => Promise<string>) {}

  async remember(session: Session): Promise<void> {
    const texts = new Map<string, string>();
    for (const file of session.facts.sourceFiles ?? [])
      texts.set(file, await this.read(file).catch(() => ''));
    this.texts.set(session, texts);
  }

  /** A line of the old run, as it is numbered in the fresh one. */
  lineIn(fresh: Session, old: Session, { file, line }: SourceLine): SourceLine {
    const [before, after] = [old, fresh].map((session) => this.texts.get(session)?.get(file));
    return { file, line: before && after ? movedLine(line, before, after) : line };
  }
}
