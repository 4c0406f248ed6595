import type { Checks } from '../../checks/checks';
import type { Fact } from '../../common/fact';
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
  clockHz: number;
  builtFor?: Fact<number>;
  moreChecks?: (context: FirmwareContext) => ProcessorCheck[];
}

/** Every check that watches the processor. What they see does not depend on where a run pauses. */
export class ProcessorChecks {
  private readonly context: FirmwareContext;
  private readonly all: ProcessorCheck[];

  constructor(setting: Setting) {
    const { checks, display, clockHz, builtFor, cpu } = setting;
    const context = (this.context = new FirmwareContext(setting));
    const stack = new StackCheck(context);
    const resets = new ResetCheck(context);
    this.all = [
      stack,
      resets,
      new InterruptedWriteCheck(context),
      new StuckCheck(context),
      new PrintfFloatCheck(context),
      new BadStringCheck(context, stack),
      new CutTextCheck(context),
      ...(builtFor ? [new ClockCheck(context, builtFor, clockHz)] : []),
      ...(setting.moreChecks?.(context) ?? []),
    ];
    for (const check of this.all) {
      checks.add(check);
      if (check.strobed) display.strobeWatchers.push({ strobed: check.strobed.bind(check) });
    }
    cpu.watch({
      variablesEnd: stack.variablesEnd,
      heapEndAt: stack.heapEndAt,
      stackOverflowed: (top, floor) => stack.overflowed(top, floor),
      watchdogExpired: (watchdog) => resets.watchdogExpired(watchdog),
      faulted: (fault) => this.all.forEach((check) => check.faulted?.(fault)),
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
