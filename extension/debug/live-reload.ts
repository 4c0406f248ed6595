import type { SourceLine } from '../checks/origins';
import { Breather, type Watcher } from '../common/breather';
import type { Stop } from '../session/moves';
import type { Player } from '../session/player';
import { replay } from '../session/replay';
import type { Session } from '../session/session';
import { movedLine } from './moved-line';

const SYNTAX_ERROR = /^(?:Syntax|Indentation)Error\b/;

/** The adapter as a reload sees it. */
export interface Reloadable {
  player(): Player | undefined;
  read(path: string): Promise<string>;
  open(prepare: (session: Session, watcher: Watcher) => Promise<void>, isGivenUp: () => boolean): Promise<Session>;
  takeOver(session: Session, failure?: Stop): void;
}

/** Opens the program again and brings it to the run's moment. Until that has worked, the old run stays. */
export class LiveReload {
  private latest = 0;
  private givenUpTo = 0;
  private queue: Promise<unknown> = Promise.resolve();
  /** The sources as each run was built from them, to tell where an edit has moved a line. */
  private readonly texts = new WeakMap<Session, Map<string, string>>();

  constructor(private readonly adapter: Reloadable) {}

  /** `reloaded` is false when a later request or a restart has come first, or the run has ended. */
  request(): Promise<{ reloaded: boolean }> {
    const turn = ++this.latest;
    const result = this.queue.then(async () => ({ reloaded: await this.reload(turn) }));
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** Stops the build of a reload, and resolves once it has ended. */
  async giveUp(): Promise<void> {
    this.givenUpTo = this.latest++;
    await this.queue;
  }

  async remember(session: Session): Promise<void> {
    const texts = new Map<string, string>();
    for (const file of session.facts.sourceFiles ?? [])
      texts.set(file, await this.adapter.read(file).catch(() => ''));
    this.texts.set(session, texts);
  }

  private async reload(turn: number): Promise<boolean> {
    const player = this.adapter.player();
    if (!player) return false;
    const old = player.session;
    const isObsolete = () =>
      turn !== this.latest || player !== this.adapter.player() || player.status === 'ended';
    if (isObsolete()) return false;
    // A later save lets the build finish, since the next build goes on from its files.
    const isGivenUp = () => turn <= this.givenUpTo || player.status === 'ended';
    const moment = () => [old.source.position, old.history.revision].join();
    const reached: { moment?: string; inputs?: number; failure?: Stop } = {};
    try {
      const session = await this.adapter.open(async (fresh, watcher) => {
        await this.remember(fresh);
        player.held = true;
        const inputs = pastInputs(old).map((each) => ({ ...each, line: this.lineIn(fresh, old, each.line) }));
        Object.assign(reached, { moment: moment(), inputs: inputs.length });
        const line = player.status === 'paused' ? this.lineIn(fresh, old, old.line) : undefined;
        const isCancelled = () => isObsolete() || watcher.isCancelled?.() === true;
        const to = { timeNs: old.display.state.timeNs, inputs, line };
        reached.failure = await replay(fresh, to, new Breather({ ...watcher, isCancelled }));
        // Python compiles a module only as it is imported. A slip there is a failed build, and must not cost the run.
        const error = reached.failure?.error;
        if (error && SYNTAX_ERROR.test(error.message)) throw error;
      }, isGivenUp);
      if (isObsolete()) return false;
      // The slider has been moved meanwhile.
      if (reached.moment !== moment()) return await this.reload(turn);
      for (const { event } of pastInputs(old).slice(reached.inputs)) session.input(event);
      this.adapter.takeOver(session, reached.failure);
      return true;
    } catch (error) {
      if (isObsolete()) return false;
      throw error;
    } finally {
      player.held = false;
    }
  }

  /** A line of the old run, as it is numbered now. */
  private lineIn(fresh: Session, old: Session, place?: SourceLine): SourceLine | undefined {
    if (!place) return undefined;
    const [before, after] = [old, fresh].map((session) => this.texts.get(session)?.get(place.file));
    return before && after ? { file: place.file, line: movedLine(place.line, before, after) } : place;
  }
}

const pastInputs = ({ inputs, source }: Session) =>
  inputs.filter(({ position }) => position <= source.position);
