import type { Checks } from '../../checks/checks';
import type { Fact } from '../../common/fact';
import { hasCallingConvention, hasDiagnostics, hasInterrupts } from '../cpu';
import { BadStringCheck } from './bad-string';
import { ClockCheck } from './clock-mismatch';
import { CutTextCheck } from './cut-text';
import { InterruptedWriteCheck } from './interrupted-write';
import { PrintfFloatCheck } from './printf-float';
import { ResetCheck } from './resets';
import { type ProcessorCheck, FirmwareContext, type FirmwareContextOptions, TICK_NS } from './context';
import { StackCheck } from './stack-overflow';
import { StuckCheck } from './stuck-in-interrupt';

interface Setting extends FirmwareContextOptions {
  checks: Checks;
  builtFor?: Fact<number>;
  moreChecks?: (context: FirmwareContext) => ProcessorCheck[];
}

/** The table of the processor's checks, and the source of their events. No event depends on where a run pauses. */
export class ProcessorChecks {
  private readonly context: FirmwareContext;
  private readonly all: ProcessorCheck[];

  constructor(setting: Setting) {
    const { checks, builtFor, cpu } = setting;
    const context = (this.context = new FirmwareContext(setting));
    const knowsArguments = context.has(hasDiagnostics) && context.has(hasCallingConvention);
    const knowsHandlers = context.has(hasDiagnostics) && context.has(hasInterrupts);
    const all = checks.add<ProcessorCheck>([
      knowsArguments && new StackCheck(context),
      knowsHandlers && new ResetCheck(context),
      context.has(hasInterrupts) && new InterruptedWriteCheck(context),
      knowsHandlers && new StuckCheck(context),
      knowsArguments && new PrintfFloatCheck(context),
      knowsArguments && new BadStringCheck(context),
      knowsArguments && new CutTextCheck(context),
      builtFor && new ClockCheck(context, builtFor, cpu.clockHz),
      ...(setting.moreChecks?.(context) ?? []),
    ]);
    this.all = all;
    if (!hasDiagnostics(cpu)) return;
    cpu.watch({
      variablesEnd: context.variablesEnd,
      heapEndAt: context.heapEndAt,
      stackOverflowed: (top, floor) => all.forEach((check) => check.stackOverflowed?.(top, floor)),
      watchdogExpired: (watchdog) => all.forEach((check) => check.watchdogExpired?.(watchdog)),
      faulted: (fault) => all.forEach((check) => check.faulted?.(fault)),
    });
  }

  /** A run must pause at this cycle, and at each `Mark.probe`. */
  get nextTickCycles(): number {
    const { cycles, clockHz } = this.context.cpu;
    const tickCycles = Math.ceil((TICK_NS * clockHz) / 1e9);
    return (Math.floor(cycles / tickCycles) + 1) * tickCycles;
  }

  /** Takes the `nextTickCycles` from before the run. */
  afterRun(tickCycles: number): void {
    const { context } = this;
    context.visitProbes();
    if (context.cpu.cycles >= tickCycles || context.cpu.halted) for (const check of this.all) check.tick?.();
  }
}
