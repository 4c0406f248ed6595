import type { DebugProtocol } from '@vscode/debugprotocol';
import type { SourceLine } from '../checks/origins';
import { describeError, InputError } from '../common/input-error';
import { baseName } from '../common/paths';
import { readText } from '../common/files';
import type { Loader } from '../setup/loader';
import { openSession } from '../sources/open';
import { readOptions } from '../setup/options';
import type { Listener } from '../session/output';
import { Player } from '../session/player';
import type { Move, Stop } from '../session/moves';
import { isFault } from '../session/run-state';
import type { Session } from '../session/session';
import type { AdapterHost, LaunchArguments } from './adapter-host';
import { BreakpointRequests } from './breakpoints';
import { CAPABILITIES } from './capabilities';
import { Connection, type Handler, type Handlers } from './connection';
import { ConsoleOutput } from './console-output';
import type { Debuggee } from './debuggee';
import { InspectionRequests } from './inspection';
import { LinkedSources } from './linked-sources';
import { LiveReload, type Loading } from './live-reload';
import { memoryRequests } from './memory';
import { QuietStops } from './quiet-stops';

const THREAD_ID = 1;
const CONTINUED = { threadId: THREAD_ID, allThreadsContinued: true };
const LISTING_REFERENCE = 1;
const PYTHON_EXCEPTION = /^(\w+)\b[^]*\nTraceback /;

const faultOf = (stop?: Stop) => (stop?.error ?? stop?.finding)?.message;

/** The life of a debug session: launching, running and stopping. The other requests are in the files beside this. */
export class DebugAdapter extends Connection implements Debuggee {
  player?: Player;
  lastStop?: Stop;
  readonly linkedSources: LinkedSources;
  private launch: LaunchArguments = {};
  private configured = false;
  private closed = false;
  private takesInvalidated = false;
  private readonly output = new ConsoleOutput(this);
  private readonly inspection = new InspectionRequests(this);
  private readonly breakpoints = new BreakpointRequests(this, this.inspection);
  private readonly quietStops = new QuietStops(this, THREAD_ID);
  private readonly live = new LiveReload({
    player: () => this.player,
    read: (path) => readText(this.host.files, path),
    stopsAtFaults: () => this.debugging,
    open: (loading, isGivenUp) =>
      this.open(this.launch, loading, isGivenUp, this.player?.session.output.notes),
    takeOver: (session, next) => this.takeOver(session, next),
  });

  protected readonly handlers: Handlers = {
    initialize: (args: DebugProtocol.InitializeRequestArguments, later) => {
      this.firstLine = args.linesStartAt1 === false ? 0 : 1;
      this.firstColumn = args.columnsStartAt1 === false ? 0 : 1;
      this.usesUris = args.pathFormat === 'uri';
      this.takesInvalidated = args.supportsInvalidatedEvent === true;
      later(() => this.notify('initialized'));
      return CAPABILITIES;
    },
    launch: (args: LaunchArguments, later) => this.load(args, later),
    restart: (args: { arguments?: LaunchArguments }, later) => {
      const { program, noDebug } = this.launch;
      const launch = args.arguments ? { program, noDebug, ...args.arguments } : this.launch;
      return this.load(launch, later).catch((error: unknown) => {
        // This restart took the place of the first build, so there is no older run to go on with.
        if (!this.player) this.notify('terminated');
        throw error;
      });
    },
    reload: () =>
      this.live.request().catch((error: unknown) => {
        if (!this.closed) this.output.error(describeError(error));
        throw error;
      }),
    configurationDone: (_, later) => {
      if (!this.configured) later(() => this.begin());
      this.configured = true;
    },
    threads: () => ({
      threads: [{ id: THREAD_ID, name: this.player?.session.display.module.name ?? 'Display' }],
    }),
    source: () => {
      const { listing } = this.session.facts;
      if (!listing)
        throw new InputError('This source file was not found. Add its folder to the option sources.');
      return { content: listing.text() };
    },
    continue: this.move('continue'),
    next: this.move('over'),
    stepIn: this.move('in'),
    stepOut: this.move('out'),
    nextTransfer: (args, later) => {
      // The client does not know that this request of our own resumes the run.
      if (this.player?.status === 'paused') later(() => this.notify('continued', CONTINUED));
      return this.move('transfer')(args, later);
    },
    stepBack: this.move('back'),
    reverseContinue: this.move('reverse'),
    exceptionInfo: () => {
      const { finding, error } = this.lastStop ?? {};
      if (!finding && !error) throw new InputError('The run has not stopped at a finding.');
      return {
        exceptionId: finding?.rule ?? PYTHON_EXCEPTION.exec(error?.message ?? '')?.[1] ?? 'error',
        description: finding?.message ?? error?.message,
        breakMode: 'always',
      };
    },
    pause: (_, later) => later(() => this.player?.pause()),
    terminate: (_, later) => later(() => (this.player ? this.player.end() : this.notify('terminated'))),
    disconnect: (_, later) => {
      this.dispose();
      later(() => this.shutdown());
    },
    ...this.breakpoints.handlers,
    setBreakpoints: (args: DebugProtocol.SetBreakpointsArguments, later) => {
      // A client also sends breakpoints that an edit has moved, and that is not the user turning to the run.
      if (!args.sourceModified) this.player?.tell({ type: 'worked' });
      return this.breakpoints.handlers.setBreakpoints?.(args as never, later);
    },
    ...this.inspection.handlers,
    stackTrace: (args, later) => {
      later(() => this.quietStops.afterStackTrace());
      return this.inspection.handlers.stackTrace?.(args, later);
    },
    ...memoryRequests(this),
  };

