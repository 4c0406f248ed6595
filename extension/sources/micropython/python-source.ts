import type { TrialProgram } from '../../setup/traffic/probe';
import { SerialLines } from '../../board/serial';
import { WiredBoard } from '../../board/wired-board';
import { NO_ORIGIN, type SourceLine } from '../../checks/origins';
import { baseName, pathKey } from '../../common/paths';
import { type Restore, restoreAll, saveFlat } from '../../common/snapshot';
import { Outcome } from '../../display/display';
import type { Container } from '../../script/values';
import type { Move } from '../../session/moves';
import { type ConsoleSetting, type Frame, LateFailure, type Scope, type Source } from '../../session/source';
import { BareConsole } from '../bare-console';
import type { PoweredDisplay, BoardSource } from '../board-session';
import { PythonCallStack, type PythonCall } from './call-stack';
import { STEP } from './clock';
import { type PythonFailure, readTraceback } from './failure';
import type { BoardFolder } from './folder';
import { ADDRESS } from './vm-memory';
import { Inspector } from './inspector';
import { PythonMachine, type PythonProgram } from './machine';

/** The most that one advance runs, so that the thread is given back in time. */
export const POSITIONS_AT_ONCE = 1000 * STEP;
const SILENCE_NS = 3e9;

export class PythonSource implements BoardSource {
  readonly checkpointSpacing = 10_000 * STEP;
  readonly advancesPerMs = 1;
  readonly board: WiredBoard;
  readonly language: Inspector;
  private readonly machine: PythonMachine;
  private readonly stack: PythonCallStack;
  private readonly serial: SerialLines;
  private readonly console: BareConsole;
  private readonly state = { transferPosition: -1 };
  private readonly linesByFile = new Map<string, number[]>();
  /** A repeated exception reuses its failure, since the debugger recognises it by its place. */
  private readonly failures = new Map<string, PythonFailure>();
  private breakpoints: readonly (SourceLine | undefined)[] = [];
  private isStepping = true;
  private sawTransfer = false;
  private findingCount = 0;
  private hasToldOfSilence = false;

  constructor(
    private readonly powered: PoweredDisplay,
    private readonly folder: BoardFolder,
    program: PythonProgram,
    { pinout, parts }: TrialProgram,
  ) {
    const { display, output, checks, wiring } = powered;
    const listener = {
      strobing: () => (display.origin = this.ownLine()),
      driven: () => {
        if (this.sawTransfer || checks.findings.list.length !== this.findingCount)
          this.machine.shouldStop = true;
      },
    };
    this.serial = new SerialLines(output.log);
    this.board = new WiredBoard(pinout, wiring.value, display, listener, parts);
    this.board.serialOut = (byte) => this.serial.add(byte, this.board.timeNs);
    this.machine = new PythonMachine(this.board, program, {
      note: (text) => output.note(text),
      showsChip: (chip) => (powered.setup.mcu = chip),
      stopsAt: ({ file }, line) =>
        this.isStepping
          ? folder.files.has(file)
          : this.breakpoints.some(
              (place) => place?.line === line && place.file === folder.files.get(file)?.path,
            ),
    });
    this.stack = new PythonCallStack(this.machine, folder);
    this.language = new Inspector(this.machine, this.stack, this.board);
    this.console = new BareConsole(display);
    checks.findings.library = () => {
      const calls = this.runningCalls();
      return this.stack.driverDepth(calls) > 0 ? baseName(calls[0].code.file) : undefined;
    };
    display.strobeWatchers.push({
      strobed: ({ outcome }) => (this.sawTransfer ||= outcome !== Outcome.half),
    });
    // A run begins at its first line.
    this.board.socket.keepingTime(() => this.machine.run(Infinity, Infinity));
    if (this.machine.state.traceback !== undefined) throw this.failure(this.machine.state.traceback);
  }

  get position(): number {
    return this.machine.clock.state.position;
  }

  get ended(): boolean {
    const { powered, machine } = this;
    const isOver =
      machine.state.phase === 'ended' || powered.display.state.timeNs >= (powered.untilNs ?? Infinity);
    return isOver && machine.state.traceback === undefined;
  }

  get boundary(): Source['boundary'] {
    return this.machine.state.isAtLine && this.stack.calls().at(0)?.place ? 'line' : 'none';
  }

  get origin(): number {
    return this.machine.state.isAtLine ? this.originOf(this.stack.calls().at(0)) : NO_ORIGIN;
  }

  ownLine(): number {
    const calls = this.runningCalls();
    return this.originOf(calls.at(this.stack.driverDepth(calls)));
  }

  advance(position: number, timeNs: number, stepping: boolean): void {
    const { machine, powered, board } = this;
    if (machine.state.traceback !== undefined) throw this.failure(machine.state.traceback);
    const leftNs = Math.min(timeNs + 1, powered.untilNs ?? Infinity) - powered.display.state.timeNs;
    const timeUs = machine.clock.timeUs + Math.ceil(leftNs / 1000);
    this.isStepping = stepping;
    this.sawTransfer = false;
    this.findingCount = powered.checks.findings.list.length;
    board.socket.keepingTime(() =>
      machine.run(Math.min(position, this.position + POSITIONS_AT_ONCE), timeUs),
    );
    this.afterRun();
  }

