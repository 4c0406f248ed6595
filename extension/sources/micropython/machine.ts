// A board's MicroPython on simulated time. It can stop at each line, at each turn of a call to the host, and at any
// microsecond of a sleep. Each such moment has a position of its own, however the run is cut up.
import type { Board } from '../../board/board';
import type { Fact } from '../../common/fact';
import { type Restore, saveFlat } from '../../common/snapshot';
import { connectBoard } from '../../machine/pins';
import { HostCall, PendingText, type Services } from './calls';
import { PythonClock } from './clock';
import { CodeRegistry, type KnownCode, rowAt } from './codes';
import type { PythonEngine } from './engine';
import { Flash } from './flash';
import { Hardware } from './hardware';
import { ADDRESS, type Compiled } from './vm-memory';
import { type Hooks, PythonInterpreter, LoopLimitError } from './interpreter';
import { PythonInterrupts } from './interrupts';
import { Threads } from './threads';

/** A line takes this long on a Pico, and a call to the hardware adds to it. */
const LINE_US = 5;
const CALL_US = 3;
const NATIVE_LINE_US = 1;
/** USB takes about this long for a byte. */
const PRINTED_BYTE_US = 1;
/** With its memory full, a program would collect at every line. Only then does a collection take time. */
const COLLECTION_US = 2000;
const NEVER = 2 ** 31 - 1;

export interface PythonProgram {
  engine: PythonEngine;
  /** The key is the file's path on the board. */
  files: ReadonlyMap<string, Uint8Array>;
  /** The names of the native functions in each file. */
  nativeFunctions: ReadonlyMap<string, readonly string[]>;
  /** These settings are passed to stand-ins/_board.py. */
  settings: object;
}

export interface MachineListener {
  /** Whether to stop at this line. */
  stopsAt(code: KnownCode, line: number): boolean;
  note(text: string): void;
  /** A call has ruled out the chip that the program was taken to be for. */
  showsChip(chip: Fact<string>): void;
}

/** Python that the debugger runs on top of the stopped program. These may throw to end it. */
export interface DebuggerCall {
  stepped(): void;
  calls(name: string, call: HostCall): number | undefined;
  compiled(code: Compiled): void;
  print(bytes: Uint8Array): void;
}

export class PythonMachine implements Hooks {
  readonly state = {
    phase: 'booting' as 'booting' | 'running' | 'ended',
    isAtLine: false,
    /** The function that is at work, and the instruction at which a line last began. */
    codeState: 0,
    lineStart: 0,
    /** The line that ran last, and the position at which it began. */
    file: '',
    line: 0,
    linePosition: 0,
    collectedUs: -Infinity,
    /** For each `file:line`, the position at which an exception last passed it. */
    raised: new Map<string, number>(),
    /** The place of the last exception, for when there is no traceback, and whether it is still propagating. */
    lastRaised: '',
    isRaising: false,
    traceback: undefined as string | undefined,
  };
  readonly clock: PythonClock;
  readonly interpreter: PythonInterpreter;
  readonly codes: CodeRegistry;
  readonly pendingText = new PendingText();
  readonly threads: Threads;
  readonly interrupts: PythonInterrupts;
  /** Setting this ends the advance at the next moment. */
  shouldStop = false;
  private debuggerCall?: DebuggerCall;
  private readonly pending = new HostCall(() => this.interpreter.vmMemory);
  private readonly services: Partial<Services>;
  private readonly names = new Map<number, string>();
  private readonly powerOn: Restore;

  constructor(
    private readonly board: Board,
    program: PythonProgram,
    private readonly listener: MachineListener,
  ) {
    const clock = (this.clock = new PythonClock());
    const hardware = new Hardware(board, clock);
    const flash = new Flash(program.files, this.pendingText);
    this.codes = new CodeRegistry(() => this.interpreter.vmMemory, program.nativeFunctions);
    this.threads = new Threads(this.pending);
    this.interrupts = new PythonInterrupts(clock, hardware, this.threads);
    const parts = [hardware, flash, this.pendingText];
    this.services = Object.assign(
      this.ownServices(program),
      this.interrupts.services,
      ...parts.map(({ services }) => services),
    ) as Services;
    const states = [this, this.pending, this.threads, ...parts].map(({ state }) => state);
    clock.keepWith(() => saveFlat(states));
    this.interpreter = new PythonInterpreter(program.engine, this);
    this.powerOn = this.interpreter.save();
    connectBoard(board, clock, hardware);
  }

