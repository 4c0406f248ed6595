import { hex, plural } from '../../common/format';
import type { CallingConvention, Diagnostics } from '../cpu';
import { namesOf, plainName, type ProcessorCheck, type ContextWith } from './context';

/** So many calls of one function at once are recursion that has run away. */
const RUNAWAY_CALLS = 8;

/** `stack-overflow`: the stack reaches the variables or the heap, or the heap reaches the stack. */
export class StackCheck implements ProcessorCheck {
  readonly state = { wantedBytes: 0, hasReported: false };

  constructor(private readonly context: ContextWith<CallingConvention & Diagnostics>) {
    this.watchStrings();
  }

  stackOverflowed(top: number, floor: number): void {
    const { context } = this;
    const { calls } = context;
    const names = namesOf(calls);
    const countOf = (name: string) => names.filter((each) => each === name).length;
    const recursive = names.find((name) => countOf(name) >= RUNAWAY_CALLS);
    const variable = context.objectAt('ram', floor - 1);
    const victim =
      floor > context.variablesEnd ? 'the heap' : `the variable ${plainName(variable?.name ?? hex(top, 4))}`;
    const cure = recursive
      ? `${recursive}() has been entered ${countOf(recursive)} times without returning: use a loop in place of the recursion.`
      : context.cpu.traits.advice.saveRam;
    context.report({
      rule: 'stack-overflow',
      at: context.here(calls),
      message: () =>
        `The stack has grown to ${plural(context.cpu.ram.end - top, 'byte')}, and runs ${plural(floor - top, 'byte')} into ${victim}. ` +
        `${this.describeRam(floor)} They overwrite each other, so the text is corrupt or the program restarts. ${cure}`,
    });
  }

  /** An Arduino `String` that cannot grow says nothing, and just loses its text. */
  private watchStrings(): void {
    const { context, state } = this;
    const { cpu } = context;
    const realloc = context.symbol('realloc');
    if (!realloc) return;
    for (const site of context.allInstructions) {
      const { target, isCall, size } = cpu.flowAt(site);
      if (!isCall || target !== realloc.address) continue;
      if (!context.lines.code.levelsAt(site).some(({ scope }) => /^String::|^changeBuffer/.test(scope.name)))
        continue;
      context.probe(site, () => (state.wantedBytes = cpu.argument(1)));
      context.probe(site + size, () => {
        if (state.wantedBytes && cpu.argument(0) === 0 && !state.hasReported)
          this.heapIsFull(state.wantedBytes);
        state.wantedBytes = 0;
      });
    }
  }

  private heapIsFull(wantedBytes: number): void {
    const { context } = this;
    this.state.hasReported = true;
    context.report({
      rule: 'stack-overflow',
      kind: 'heap',
      at: context.here(),
      message: () =>
        `A String needs ${plural(wantedBytes, 'byte')}, and the heap has met the stack. ${this.describeRam(context.heapEnd)} ` +
        `The String loses its text, so the glass shows nothing or only part of it. Print the pieces one by one in place of joining them. ${context.cpu.traits.advice.saveRam}`,
    });
  }

  private describeRam(heapEnd: number): string {
    const { cpu, variables, variablesEnd } = this.context;
    const { start, end } = cpu.ram;
    const largest = variables.toSorted((a, b) => b.size - a.size).at(0);
    const share = largest ? ` (the largest is ${plainName(largest.name)}, with ${largest.size})` : '';
    const heap = heapEnd > variablesEnd ? `, and the heap ${heapEnd - variablesEnd}` : '';
    return `Of ${end - start} bytes of RAM, variables and strings take ${variablesEnd - start}${share}${heap}.`;
  }
}
