import type { DebugProtocol } from '@vscode/debugprotocol';
import type { SourceLine } from '../checks/origins';
import { describeError, InputError } from '../common/input-error';
import { baseName } from '../common/paths';
import { readText } from '../common/files';
import type { Loader } from '../sources/loader';
import { openSession } from '../sources/open';
import { readOptions } from '../sources/options';
import type { Listener } from '../session/output';
import { Player } from '../session/player';
import type { Move, Stop } from '../session/moves';
import type { Session } from '../session/session';
import type { AdapterHost, LaunchArguments } from './adapter-host';
import { BreakpointRequests } from './breakpoints';
import { CAPABILITIES } from './capabilities';
import { Connection, type Handler, type Handlers } from './connection';
import { ConsoleOutput } from './console-output';
import type { Debuggee } from './debuggee';
import { InspectionRequests } from './inspection';
import { LinkedSources } from './linked-sources';
import { LiveReload } from './live-reload';
import { memoryRequests } from './memory';

const THREAD_ID = 1;
const LISTING_REFERENCE = 1;
const PYTHON_EXCEPTION = /^(\w+)\b[^]*\nTraceback /;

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
  private readonly live = new LiveReload({
    player: () => this.player,
    read: (path) => readText(this.host.files, path),
    open: (prepare, isGivenUp) =>
      this.open(this.launch, prepare, isGivenUp, this.player?.session.output.notes),
    takeOver: (session, failure) => this.takeOver(session, failure),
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
      return this.load(args.arguments ? { program, noDebug, ...args.arguments } : this.launch, later);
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
      if (this.player?.status === 'paused')
        later(() => this.notify('continued', { threadId: THREAD_ID, allThreadsContinued: true }));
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
    ...this.inspection.handlers,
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
    await this.live.giveUp();
    // A Restart that comes during the first build has to know what to start.
    if (!this.player) this.launch = launch;
    const isGivenUp = () => this.closed || this.isSuperseded;
    const session = await this.open(launch, (opened) => this.live.remember(opened), isGivenUp).catch(
      (error: unknown) => {
        // The user has asked for this, so it is no failure to report.
        if (isGivenUp()) return undefined;
        throw error;
      },
    );
    if (!session || this.closed) return;
    this.launch = launch;
    this.adopt(new Player(session, speed), false);
    later(() => {
      this.breakpoints.bindAll();
      if (this.configured) this.begin();
    });
  }

  /** `prepare` counts as part of the loading, and a reload does not repeat the notes in `said`. */
  private open(
    launch: LaunchArguments,
    prepare: (session: Session, loader: Loader) => Promise<void>,
    isGivenUp: () => boolean,
    said?: ReadonlySet<string>,
  ): Promise<Session> {
    const given = readOptions(this.host.configure?.(launch) ?? launch);
    const options = { ...given, program: this.fromClientPath(given.program) };
    const saidBefore = new Set(said);
    const log: Listener = (text, kind) => {
      if (kind === 'log' || !saidBefore.has(text)) this.output.log(text, kind);
    };
    const work = async (hosts: Loader) => {
      const isCancelled = () => isGivenUp() || hosts.isCancelled?.() === true;
      const loader = { ...hosts, optionsAreJson: true, isCancelled };
      const session = await openSession(options, this.host.files, log, loader);
      await this.linkedSources.loaded(session);
      await prepare(session, loader);
      return session;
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

  /** Puts a session that has been brought to the run's moment in its place, paused or moving as that was. */
  private takeOver(session: Session, failure?: Stop): void {
    if (!this.player) return;
    const { status, move, speed } = this.player;
    const wasAtBreakpoint = this.lastStop?.reason === 'breakpoint' && session.source.boundary === 'line';
    const wasAtFault = this.lastStop?.reason === 'failure' || this.lastStop?.reason === 'finding';
    const keepsPlace =
      !wasAtFault && JSON.stringify(this.session.source.frames()) === JSON.stringify(session.source.frames());
    const player = new Player(session, speed);
    this.adopt(player, true);
    this.breakpoints.bindAll();
    if (failure) player.halt(failure);
    else if (status === 'running') player.play(move);
    else player.halt({ reason: wasAtBreakpoint ? 'breakpoint' : 'pause', keepsPlace });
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
    if (this.player.status === 'running')
      this.notify('continued', { threadId: THREAD_ID, allThreadsContinued: true });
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
    crashed: (error: unknown) => this.output.error(`The debugger failed: ${describeError(error)}`),
  };

  private stopped(stop: Stop): void {
    const { reason, breakpointIds, error, text } = stop;
    const failure = this.lastStop?.error;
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
    if (error && (again || !this.debugging)) {
      this.player?.end();
      return;
    }
    // A new stop would take the cursor from the user, who is at work on the source. Only the values have changed.
    if (stop.keepsPlace && this.takesInvalidated) {
      this.invalidate();
      return;
    }
    this.notify('stopped', {
      reason: this.reasonShown(reason),
      text: error?.message ?? text,
      threadId: THREAD_ID,
      allThreadsStopped: true,
      hitBreakpointIds: breakpointIds,
    });
  }

  private reasonShown(reason: Stop['reason']): string {
    if (reason === 'failure' || reason === 'finding') return 'exception';
    if (reason !== 'step' && reason !== 'function breakpoint') return reason;
    // For these two VS Code opens even a greyed frame, which would take the user from their line into the library.
    return this.session.source.frames().findIndex(({ library }) => !library) > 0 ? 'transfer' : reason;
  }
}
