import type { SourceLine } from '../checks/origins';
import { TimeSlicer, type ProgressListener } from '../common/time-slicer';
import { describeError } from '../common/input-error';
import type { LoggedInput } from '../session/input-log';
import type { Move, Stop } from '../session/moves';
import type { Player } from '../session/player';
import { replay } from '../session/replay';
import { afterReload, type Present } from '../session/run-state';
import type { Session } from '../session/session';
import { SourceVersions } from './source-versions';

const SYNTAX_ERROR = /^(?:Syntax|Indentation)Error\b/;

/** Makes a session with `build`, and whatever else counts as part of loading it. */
export type Loading = (build: () => Promise<Session>, watcher: ProgressListener) => Promise<Session>;

/** The part of the adapter that a reload uses. */
export interface Reloadable {
  player(): Player | undefined;
  /** False where a failing line ends the run, in place of stopping it. */
  stopsAtFaults(): boolean;
  read(path: string): Promise<string>;
  open(loading: Loading, isGivenUp: () => boolean): Promise<Session>;
  takeOver(session: Session, next: Move | Stop | undefined): void;
}

/** The latest moment of a run, with all that the user did on the way there. */
interface ReloadDestination {
  session: Session;
  timeNs: number;
  inputs: readonly LoggedInput[];
  present: Present;
}

/** A client keeps a stop's line numbers and draws its arrow from them, so a line that has only moved counts as another. */
function haveSameStack(fresh: Session, old: Session): boolean {
  const [now, before] = [fresh, old].map(({ source }) =>
    JSON.stringify(source.frames().map(({ name, place }) => [name, place?.file, place?.line])),
  );
  return now === before;
}

/** Loads a program, one load at a time, so that the run is of the text that was saved last. */
export class LiveReload {
  private saves = 0;
  /** A start reads the files afresh, so the saves up to this one need no reload. */
  private savesInStart = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly versions = new SourceVersions((path) => this.adapter.read(path));
  /** The target of each run that failed before reaching it, so that half-typed text does not cost the user their place. */
  private readonly unreached = new WeakMap<Player, { target: ReloadDestination; failedAt: number }>();

  constructor(private readonly adapter: Reloadable) {}

  /** Opens the program again and brings it to the present. `reloaded` is false if a later save, a start or the end came first. */
  request(): Promise<{ reloaded: boolean }> {
    const save = ++this.saves;
    return this.inTurn(async () => ({ reloaded: await this.reload(save) }));
  }