  get hasStopped(): boolean {
    return this.state.phase === 'ended' || this.state.traceback !== undefined;
  }

  /** Goes on to a limit, to a line that the listener wants, or until `shouldStop`. */
  run(position: number, timeUs: number): void {
    const { clock, state } = this;
    const from = clock.state.position;
    Object.assign(clock.end, { position, timeUs });
    this.shouldStop = false;
    do this.resume();
    while (!this.hasStopped && (clock.state.position === from || !this.isAtEnd));
    if (state.phase === 'ended') clock.spend(0);
  }

  save(): Restore {
    return this.restoring([this.clock.save(), this.interpreter.save()]);
  }

  saveBriefly(): Restore {
    return this.restoring([this.clock.save(), this.interpreter.saveBriefly()]);
  }

  /** Leaves the program at its place. Unless it `takesTime`, the board does not go on meanwhile. */
  runErrand(code: string, debuggerCall: DebuggerCall, takesTime: boolean): void {
    const { clock, pending } = this;
    const [{ position }, call] = [clock.state, { ...pending.state }];
    Object.assign(clock.end, { position: Infinity, timeUs: Infinity });
    this.debuggerCall = debuggerCall;
    this.interrupts.isHeld = true;
    clock.isStill = !takesTime;
    try {
      this.interpreter.runAside(code);
    } finally {
      this.debuggerCall = undefined;
      clock.isStill = this.interrupts.isHeld = false;
      clock.state.position = position;
      Object.assign(pending.state, call);
    }
  }

  step(codeState: number, jumpedBack: boolean, raises: boolean, resumed: boolean): number {
    if (!resumed) {
      const { state, clock, debuggerCall } = this;
      const { vmMemory } = this.interpreter;
      const code = this.codes.of(codeState);
      const instruction = vmMemory.instructionOf(codeState);
      const row = rowAt(code, instruction);
      const [start, line] = [code.starts[row], code.lines[row]];
      vmMemory.setWord(ADDRESS.lineEnd, code.isHidden ? NEVER : (code.starts.at(row + 1) ?? NEVER));
      if (code.isHidden || !(raises || jumpedBack || instruction === start)) return 0;
      if (debuggerCall) return (debuggerCall.stepped(), 0);
      clock.spend(raises ? 0 : code.isNative ? NATIVE_LINE_US : LINE_US);
      state.codeState = codeState;
      state.file = code.file;
      state.line = line;
      state.linePosition = clock.state.position;
      // A loop's test is compiled after its body, into the middle of the last line. Only a jump back enters a line there.
      state.isAtLine = !raises && (instruction === start || start !== state.lineStart);
      if (state.isAtLine) state.lineStart = start;
      if (raises && !state.isRaising) state.lastRaised = `${code.file}:${line}`;
      state.isRaising = raises;
      if (raises) state.raised.set(`${code.file}:${line}`, clock.state.position);
      else if (!this.interrupts.state.isMasked) this.threads.endTurnIfDue(clock.timeUs);
      if (state.isAtLine && this.listener.stopsAt(code, line)) this.shouldStop = true;
      if (this.mustSuspend) return this.interpreter.suspend();
    }
    return !raises && this.interrupts.isDue ? this.interrupts.state.dispatcher : 0;
  }

  call(args: number, resumed: boolean): number {
    const { state, pending, debuggerCall, clock } = this;
    const { vmMemory } = this.interpreter;
    const progress = pending.state;
    const name = this.nameOf(vmMemory.word(args));
    pending.address = args;
    if (!resumed) {
      progress.turn = 0;
      progress.result = debuggerCall?.calls(name, pending);
      if (progress.result === undefined) clock.spend(CALL_US);
    }
    for (; progress.result === undefined; progress.turn++) {
      const service = this.services[name];
      progress.result = service ? service(pending) : -1;
      if (debuggerCall || !this.mustSuspend) continue;
      progress.turn++;
      state.isAtLine = false;
      state.codeState = vmMemory.word(ADDRESS.codeState);
      return this.interpreter.suspend();
    }
    return vmMemory.ofInteger(progress.result);
  }