  /** No step wanders into another thread or task, or into an interrupt. */
  beginStep(move: Move): () => boolean {
    const { interrupts, threads, interpreter } = this.machine;
    const { vmMemory } = interpreter;
    const [{ isMasked }, { id }] = [interrupts.state, threads.state];
    const from = this.stack.calls().slice(this.greyedDepth);
    const innermost = from.at(0)?.codeState ?? 0;
    const awaits = move !== 'back' && innermost !== 0 && vmMemory.isGenerator(innermost);
    const owner = vmMemory.functionOf(innermost);
    const isSuspended = () =>
      awaits && vmMemory.functionOf(innermost) === owner && vmMemory.instructionOf(innermost) !== 0;
    return () => {
      const isOtherThread =
        threads.state.id !== id && threads.state.waiting.some((thread) => thread.id === id);
      if (isOtherThread || (interrupts.state.isMasked && !isMasked)) return false;
      if (move === 'in' || from.length === 0) return true;
      const calls = this.stack.calls();
      if (isSuspended() && !from.some(({ codeState }) => codeState === calls[0].codeState)) return false;
      // A task that has ended is followed by any other.
      const isTaskOver =
        awaits && !isSuspended() && !calls.some(({ codeState }) => codeState === from.at(1)?.codeState);
      return isTaskOver || calls.length < from.length + Number(move !== 'out');
    };
  }

  save(): Restore {
    return restoreAll([
      this.machine.save(),
      this.board.save(),
      saveFlat([this.state, this.serial.state, this.console.state]),
    ]);
  }

  bindLine(file: string, line: number): SourceLine | undefined {
    const [name, found] =
      [...this.folder.files].find(([, { path }]) => pathKey(path) === pathKey(file)) ?? [];
    if (name === undefined || found?.text === undefined) return undefined;
    const lines = this.linesByFile.get(name) ?? this.language.linesOf(name);
    this.linesByFile.set(name, lines);
    const bound = lines.find((each) => each >= line);
    return bound === undefined ? undefined : { file: found.path, line: bound };
  }

  markBreakpoints(origins: ReadonlySet<number>): void {
    this.breakpoints = Array.from(origins, (origin) => this.powered.checks.findings.origins.lineOf(origin));
  }

  frames(): Frame[] {
    const { greyedDepth } = this;
    return this.stack
      .calls()
      .map(({ code, place }, index) => ({ name: code.name, place, library: !place || index < greyedDepth }));
  }

  scopes(frame: number): Scope[] {
    return this.language.scopes(frame);
  }

  names(frame: number): Container {
    return this.language.names(frame, this.console.names);
  }

  consoleSetting(frame: number): ConsoleSetting {
    return this.console.setting(this.names(frame));
  }

  /** A stop for what the driver has sent is shown at the user's call. */
  private get greyedDepth(): number {
    return this.state.transferPosition === this.position ? this.stack.driverDepth(this.stack.calls()) : 0;
  }

  /** The analogue inputs that the program reads, and that nobody has set. */
  private get restingInputs(): string[] {
    const { board } = this;
    const isResting = (line: number) =>
      board.wasSampled(line) && board.inputs.volts(line) === board.pinout.supplyVolts / 2;
    return board.pinout.analog.flatMap(({ name, line }) => (isResting(line) ? name : []));
  }

  private runningCalls(): PythonCall[] {
    return this.stack.calls(this.machine.interpreter.vmMemory.word(ADDRESS.codeState));
  }

  private originOf(call: PythonCall | undefined): number {
    return call?.place
      ? this.powered.checks.findings.origins.idOf(call.place.file, call.place.line)
      : NO_ORIGIN;
  }

  /** An exception is known to be uncaught only once it has passed every caller, so the run goes back to where it arose. */
  private failure(traceback: string): LateFailure {
    const failure =
      this.failures.get(traceback) ??
      readTraceback(traceback, this.folder, this.machine.state.lastRaised, this.restingInputs);
    this.failures.set(traceback, failure);
    const raisedAt = failure.lines.flatMap((line) => this.machine.state.raised.get(line) ?? []).at(0);
    return new LateFailure(failure.message, failure.place, this.position - (raisedAt ?? this.position));
  }

  private afterRun(): void {
    const { board, powered, ended, machine } = this;
    if (this.sawTransfer || powered.checks.findings.list.length !== this.findingCount)
      this.state.transferPosition = machine.state.isAtLine ? -1 : this.position;
    this.serial.flushIfIdle(ended || machine.hasStopped ? Infinity : board.timeNs);
    const isOverdue =
      powered.untilNs === undefined && !board.wiring.tried && board.socket.timeNs >= SILENCE_NS;
    if (this.hasToldOfSilence || !(ended || isOverdue)) return;
    this.hasToldOfSilence = true;
    if (board.silence) powered.output.note(board.silence);
  }
}
