import { formatDuration } from '../../../common/format';
import { reachedFrom } from '../../../machine/checks/code-walk';
import type { Diagnostics, Interrupts } from '../../../machine/cpu';
import { namesOf, type ProcessorCheck, type ContextWith, TICK_NS } from '../../../machine/checks/context';
import type { CortexCore } from '../core';
import { R } from '../registers';
import { Csr, SYST_CSR } from '../timers';

/** The HAL's slowest tick is 100 ms. */
const MIN_WAIT_TICKS = 5;

/** `no-tick`: `HAL_Delay` waits for a count that stands still. In a handler that is `stuck-in-interrupt`. */
export class NoTickCheck implements ProcessorCheck {
  readonly state = { count: 0, ticks: 0, hasReported: false };
  private readonly countAt?: number;

  constructor(
    private readonly context: ContextWith<Diagnostics & Interrupts>,
    private readonly core: CortexCore,
  ) {
    this.countAt = context.symbol('uwTick')?.address;
  }

  tick(): void {
    const { context, state, countAt, core } = this;
    if (countAt === undefined || state.hasReported) return;
    const count = core.system.read(countAt, 4) ?? 0;
    const isWaiting = count === state.count && namesOf(context.presentCalls).includes('HAL_Delay');
    state.count = count;
    state.ticks = isWaiting ? state.ticks + 1 : 0;
    if (state.ticks !== MIN_WAIT_TICKS || !this.delayReadsCount()) return;
    state.hasReported = true;
    const running = core.r[R.ipsr];
    const cause = running ? this.inHandler(running) : this.inThread();
    context.report({
      rule: running ? 'stuck-in-interrupt' : 'no-tick',
      at: context.here(context.presentCalls),
      message: () =>
        `HAL_Delay() has waited ${formatDuration(MIN_WAIT_TICKS * TICK_NS)} with no tick, so the program hangs and the glass stays as it is. ${cause}`,
    });
  }

  /** A program may have a `HAL_Delay` or a `HAL_GetTick` of its own. */
  private delayReadsCount(): boolean {
    const { cpu } = this.context;
    const delay = this.context.symbol('HAL_Delay');
    return !!delay && reachedFrom(cpu, delay.address).some((at) => cpu.effectAt(at).reads === this.countAt);
  }

  private inHandler(running: number): string {
    return (
      `It is called from ${this.context.cpu.handlerName(running)}, and the tick's interrupt cannot run until that returns. ` +
      'Let the handler only set a volatile flag and do this work in the main loop, or give the tick a higher priority (a lower number).'
    );
  }

  private inThread(): string {
    const { r, system, nvic } = this.core;
    const control = system.word(SYST_CSR);
    const isHeldOff = nvic.state.next !== 0;
    if (isHeldOff && r[R.primask]) return 'Interrupts are off. Call __enable_irq() first.';
    if (isHeldOff && r[R.basepri])
      return "BASEPRI holds the tick's interrupt off, as FreeRTOS has it in a critical section, and from the first task or queue that is created until the scheduler starts. Move the call before that, or into a task.";
    if (!(control & Csr.enable))
      return this.state.count === 0
        ? 'The tick has not been started. Call HAL_Init() before anything that waits.'
        : 'The tick has been stopped. Leave its timer to the HAL, or call HAL_ResumeTick() first.';
    if (!(control & Csr.tickInt))
      return "SysTick's interrupt has been switched off. Leave SysTick->CTRL to the HAL, or call HAL_ResumeTick() first.";
    return 'SysTick is running, but nothing counts its interrupts. Call HAL_IncTick() in SysTick_Handler().';
  }
}
