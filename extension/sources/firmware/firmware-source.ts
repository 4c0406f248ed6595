import type { Checks } from '../../checks/checks';
import type { Findings } from '../../checks/findings';
import { NO_ORIGIN, type SourceLine } from '../../checks/origins';
import { type Display, Outcome } from '../../display/display';
import { hex } from '../../common/format';
import type { TrialProgram } from '../../setup/traffic/probe';
import { WiredBoard } from '../../board/wired-board';
import type { Wiring } from '../../board/wiring';
import { CallStack } from '../../machine/code/call-stack';
import { ProcessorChecks } from '../../machine/checks/processor-checks';
import type { SourceLines } from '../../machine/checks/source-lines';
import type { Target } from '../../processors/family';
import { MAX_LEVELS } from '../../machine/code/line-starts';
import { type Cpu, shownAddress } from '../../machine/cpu';
import type { FirmwareImage } from '../../machine/image';
import type { Container } from '../../script/values';
import { BareConsole } from '../bare-console';
import type { Output } from '../../session/output';
import type { Move } from '../../session/moves';
import { type Restore, restoreAll, saveFlat } from '../../common/snapshot';
import type { ConsoleSetting, Frame, Scope, Source } from '../../session/source';
import { FirmwareLines, Mark } from '../../machine/code/lines';
import { isArduinoCore } from '../../machine/code/own-code';
import { SerialLines } from '../../board/serial';
import { Stepper } from './stepper';
import { FirmwareVariables } from './variables';

/** One advance runs at most this many cycles, so that the thread is given back in time. */
const CYCLES_AT_ONCE = 100_000;
const CHECKPOINT_CYCLES = 500_000;
const SILENCE_NS = 3e9;

interface FirmwareSetting {
  target: Target;
  image: FirmwareImage;
  wiring: Wiring;
  parts: TrialProgram['parts'];
  display: Display;
  checks: Checks;
  findings: Findings;
  sourceLines: SourceLines;
  output: Output;
  untilNs?: number;
  /** From the path that the compiler recorded to the path here, for the files that were found. */
  localPaths: Map<string, string>;
}

/**
 * A position is the cycle count times `MAX_LEVELS`, plus the index of the current line among those that begin at PC.
 * Several lines can begin there, such as the call of an inlined function and that function's first line.
 */
export class FirmwareSource implements Source {
  readonly checkpointSpacing: number;
  readonly advancesPerMs = 1;
  readonly board: WiredBoard;
  readonly lines: FirmwareLines;
  private readonly cpu: Cpu;
  private readonly stack: CallStack;
  private readonly stepper: Stepper;
  private readonly processorChecks: ProcessorChecks;
  private readonly variables: FirmwareVariables;
  private readonly serial: SerialLines;
  private readonly console: BareConsole;
  private readonly state = { start: 0, transferCycles: -1 };
  private sawTransfer = false;
  private findingCount = 0;
  private hasReportedSilence = false;

  constructor(private readonly setting: FirmwareSetting) {
    const { display, findings, output, image, wiring, target } = setting;
    this.serial = new SerialLines(output.log);
    this.board = new WiredBoard(
      target.pinout,
      wiring,
      display,
      {
        // The backpack gets its byte whatever the processor happens to be doing by then.
        strobing: () =>
          (display.origin = this.stack.ownLine(wiring.i2c !== undefined) || this.lineWithoutOwnCode()),
        driven: () =>
          (this.sawTransfer || findings.list.length !== this.findingCount) && this.cpu.interruptRun(),
      },
      setting.parts,
    );
    this.board.serialOut = (byte) => this.serial.add(byte, this.board.timeNs);
    this.cpu = target.start(this.board);
    this.checkpointSpacing = CHECKPOINT_CYCLES * this.cpu.pace * MAX_LEVELS;
    this.lines = new FirmwareLines(image, this.cpu, findings.origins, setting.localPaths);
    this.stack = new CallStack(this.cpu, this.lines.code, this.lines);
    this.stepper = new Stepper({
      cpu: this.cpu,
      lines: this.lines,
      stack: this.stack,
      origins: findings.origins,
      hasLines: image.debug !== undefined,
      state: this.state,
    });
    findings.library = () => this.stack.library(wiring.i2c !== undefined);
    this.variables = new FirmwareVariables(this.cpu, image, (file) => this.lines.ownCode.isOwnFile(file));
    this.processorChecks = new ProcessorChecks({
      ...setting,
      builtFor: target.builtFor,
      moreChecks: target.checks,
      cpu: this.cpu,
      lines: this.lines,
      stack: this.stack,
      isOverI2c: wiring.i2c !== undefined,
      timeNs: () => this.board.socket.timeNs,
      lineWithoutOwnCode: () => this.lineWithoutOwnCode(),
    });
    this.console = new BareConsole(display);
    display.strobeWatchers.push({
      strobed: ({ outcome }) => (this.sawTransfer ||= outcome !== Outcome.half),
    });
  }

