import {
  namesOf,
  plainName,
  type ProcessorCheck,
  type FirmwareContext,
} from '../../../machine/checks/context';

const HANDLER = /^_?Error_Handler$/;
/** A handler that an older CubeMX wrote is empty and returns, so the program must stay in it this long. */
const MIN_WAIT_TICKS = 10;
/** The test stands just above the call, and may be wrapped. */
const LINES_ABOVE = 4;

/** `error-handler`: the program has given up in CubeMX's `Error_Handler`, and stays there. */
export class ErrorHandlerCheck implements ProcessorCheck {
  readonly state = { ticks: 0, hasReported: false };

  constructor(private readonly context: FirmwareContext) {}

  tick(): void {
    const { context, state } = this;
    if (state.hasReported) return;
    const { calls } = context;
    const handler = calls.findIndex(({ level }) => level && HANDLER.test(plainName(level.scope.name)));
    state.ticks = handler < 0 ? 0 : state.ticks + 1;
    if (handler < 0 || (state.ticks < MIN_WAIT_TICKS && !context.cpu.halted)) return;
    state.hasReported = true;
    const callers = calls.slice(handler + 1);
    const [caller = 'The program'] = namesOf(callers).map((name) => `${name}()`);
    const origin = callers.at(0)?.level?.origin;
    const canBeShown = origin !== undefined && context.lines.canBeShown(origin);
    const failed = canBeShown ? this.testedCall(origin) : undefined;
    context.report({
      rule: 'error-handler',
      at: canBeShown ? { origin, timeNs: context.timeNs } : context.here(callers),
      message: () =>
        `${caller} has called Error_Handler()${failed ? ` because ${failed}() failed` : ''}, and it does not return, so the glass stays as it is. ` +
        `Stop at ${failed ? 'that call' : 'the test before it'} and step in to see why: a setting may be wrong, or it may need hardware that is not simulated.`,
    });
  }

  private testedCall(origin: number): string | undefined {
    for (let above = 0; above <= LINES_ABOVE; above++) {
      const condition = this.context.sourceAt(origin, -above)?.condition;
      if (condition) return condition.callee;
    }
    return undefined;
  }
}
