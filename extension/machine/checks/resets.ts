import type { Mark } from '../../checks/findings';
import { formatDuration, hex } from '../../common/format';
import type { Diagnostics, Interrupts, Watchdog } from '../cpu';
import { namesOf, type ProcessorCheck, type ContextWith } from './context';

/** These words name a restart that is intended. */
const MEANT = /re_?s(?:e?t|tart|tnow)|re_?boot|reinici|neustart|bootloader/i;
/** This matches the callee in `((void (*)(void))0)()`. */
const CAST_OF_ZERO = /\)\s*0\w*\s*\)$/;
/** A watchdog that is set this short, and never fed, is there to restart the program. */
const RESTART_TIME_OUT_NS = 130e6;
const SYMPTOM = 'The program starts again, so the glass keeps going back to its first screen.';

/** `unexpected-reset`: the watchdog, an interrupt with no handler, or a wild jump. */
export class ResetCheck implements ProcessorCheck {
  /** The strobes' times are in cycles. `firstStrobe` is the first one since the last start. */
  readonly state = { firstStrobe: Infinity, lastStrobe: -1, wasWatchdog: false, reported: [] as string[] };

  constructor(private readonly context: ContextWith<Diagnostics & Interrupts>) {
    context.probe(context.cpu.startAddress, () => this.startedAgain());
  }

  strobed(): void {
    const { state } = this;
    state.lastStrobe = this.context.cpu.cycles;
    if (state.firstStrobe === Infinity) state.firstStrobe = state.lastStrobe;
  }

  tick(): void {
    const { context } = this;
    const { cpu } = context;
    if (cpu.halted !== 'blank' || this.isMeant(cpu.pc)) return;
    this.reportOnce(
      'jump',
      context.here(),
      `The program has jumped to ${hex(cpu.pc, 4)}, where there is no code. A real processor runs on through the empty flash and starts again. ` +
        'Look for a write past the end of a local array, or a bad function pointer.',
    );
  }

  watchdogExpired(watchdog: Watchdog): void {
    const { context } = this;
    this.state.wasWatchdog = true;
    if (this.isAwaited(watchdog)) return;
    const { feedWatchdog } = context.cpu.traits.advice;
    const timeOut = formatDuration(watchdog.timeOutNs);
    const cause = watchdog.isLeftOn
      ? `The watchdog stays on after it has reset the processor, now with ${timeOut}, and runs out here. ${SYMPTOM} Begin with MCUSR = 0 and wdt_disable().`
      : `The watchdog runs out here, after ${timeOut} with no ${feedWatchdog}. ${SYMPTOM} Call ${feedWatchdog} more often, during long waits too, or choose a longer time-out.`;
    this.reportOnce('watchdog', context.here(), cause);
  }

  /** Whether the program has set the watchdog off on purpose. */
  private isAwaited({ timeOutNs, setAtCycles, wasFed, isLeftOn }: Watchdog): boolean {
    const { context, state } = this;
    const { cpu } = context;
    if (isLeftOn) return false;
    if (cpu.asleep || namesOf(context.calls).some((name) => MEANT.test(name) && !/lcd/i.test(name)))
      return true;
    const isSetAtStart = setAtCycles < state.firstStrobe && state.firstStrobe !== Infinity;
    if (cpu.flowAt(cpu.pc).target === cpu.pc) return wasFed || !isSetAtStart;
    const isLastAct = state.firstStrobe <= state.lastStrobe && state.lastStrobe < setAtCycles;
    return isLastAct && !wasFed && timeOutNs <= RESTART_TIME_OUT_NS;
  }

  private startedAgain(): void {
    const { context, state } = this;
    const { cpu } = context;
    const { wasWatchdog } = state;
    state.wasWatchdog = false;
    state.firstStrobe = Infinity;
    if (wasWatchdog || cpu.traits.trapsWildJumps) return;
    const { depth, vectors } = cpu.calls;
    const vector = depth && vectors[depth - 1];
    // The code at the start address is no part of what led there.
    const at = context.here(context.calls.filter(({ live }) => !live));
    if (vector && cpu.handlerAt(vector) === undefined) {
      const handler = cpu.handlerName(vector);
      this.reportOnce(
        handler,
        at,
        `An interrupt that is enabled has come, and there is no ${handler}. ${SYMPTOM} Write that handler, check the spelling of its name, or leave the interrupt off.`,
      );
    } else if (context.sourceAt(at.origin) && !this.isMeant(cpu.startAddress)) {
      this.reportOnce(
        'jump',
        at,
        `The program has jumped to address 0, in this line or in what it calls. ${SYMPTOM} Look for a function pointer that is null, or a write past the end of a local array.`,
      );
    }
  }

  /** A jump is meant if the code spells out its target, or if its function or line is named for a restart. */
  private isMeant(target: number): boolean {
    const { context } = this;
    const { cpu, lines } = context;
    const { depth, callSites } = cpu.calls;
    const callee = depth ? cpu.flowAt(callSites[depth - 1]).target : undefined;
    const { names = [], comments = [], calls = [] } = context.sourceAt(context.here().origin) ?? {};
    const words = [
      ...namesOf(context.calls),
      ...(callee === undefined ? [] : lines.code.levelsAt(callee).map(({ scope }) => scope.name)),
      ...names,
      ...comments,
    ];
    if (words.some((word) => MEANT.test(word)) || calls.some((call) => CAST_OF_ZERO.test(call.callee)))
      return true;
    return [...context.allInstructions].some(
      (at) => cpu.flowAt(at).target === target && lines.isOwn(lines.code.levelsAt(at).at(-1)?.origin ?? -1),
    );
  }

  /** A reset may come at another line each time, and is still one fault. */
  private reportOnce(kind: string, at: Mark, message: string): void {
    if (this.state.reported.includes(kind)) return;
    this.state.reported.push(kind);
    this.context.report({ rule: 'unexpected-reset', kind, at, message: () => message });
  }
}