  compiled(code: Compiled): void {
    if (this.debuggerCall) this.debuggerCall.compiled(code);
    else this.codes.remember(code);
  }

  print(bytes: Uint8Array): void {
    if (this.debuggerCall) {
      this.debuggerCall.print(bytes);
      return;
    }
    for (const byte of bytes) this.board.serialOut(byte);
    this.clock.passTo(this.clock.timeUs + bytes.length * PRINTED_BYTE_US);
  }

  /** Whether the present advance must end now. */
  private get isAtEnd(): boolean {
    return this.shouldStop || this.clock.isAtEnd;
  }

  private get mustSuspend(): boolean {
    return (
      this.isAtEnd ||
      this.interpreter.wantsCollection ||
      this.threads.state.yieldsUntilUs !== undefined ||
      this.interrupts.isResetDue
    );
  }

  /** Whatever has to be done to a suspended interpreter is done as it goes on, so that a stop shows none of it. */
  private resume(): void {
    const { state, interpreter, threads, clock } = this;
    if (this.interrupts.isResetDue) this.reset();
    let code: string | undefined;
    if (state.phase === 'booting') {
      state.phase = 'running';
      code = `${interpreter.mounting}\nimport _boot\n_boot.main()`;
    } else if (interpreter.wantsCollection) {
      interpreter.collect(threads.contexts);
      if (clock.timeUs - state.collectedUs < COLLECTION_US) clock.passTo(state.collectedUs + COLLECTION_US);
      state.collectedUs = clock.timeUs;
      this.forgetAddresses();
    }
    let switches = threads.state.yieldsUntilUs !== undefined;
    try {
      for (; ; switches = true, code = undefined) {
        if (switches && threads.switch(interpreter, clock.timeUs)) code = "__import__('_thread').enter()";
        if (interpreter.run(code)) return;
        if (threads.state.waiting.length === 0) break;
      }
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      this.crash(error);
      return;
    }
    Object.assign(state, { phase: 'ended', isAtLine: false, codeState: 0 });
  }

  /** Fails as an exception with no traceback does, so that the run goes back to the start of the line. */
  private crash(error: Error): void {
    const { state, clock } = this;
    state.traceback =
      error instanceof LoopLimitError
        ? 'One operation on this line would take a board many seconds, and cannot be paused. Look for a huge number or range, or a pattern that backtracks.'
        : `MicroPython has crashed (${error.message}). Look for endless recursion, memory that is used up, or a write to a raw address.`;
    state.lastRaised = `${state.file}:${state.line}`;
    state.raised.set(state.lastRaised, state.linePosition);
    clock.spend(0);
  }

  private reset(): void {
    if (this.interrupts.state.watchdogUs > 0)
      this.listener.note('The watchdog was not fed in time, and has restarted the program.');
    this.powerOn();
    this.forgetAddresses();
    this.clock.resetParts();
    this.threads.reset();
    this.state.phase = 'booting';
  }

  private restoring(parts: Restore[]): Restore {
    return () => {
      for (const restore of parts) restore();
      this.forgetAddresses();
    };
  }

  private forgetAddresses(): void {
    this.codes.forgetAddresses();
    this.names.clear();
  }

  private nameOf(object: number): string {
    let name = this.names.get(object);
    if (name === undefined) this.names.set(object, (name = this.interpreter.vmMemory.text(object)));
    return name;
  }

  private ownServices({ settings }: PythonProgram): Services {
    const { state, clock, threads } = this;
    return {
      settings: () => this.pendingText.offer(JSON.stringify(settings)),
      ticks: (call) => Math.floor(clock.timeUs / call.integer(0)) % 2 ** 30,
      spawn: () => threads.spawn(clock.timeUs),
      thread: () => threads.state.id,
      note: (call) => (this.listener.note(call.text(0)), 0),
      chip: (call) => (
        this.listener.showsChip({ value: call.text(0), from: 'program', because: call.text(1) }),
        0
      ),
      fail: (call) => ((state.traceback = call.text(0)), (this.shouldStop = true), 0),
    };
  }
}