  constructor(private readonly host: AdapterHost) {
    super();
    this.linkedSources = new LinkedSources(host.files);
  }

  get session(): Session {
    if (!this.player) throw new InputError('No program is running.');
    return this.player.session;
  }

  get debugging(): boolean {
    return this.launch.noDebug !== true;
  }

  locate({ file, line, column = 1 }: SourceLine & { column?: number }) {
    // Where the host has no document for a capture's listing, the client fetches it from here.
    const served = file === this.player?.session.program && this.player.session.facts.listing !== undefined;
    return {
      source: {
        name: baseName(file),
        path: this.toClientPath(this.linkedSources.inClient(file)),
        ...(served && { sourceReference: LISTING_REFERENCE }),
      },
      line: line - 1 + this.firstLine,
      column: column - 1 + this.firstColumn,
    };
  }

  override dispose(): void {
    this.closed = true;
    this.release();
  }

  protected announce(error: unknown): boolean {
    return this.host.announce?.(error) ?? false;
  }

  private async load(launch: LaunchArguments, later: (action: () => void) => void): Promise<void> {
    const { speed = 1 } = this.host.configure?.(launch) ?? launch;
    if (typeof speed !== 'number' || !(speed >= 0))
      throw new InputError(
        "The option 'speed' takes a number: 1 for real time, 0.1 for slow motion, 0 for flat out.",
      );
    // A Restart that comes during the first build has to know what to start.
    if (!this.player) this.launch = launch;
    const isGivenUp = () => this.closed || this.isSuperseded;
    await this.live.start(async (loading) => {
      const session = await this.open(launch, loading, isGivenUp).catch((error: unknown) => {
        // The user has asked for this, so it is no failure to report.
        if (isGivenUp()) return undefined;
        throw error;
      });
      if (!session || this.closed) return;
      this.launch = launch;
      this.adopt(new Player(session, speed), false);
      later(() => {
        this.breakpoints.bindAll();
        if (this.configured) this.begin();
      });
    });
  }

  /** A reload does not repeat the notes in `said`. */
  private open(
    launch: LaunchArguments,
    loading: Loading,
    isGivenUp: () => boolean,
    said?: ReadonlySet<string>,
  ): Promise<Session> {
    const given = readOptions(this.host.configure?.(launch) ?? launch);
    const options = { ...given, program: this.fromClientPath(given.program) };
    const saidBefore = new Set(said);
    const log: Listener = (text, kind) => {
      if (kind === 'log' || !saidBefore.has(text)) this.output.log(text, kind);
    };
    const work = (hosts: Loader) => {
      const isCancelled = () => isGivenUp() || hosts.isCancelled?.() === true;
      const loader = { ...hosts, optionsAreJson: true, isCancelled };
      const build = async () => {
        const session = await openSession(options, this.host.files, log, loader);
        await this.linkedSources.loaded(session);
        return session;
      };
      return loading(build, loader);
    };
    return this.host.load?.(options.program, work, said !== undefined) ?? work({});
  }