  get position(): number {
    return this.cpu.cycles * MAX_LEVELS + this.state.start;
  }

  get ended(): boolean {
    return (
      this.cpu.halted !== undefined || this.setting.display.state.timeNs >= (this.setting.untilNs ?? Infinity)
    );
  }

  get boundary(): Source['boundary'] {
    return this.stepper.boundary;
  }

  get origin(): number {
    return this.stepper.origin;
  }

  /** The user's call that is behind what the processor is doing. */
  ownLine(beneathInterrupts: boolean): number {
    return this.stack.ownLine(beneathInterrupts) || this.lineWithoutOwnCode();
  }

  advance(position: number, timeNs: number, stepping: boolean): void {
    const { cpu, state, setting } = this;
    const mask = Mark.breakpoint | (stepping ? this.stepper.marks : 0);
    const limitCycles = Math.floor(position / MAX_LEVELS);
    const starts = cpu.asleep ? undefined : this.lines.code.lineStarts.get(cpu.pc);
    if (
      starts &&
      state.start + 1 < starts.length &&
      (this.lines.marksAt(cpu.pc) & mask || limitCycles === cpu.cycles)
    ) {
      state.start++;
      return;
    }
    const leftNs = Math.min(timeNs + 1, setting.untilNs ?? Infinity) - setting.display.state.timeNs;
    const cycles = Math.min(CYCLES_AT_ONCE * cpu.pace, Math.ceil((leftNs * cpu.clockHz) / 1e9));
    this.sawTransfer = false;
    this.findingCount = setting.findings.list.length;
    state.start = 0;
    const { nextTickCycles } = this.processorChecks;
    this.board.socket.keepingTime(() =>
      cpu.run(
        Math.min(limitCycles, cpu.cycles + cycles, nextTickCycles),
        this.lines.marks,
        mask | Mark.probe,
      ),
    );
    this.processorChecks.afterRun(nextTickCycles);
    this.afterRun();
  }

  beginStep(move: Move): () => boolean {
    return this.stepper.beginStep(move);
  }

  save(): Restore {
    return restoreAll([
      this.cpu.save(),
      this.board.save(),
      saveFlat([this.state, this.serial.state, this.console.state]),
    ]);
  }

  bindLine(file: string, line: number): SourceLine | undefined {
    return this.lines.bind(file, line);
  }

  markBreakpoints(origins: ReadonlySet<number>): void {
    this.lines.markBreakpoints(origins);
  }

  frames(): Frame[] {
    return this.stepper.frames();
  }

  scopes(frame: number): Scope[] {
    return this.variables.scopes(this.stepper.calls().at(frame));
  }

  names(frame: number): Container {
    return this.variables.names(this.stepper.calls().at(frame), this.console.names);
  }

  consoleSetting(frame: number): ConsoleSetting {
    return this.console.setting(this.names(frame));
  }

  /** A global object's constructor runs before `main`, on no line of the user's but the one that declares it. */
  private lineWithoutOwnCode(): number {
    if (!this.setting.image.debug) return NO_ORIGIN;
    const levels = this.stack.calls(Infinity).flatMap(({ level }) => level ?? []);
    const declared = levels
      .map(({ scope }) => this.lines.objects.get(scope.name.split('::')[0]))
      .find(Boolean);
    const outermost = levels.findLast(
      ({ origin }) => origin !== NO_ORIGIN && !isArduinoCore(this.lines.fileOf(origin)),
    );
    return declared ?? outermost?.origin ?? NO_ORIGIN;
  }

  private afterRun(): void {
    const { cpu, state, board, ended } = this;
    const { output } = this.setting;
    if (this.sawTransfer) state.transferCycles = cpu.cycles;
    this.serial.flushIfIdle(ended ? Infinity : board.timeNs);
    if (cpu.halted === 'blank')
      output.note(
        `The processor ran into empty flash at ${hex(shownAddress(cpu, cpu.pc), 4)}. Is the option mcu right, and did the stack overflow?`,
      );
    // A late start is no fault: a run that has an end is judged there, and a trial has seen the transfers come.
    const isOverdue =
      this.setting.untilNs === undefined && !board.wiring.tried && board.socket.timeNs >= SILENCE_NS;
    if (state.transferCycles >= 0 || this.hasReportedSilence || !(ended || isOverdue)) return;
    this.hasReportedSilence = true;
    if (board.silence) output.note(board.silence);
  }
}
