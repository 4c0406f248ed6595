import { formatDuration, hex } from '../../common/format';
import type { Call } from '../code/call-stack';
import { loopThrough, reachedFrom } from './code-walk';
import type { Diagnostics, Interrupts } from '../cpu';
import { namesOf, plainName, type ProcessorCheck, type ContextWith, TICK_NS } from './context';

const MIN_WAIT_TICKS = 10;
/** A wait that is not understood by then is left alone, as a program may run with interrupts off for good. */
const LAST_TICK = 20;
/** `micros` reads the timer too, but that cannot take it past the next overflow. */
const CLOCK_FUNCTION = 'micros';
/** A `HAL_Delay` that waits for this variable has a check of its own. */
const HAL_TICK = 'uwTick';
/** A library's own short waits come out long enough, and a debounce does not concern the display. */
const MIN_VISIBLE_DELAY_MS = 500;
const USE_A_FLAG = 'Let the handler only set a volatile flag, and do this work in the main loop.';

/** `stuck-in-interrupt`: with interrupts off, a loop waits for a variable that only a handler changes. */
export class StuckCheck implements ProcessorCheck {
  /** `writingEntry` is the `lastInterruptCycles` of the last handler that wrote to the display. */
  readonly state = { entry: -1, ticks: 0, writingEntry: -1, hasReported: false };

  constructor(private readonly context: ContextWith<Diagnostics & Interrupts>) {
    if (!context.symbol('timer0_overflow_count')) return;
    for (const { name, kind, address } of context.image.symbols)
      if (kind === 'function' && plainName(name) === 'delay')
        context.probe(address, () => this.delayCalled());
  }

  strobed(): void {
    const { cpu } = this.context;
    this.state.ticks = 0;
    if (cpu.calls.interrupts) this.state.writingEntry = cpu.lastInterruptCycles;
  }

  tick(): void {
    const { state, context } = this;
    const { cpu } = context;
    state.ticks = !cpu.takesInterrupts && cpu.lastInterruptCycles === state.entry ? state.ticks + 1 : 0;
    state.entry = cpu.lastInterruptCycles;
    if (state.hasReported || state.ticks < MIN_WAIT_TICKS || state.ticks > LAST_TICK) return;
    const calls = context.presentCalls;
    const awaited = this.findAwaited(calls);
    if (
      !awaited ||
      (awaited.address === context.symbol(HAL_TICK)?.address && namesOf(calls).includes('HAL_Delay'))
    )
      return;
    state.hasReported = true;
    const running = calls.at(-1)?.vector;
    const variable = plainName(context.objectAt('ram', awaited.address)?.name ?? hex(awaited.address, 4));
    const needed = cpu.handlerName(awaited.vector);
    const hint = /TWI|I2C/.test(needed) ? ' An I2C transfer needs that interrupt.' : '';
    const wait = `has waited ${formatDuration(state.ticks * TICK_NS)} for ${variable} to change. ${needed} would change it, but cannot run`;
    context.report({
      rule: 'stuck-in-interrupt',
      at: context.here(calls),
      message: () =>
        running
          ? `${cpu.handlerName(running)} ${wait} until this handler returns.${hint} The program hangs, and the glass stays as it is. ${USE_A_FLAG}`
          : `The program ${wait} while interrupts are off.${hint} The program hangs, and the glass stays as it is. ` +
            `Switch interrupts on with ${cpu.traits.advice.enableInterrupts} first, and keep such calls out of a global object's constructor.`,
    });
  }

  /** Arduino's `delay` does not hang in a handler: its clock wraps round, and it returns early. */
  private delayCalled(): void {
    const { context } = this;
    const { cpu } = context;
    if (!cpu.calls.interrupts || cpu.takesInterrupts || this.state.writingEntry !== cpu.lastInterruptCycles)
      return;
    const calls = context.presentCalls;
    const at = context.here(calls);
    const milliseconds = context
      .sourceAt(at.origin)
      ?.calls.filter(({ callee }) => callee === 'delay')
      .map((call) => parseInt(call.arguments.at(0)?.text ?? '', 10))
      .find((each) => each >= MIN_VISIBLE_DELAY_MS);
    if (!milliseconds || namesOf(calls)[0] !== 'delay') return;
    context.report({
      rule: 'stuck-in-interrupt',
      severity: 'warning',
      at,
      message: () =>
        `delay(${milliseconds}) counts the timer's interrupts, which cannot run inside ${cpu.handlerName(calls.at(-1)?.vector ?? 0)}. ` +
        `It returns far too early, so what the handler has written does not stay on the glass for that time. ${USE_A_FLAG}`,
    });
  }

  /** The variable that the innermost loop polls, and the handler that writes it. */
  private findAwaited(calls: Call[]): { address: number; vector: number } | undefined {
    const { cpu, lines } = this.context;
    const loop = calls.map(({ address }) => loopThrough(cpu, address)).find(Boolean) ?? [];
    const instructions = loop.flatMap((address) => {
      const { isCall, target } = cpu.flowAt(address);
      return isCall && target !== undefined ? reachedFrom(cpu, target) : address;
    });
    const isClock = (at: number) =>
      lines.code.levelsAt(at).some(({ scope }) => scope.name === CLOCK_FUNCTION);
    // A loop that also looks at a pin or a peripheral may end by itself.
    if (instructions.some((at) => cpu.effectAt(at).readsOther && !isClock(at))) return undefined;
    const effects = instructions.map((at) => cpu.effectAt(at));
    const polled = effects
      .flatMap(({ reads }) => reads ?? [])
      .filter((address) => !effects.some(({ writes }) => writes === address));
    if (!polled.length) return undefined;
    for (const vector of cpu.vectors) {
      const handler = cpu.handlerAt(vector);
      if (handler === undefined || vector === calls.at(-1)?.vector) continue;
      const written = new Set(reachedFrom(cpu, handler).map((at) => cpu.effectAt(at).writes));
      const address = polled.find((each) => written.has(each));
      if (address !== undefined) return { address, vector };
    }
    return undefined;
  }
}