  private adopt(player: Player, reloaded: boolean): void {
    this.release();
    this.lastStop = undefined;
    this.player = player;
    player.listeners.add(this.listener);
    this.host.loaded?.(player, reloaded);
  }

  /** Puts a session that has been brought to the present in the run's place. */
  private takeOver(session: Session, next: Move | Stop | undefined): void {
    const { player: old, lastStop: shown } = this;
    if (!old) return;
    const wasStopped = old.status === 'paused';
    const player = new Player(session, old.speed);
    this.adopt(player, true);
    this.breakpoints.bindAll();
    if (!next) return;
    const keepsPlace =
      typeof next === 'object' &&
      next.keepsPlace &&
      this.takesInvalidated &&
      faultOf(next) === faultOf(shown);
    if (wasStopped && !keepsPlace) this.notify('continued', CONTINUED);
    player.takeOver(typeof next === 'object' ? { ...next, keepsPlace } : next);
  }

  private invalidate(): void {
    if (this.takesInvalidated) this.notify('invalidated', { areas: ['variables'] });
  }

  private release(): void {
    this.player?.listeners.delete(this.listener);
    this.player?.end();
    this.output.reset();
  }

  private begin(): void {
    if (!this.player) return;
    this.player.start(this.debugging && this.launch.stopOnEntry === true);
    if (this.player.status === 'running') this.notify('continued', CONTINUED);
  }

  private move(move: Move): Handler {
    return (_, later) => {
      later(() => this.player?.play(move));
      return { allThreadsContinued: true };
    };
  }

  private readonly listener = {
    changed: () => this.output.flush(),
    edited: () => this.invalidate(),
    stopped: (stop: Stop) => this.stopped(stop),
    crashed: (error: unknown) => this.output.error(describeError(error)),
  };

  private stopped(stop: Stop): void {
    const { reason, breakpointIds, error, text } = stop;
    const failure = this.lastStop?.error;
    const state = this.player?.state;
    this.inspection.forget();
    this.output.flush();
    if (reason === 'end') {
      const faulty = this.session.listFindings().some(({ severity }) => severity === 'error');
      this.notify('exited', { exitCode: failure ? 2 : Number(faulty) });
      this.notify('terminated');
      this.player?.listeners.delete(this.listener);
      return;
    }
    // Going on from a failure tries the line again, in case a variable was put right. Failing again ends the run.
    const again = error !== undefined && error.place === failure?.place;
    this.lastStop = stop;
    if (error && !again) this.output.error(describeError(error));
    // A run that is about to be replaced stays, since the text that is being built may be the cure.
    if (error && ((again && !state?.load) || !this.debugging)) {
      this.player?.end();
      return;
    }
    // A new stop would take the cursor from the user, who is at work on the source. Only the values have changed.
    if (stop.keepsPlace) {
      this.invalidate();
      return;
    }
    if (state?.isQuiet) this.quietStops.beforeStop();
    this.notify('stopped', {
      preserveFocusHint: state?.isQuiet,
      reason: this.reasonShown(stop),
      text: error?.message ?? text,
      threadId: THREAD_ID,
      allThreadsStopped: true,
      hitBreakpointIds: breakpointIds,
    });
  }

  private reasonShown(stop: Stop): string {
    const { reason } = stop;
    if (isFault(stop)) return 'exception';
    if (reason !== 'step' && reason !== 'function breakpoint') return reason;
    // For these two reasons to stop, VS Code opens even a greyed frame, which would take the user into the library.
    return this.session.source.frames().findIndex(({ library }) => !library) > 0 ? 'transfer' : reason;
  }
}
