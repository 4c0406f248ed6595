// Performs a test's statements: inputs, and stretches of time in which the program runs.
import { DETENT_NS } from '../../board/inputs';
import type { Findings } from '../../checks/findings';
import { formatDuration } from '../../common/format';
import { InputError } from '../../common/input-error';
import { baseName } from '../../common/paths';
import type { Display } from '../../display/display';
import type { ExecutionContext } from '../../script/execution-context';
import { evaluate } from '../../script/evaluate';
import { checkExpectation } from '../../script/expectations';
import type { Expression, Statement, StatementOf } from '../../script/syntax';
import { changeOf, serialText } from '../../script/test/inputs';
import { asNumber } from '../../script/values';
import type { UserInput } from '../../session/input-log';
import type { Source } from '../../session/source';
import { type Miss, missAt, screenOf } from './misses';

export const PRESS_NS = 100e6;
/** The program has this long to answer a press or a turn. */
export const REST_NS = 100e6;
export const PATIENCE_NS = 10e9;
/** `wait until` looks at the screen this often. */
const LOOK_NS = 1e6;
/** A screen that has stood this long is drawn whole: it outlasts a Clear, and a byte through a backpack. */
export const DRAWN_NS = 5e6;
/** A screen that is never at rest is taken as it comes after this long. */
const RESTLESS_NS = 100e6;
const LONGEST_TEST_NS = 3600e9;

interface PendingWait {
  statement: StatementOf<'waitUntil'>;
  following: () => readonly Statement[];
  fromNs: number;
  withinNs: number;
}

type TestStep = { input: UserInput } | { waitNs: number } | { watch: PendingWait };

export class Tester {
  readonly state = {
    /** The steps that are left of the present statement. */
    steps: [] as TestStep[],
    /** The time that the test has asked for. The program overshoots each wait a little, and that must not add up. */
    clockNs: 0,
    firstHeldNs: Infinity,
    screen: '',
    screenSinceNs: 0,
    /** A `wait until` has failed, and what comes after it would only fail too. */
    hasGivenUp: false,
    misses: [] as Miss[],
  };
  private execution?: ExecutionContext;

  constructor(
    private readonly program: Source,
    private readonly display: Display,
    private readonly findings: Findings,
  ) {
    this.state.clockNs = display.state.timeNs;
  }

  /** The interpreter offers each statement here. The result is false for one that runs as in any script. */
  readonly takes = (
    statement: Statement,
    execution: ExecutionContext,
    following: () => readonly Statement[],
  ): boolean => {
    this.execution = execution;
    if (statement.kind === 'expect' || statement.kind === 'expectRow') {
      const message = checkExpectation(statement, execution);
      if (message !== undefined) this.miss(message, [statement, ...following()], execution);
      return true;
    }
    const steps = this.stepsOf(statement, execution, following);
    this.state.steps = steps ?? [];
    return steps !== undefined;
  };

  /** Takes the next step, once the program has caught up with `clockNs`. */
  step(): void {
    const { state } = this;
    const step = state.steps.shift();
    if (!step) return;
    if ('input' in step) this.apply(step.input);
    else if ('watch' in step) this.look(step.watch);
    else this.pass(step.waitNs);
  }

  private stepsOf(
    statement: Statement,
    execution: ExecutionContext,
    following: () => readonly Statement[],
  ): TestStep[] | undefined {
    const valueOf = (expression: Expression) => evaluate(expression, execution.context);
    const timeOf = (expression: Expression | undefined, usualNs = 0) => {
      const ns = expression ? asNumber(valueOf(expression)) : usualNs;
      if (ns < 0) throw new InputError('A wait cannot be negative.');
      return Math.round(ns);
    };
    switch (statement.kind) {
      case 'wait':
        return [{ waitNs: timeOf(statement.duration) }];
      case 'waitUntil': {
        Object.assign(this.state, { firstHeldNs: Infinity, screen: '' });
        const withinNs = timeOf(statement.within, PATIENCE_NS);
        return [{ watch: { statement, following, fromNs: this.state.clockNs, withinNs } }];
      }
      case 'serial':
        return [{ input: { serial: serialText(statement, valueOf) } }];
      case 'press': {
        const input = changeOf(statement, valueOf);
        const waitNs = timeOf(statement.duration, PRESS_NS);
        return [{ input }, { waitNs }, { input: { ...input, pressed: false } }, { waitNs: REST_NS }];
      }
      case 'hold':
      case 'release':
      case 'set':
      case 'turn': {
        const input = changeOf(statement, valueOf);
        const waits = 'detents' in input && statement.kind === 'turn' && statement.waits;
        return waits
          ? [
              { input },
              { waitNs: Math.round(Math.abs(input.detents) * (input.detentNs ?? DETENT_NS)) + REST_NS },
            ]
          : [{ input }];
      }
      default:
        return undefined;
    }
  }

  private apply(input: UserInput): void {
    const { board } = this.program;
    if (!board) throw new InputError('Only a program on a processor has inputs.');
    if ('serial' in input) board.sendSerial(input.serial);
    else board.inputs.apply(input);
  }

  private pass(ns: number): void {
    if (this.state.clockNs + ns > LONGEST_TEST_NS)
      throw new InputError('A test may take an hour of simulated time. Is a loop going on for ever?');
    this.state.clockNs += ns;
  }

  private look(watch: PendingWait): void {
    const { state, execution, program } = this;
    const { statement, following, fromNs, withinNs } = watch;
    if (!execution) return;
    const { expectation, at } = statement;
    const message = checkExpectation(expectation, execution);
    const leftNs = program.ended ? 0 : fromNs + withinNs - state.clockNs;
    if (message === undefined && (expectation.kind === 'expect' || leftNs <= 0 || this.isDrawn())) return;
    if (message !== undefined) state.screen = '';
    if (leftNs > 0) {
      this.pass(Math.min(LOOK_NS, leftNs));
      state.steps.unshift({ watch });
      return;
    }
    const waited = program.ended ? 'The program has ended.' : `Waited ${formatDuration(withinNs)}.`;
    const place = program.frames().find(({ library, place }) => !library && place)?.place;
    const where = place ? ` The program is on line ${place.line} of ${baseName(place.file)}.` : '';
    const statements = [{ ...expectation, at }, ...following()];
    state.hasGivenUp = this.miss(`${waited} ${message ?? ''}${where}`, statements, execution, {
      isWait: true,
      programAt: place,
    });
  }

  /** Whether the rest of the screen has come too, so that an `expect` may follow. */
  private isDrawn(): boolean {
    const { state } = this;
    const screen = screenOf(this.display).join('\n');
    state.firstHeldNs = Math.min(state.firstHeldNs, state.clockNs);
    if (screen !== state.screen) Object.assign(state, { screen, screenSinceNs: state.clockNs });
    return (
      state.clockNs - state.screenSinceNs >= DRAWN_NS || state.clockNs - state.firstHeldNs >= RESTLESS_NS
    );
  }

  /** Returns false if the user has silenced the finding. */
  private miss(
    message: string,
    statements: Statement[],
    execution: ExecutionContext,
    ending: Pick<Miss, 'isWait' | 'programAt'> = { isWait: false },
  ): boolean {
    const { findings, state } = this;
    const report = { rule: 'expect-failed' as const, message: () => message };
    if (findings.isSilenced(report)) return false;
    if (findings.report(report) !== undefined)
      state.misses.push({ ...missAt(statements, execution), origin: this.display.origin, ...ending });
    return true;
  }
}
