import type { SourceLine } from '../../checks/origins';
import { InputError } from '../../common/input-error';
import { type Restore, restoreAll, saveFlat } from '../../common/snapshot';
import { ScriptHost } from '../../script/host';
import type { ScriptProgram } from '../../script/program';
import type { Container } from '../../script/values';
import { NotUnderstood } from '../../session/language';
import type { Move } from '../../session/moves';
import type { RunAccess } from '../../session/run';
import { type ConsoleSetting, type Frame, NO_FRAME, type Scope, type Source } from '../../session/source';
import { ScriptSource } from '../script/script-source';
import type { Miss } from './misses';
import { Tester } from './tester';

const MOST_TIMELESS_STEPS = 1_000_000;
/** A source is asked for a moment this much early and then inched on, so that no rounding can carry it past. */
const ROUNDING_NS = 2;

/**
 * A test and its program on one timeline. Each advance is one or the other's, and a position is the sum of theirs.
 * A wait ends at the first moment at or after its time, however the run was cut into advances, so it replays exactly.
 */
export class TestSource implements Source {
  readonly isCutShort = true;
  private readonly program: Source;
  private readonly script: ScriptSource;
  private readonly tester: Tester;
  private readonly globals: Container;
  private readonly state = {
    /** The steps that the tester itself has made. */
    steps: 0,
    timelessSteps: 0,
    /** Whether the last advance was the program's. */
    inProgram: false,
    seenNs: 0,
    isOver: false,
  };
  private stepsInProgram = false;

  constructor(
    test: ScriptProgram,
    private readonly run: Pick<RunAccess, 'source' | 'display' | 'findings' | 'output'>,
    private readonly untilNs = Infinity,
  ) {
    const { source, display, findings, output } = run;
    this.program = source;
    this.tester = new Tester(source, display, findings);
    this.globals = source.names(NO_FRAME);
    const surroundings = {
      host: new ScriptHost(display),
      findings,
      log: output.log,
      takes: this.tester.takes,
    };
    this.script = new ScriptSource({ ...test, module: display.module }, surroundings, this.globals);
    this.state.seenNs = display.state.timeNs;
  }

  get checkpointSpacing(): number {
    return this.program.checkpointSpacing;
  }

  get advancesPerMs(): number {
    return this.program.advancesPerMs;
  }

  get board(): Source['board'] {
    return this.program.board;
  }

  get language(): Source['language'] {
    const { language } = this.program;
    const inProgram = (frame: number) => {
      const [source, own] = this.ownerOf(frame);
      if (source !== this.program) throw new NotUnderstood('That cannot be worked out in a test.');
      return own;
    };
    return (
      language && {
        evaluate: (expression, frame) => language.evaluate(expression, inProgram(frame)),
        run: (text, frame, edit) => language.run(text, inProgram(frame), edit),
      }
    );
  }

  get misses(): readonly Miss[] {
    return this.tester.state.misses;
  }

  get position(): number {
    return this.program.position + this.script.position + this.state.steps;
  }

  get ended(): boolean {
    return this.script.ended || this.state.isOver || this.run.display.state.timeNs >= this.untilNs;
  }

  get boundary(): Source['boundary'] {
    return this.ended ? 'none' : this.active.boundary;
  }

  get origin(): number {
    return this.active.origin;
  }

  advance(position: number, timeNs: number, stepping: boolean): void {
    const { program, state } = this;
    const { display } = this.run;
    const plan = this.tester.state;
    // Time that a statement in the Debug Console took is no part of a wait.
    plan.clockNs += display.state.timeNs - state.seenNs;
    state.inProgram = display.state.timeNs < plan.clockNs && !program.ended;
    if (state.inProgram) {
      program.advance(
        position - (this.position - program.position),
        Math.min(timeNs, plan.clockNs - ROUNDING_NS),
        stepping && this.stepsInProgram,
      );
      state.timelessSteps = 0;
    } else {
      this.advanceTest();
    }
    state.seenNs = display.state.timeNs;
  }

  /** From the test, only Step Into enters the program. From the program, a step also ends at the test's next line. */
  beginStep(move: Move): () => boolean {
    const { state } = this;
    const fromProgram = state.inProgram;
    this.stepsInProgram = fromProgram || move === 'in';
    const endsInProgram = this.program.beginStep(fromProgram ? move : move === 'in' ? 'over' : 'continue');
    const endsInTest = this.script.beginStep(fromProgram ? 'in' : move);
    const { stepsInProgram } = this;
    return () => (state.inProgram ? stepsInProgram && endsInProgram() : endsInTest());
  }

  save(): Restore {
    return restoreAll([this.program.save(), this.script.save(), saveFlat([this.state, this.tester.state])]);
  }

  bindLine(file: string, line: number): SourceLine | undefined {
    return this.script.bindLine(file, line) ?? this.program.bindLine(file, line);
  }

  markBreakpoints(origins: ReadonlySet<number>): void {
    this.program.markBreakpoints?.(origins);
  }

  /** Joins the stacks of the test and the program, with the running one on top. */
  frames(): Frame[] {
    return [...this.active.frames(), ...this.resting.frames()];
  }

  scopes(frame: number): Scope[] {
    const [source, own] = this.ownerOf(frame);
    if (source === this.program) return source.scopes(own);
    // A test's expressions see the program's variables, so they are shown beside its own.
    const globals = this.program.scopes(NO_FRAME).filter(({ name }) => name === 'Globals');
    return [...source.scopes(own).map((each) => ({ ...each, name: TEST_SCOPES[each.name] })), ...globals];
  }

  names(frame: number): Container {
    const [source, own] = this.ownerOf(frame);
    return source.names(own);
  }

  consoleSetting(frame: number): ConsoleSetting {
    const [source, own] = this.ownerOf(frame);
    if (source === this.program) return source.consoleSetting(own);
    const { host } = this.program.consoleSetting(NO_FRAME);
    return { ...source.consoleSetting(own), host, outerNames: this.globals };
  }

  private get active(): Source {
    return this.state.inProgram ? this.program : this.script;
  }

  private get resting(): Source {
    return this.state.inProgram ? this.script : this.program;
  }

  private ownerOf(frame: number): [Source, number] {
    const count = frame === 0 ? 1 : this.active.frames().length;
    return frame < count ? [this.active, frame] : [this.resting, frame - count];
  }

  private advanceTest(): void {
    const { script, tester, state } = this;
    const { display } = this.run;
    const { origin } = display;
    try {
      if (++state.timelessSteps > MOST_TIMELESS_STEPS)
        throw new InputError(
          "This loop lets no time pass, and the program runs only in a wait. Use 'wait until'.",
        );
      if (tester.state.steps.length === 0 && !tester.state.hasGivenUp) {
        script.advance();
        return;
      }
      state.steps++;
      state.isOver = tester.state.hasGivenUp;
      display.origin = script.origin;
      tester.step();
    } catch (error) {
      if (!(error instanceof InputError) || error.place) throw error;
      throw error.placedAt(script.frames().at(0)?.place);
    } finally {
      // What the program does between two strobes is still put down to its own last line.
      display.origin = origin;
    }
  }
}

const TEST_SCOPES: Record<string, string> = { Locals: 'Locals', Globals: 'Test' };