  /** Gives up any reload, and runs a launch or a restart. Its loading builds again for as long as saves come in. */
  start(launch: (loading: Loading) => Promise<void>): Promise<void> {
    this.savesInStart = this.saves;
    const loading: Loading = async (build, watcher) => {
      for (;;) {
        const saves = (this.savesInStart = this.saves);
        try {
          const session = await build();
          await this.versions.remember(session);
          if (saves === this.saves) return session;
        } catch (error) {
          if (saves === this.saves || watcher.isCancelled?.()) throw error;
        }
      }
    };
    return this.inTurn(async () => {
      const old = this.adapter.player();
      old?.tell({ type: 'loading', load: 'restarting' });
      try {
        await launch(loading);
        old?.tell({ type: 'notLoaded' });
      } catch (error) {
        old?.tell({ type: 'notLoaded', problem: describeError(error) });
        throw error;
      }
    });
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** Loads a new run. The old run stays until the new one is ready to take over. */
  private async reload(save: number): Promise<boolean> {
    const player = this.adapter.player();
    if (!player) return false;
    // A later save lets the build finish, since the next build goes on from its files.
    const isGivenUp = () => save <= this.savesInStart || player.status === 'ended';
    const isObsolete = () => save !== this.saves || isGivenUp();
    if (isObsolete()) return false;
    const reached: { revision?: number; inputs?: number; failure?: Stop } = {};
    const loading: Loading = async (build, watcher) => {
      const fresh = await build();
      if (isObsolete()) return fresh;
      await this.versions.remember(fresh);
      const target = this.targetOf(player);
      Object.assign(reached, { revision: player.session.history.revision, inputs: target.inputs.length });
      const progress = (fraction: number) => player.tell({ type: 'loading', load: 'replaying', fraction });
      const isCancelled = () => isObsolete() || watcher.isCancelled?.() === true;
      progress(0);
      reached.failure = await this.replayTo(target, fresh, new TimeSlicer({ progress, isCancelled }));
      return fresh;
    };
    player.tell({ type: 'loading', load: 'building' });
    try {
      const fresh = await this.adapter.open(loading, isGivenUp);
      if (isObsolete()) return false;
      // The user has changed the past meanwhile, so the present is another one.
      if (reached.revision !== player.session.history.revision) return await this.reload(save);
      const target = this.targetOf(player);
      if (!reached.failure) for (const { event } of target.inputs.slice(reached.inputs)) fresh.input(event);
      this.takeOver(player, target, fresh, reached.failure);
      return true;
    } catch (error) {
      if (isObsolete()) return false;
      player.tell({ type: 'notLoaded', problem: describeError(error) });
      throw error;
    } finally {
      player.tell({ type: 'notLoaded' });
    }
  }

  private targetOf(player: Player): ReloadDestination {
    const { session, state } = player;
    const { frontier } = session.history;
    const unreached = this.unreached.get(player);
    if (unreached?.failedAt === frontier.position) return unreached.target;
    const timeNs = Math.max(frontier.timeNs, session.timeNs);
    return { session, timeNs, inputs: [...session.inputs], present: state.present };
  }

  /** Resolves to the failure that cut the replay short, if one did. */
  private async replayTo(
    target: ReloadDestination,
    fresh: Session,
    slicer: TimeSlicer,
  ): Promise<Stop | undefined> {
    const { session: old, timeNs, present } = target;
    const moved = (line?: SourceLine) => line && this.versions.lineIn(fresh, old, line);
    const inputs = target.inputs.map((each) => ({ ...each, line: moved(each.line) }));
    const line = present.activity === 'paused' ? moved(present.line) : undefined;
    const failure = await replay(fresh, { timeNs, inputs, line, from: old }, slicer);
    // Python compiles a module only as it is imported. A slip there is a failed build, and must not cost the run.
    const error = failure?.error;
    if (error && (SYNTAX_ERROR.test(error.message) || !this.adapter.stopsAtFaults())) throw error;
    return failure;
  }

  private takeOver(player: Player, target: ReloadDestination, fresh: Session, failure?: Stop): void {
    const next = afterReload(player.state, {
      present: target.present,
      fault: failure ?? (player.status === 'paused' ? this.findingLeft(target, fresh) : undefined),
      isAtLine: fresh.source.boundary === 'line',
    });
    const keepsPlace = player.status === 'paused' && haveSameStack(fresh, player.session);
    this.adapter.takeOver(fresh, typeof next === 'object' ? { ...next, keepsPlace } : next);
    const taker = this.adapter.player();
    if (failure && taker) this.unreached.set(taker, { target, failedAt: fresh.history.frontier.position });
  }

  /** A replay passes findings by, so the one that stopped the old run is looked for afterwards. */
  private findingLeft({ session: old, present }: ReloadDestination, fresh: Session): Stop | undefined {
    const before = present.activity === 'fault' ? present.stop.finding : undefined;
    if (!before) return undefined;
    const place = old.findings.origins.lineOf(before.origin);
    const line = place && this.versions.lineIn(fresh, old, place).line;
    const finding = fresh
      .listFindings()
      .find(
        ({ rule, origin }) => rule === before.rule && fresh.findings.origins.lineOf(origin)?.line === line,
      );
    return finding && { reason: 'finding', finding, text: finding.message };
  }
}
