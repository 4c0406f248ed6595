import type { Mark } from '../../checks/findings';
import { Outcome, type Strobe } from '../../display/display';
import { Access } from '../../display/pins';
import type { CallingConvention, Diagnostics } from '../cpu';
import { namesOf, type ProcessorCheck, type ContextWith } from './context';

export const FLOAT_CONVERSION = /%[-+ #0]*[\d*]*(?:\.[\d*]*)?l?[efg]/i;
/** Text that takes longer than this to reach the display was made for something else. */
export const SHOWN_WITHIN_NS = 2e9;

/** `printf-float`: avr-libc's usual `vfprintf` is given a float, and its question mark reaches the display. */
export class PrintfFloatCheck implements ProcessorCheck {
  readonly state = {
    /** `before` is the character that stands before the number, if the format says. */
    formats: [] as { at: Mark; conversion: string; before?: string }[],
    lastShown: '',
  };

  constructor(private readonly context: ContextWith<CallingConvention & Diagnostics>) {
    const formatter = context.symbol('vfprintf');
    // Another C library's `vfprintf` has other arguments, and shows no question mark.
    if (!formatter || context.cpu.traits.hasOneAddressSpace) return;
    // `dtostrf` brings in the same routine, so it counts only if the formatter calls it.
    const floats = context.symbol('__ftoa_engine')?.address ?? -1;
    const code = [...context.instructions(formatter.address, formatter.address + formatter.size)];
    if (!code.some((at) => context.cpu.flowAt(at).target === floats))
      context.probe(formatter.address, () => this.formatting());
  }

  strobed({ access, outcome, value, timeNs }: Strobe): void {
    const { state, context } = this;
    if (!state.formats.length || outcome !== Outcome.complete) return;
    const { lastShown } = state;
    state.lastShown = access === Access.writeData ? String.fromCharCode(value) : '';
    if (state.lastShown !== '?') return;
    const format = state.formats.find(
      ({ at, before }) =>
        timeNs - at.timeNs < SHOWN_WITHIN_NS && (before === undefined || [before, ' '].includes(lastShown)),
    );
    if (!format) return;
    state.formats = state.formats.filter((each) => each !== format);
    context.report({
      rule: 'printf-float',
      at: format.at,
      message: () =>
        `This printf has no floats, so ${format.conversion} shows as "?" on the glass. ` +
        'Make the text with dtostrf(value, width, decimals, buffer) and print it with %s, or link with -Wl,-u,vfprintf -lprintf_flt -lm.',
    });
  }

  private formatting(): void {
    const { context, state } = this;
    const { calls } = context;
    const memory = namesOf(calls).some((name) => name.endsWith('printf_P')) ? 'flash' : 'ram';
    const format = context.stringAt(memory, context.cpu.argument(1)).replaceAll('%%', '\0');
    const found = FLOAT_CONVERSION.exec(format);
    if (!found) return;
    const at = context.here(calls);
    const before = /(?:^|%[^a-z]*l?[a-z]|[^ -~])$/i.test(format.slice(0, found.index))
      ? undefined
      : format[found.index - 1];
    const others = state.formats.filter((each) => each.at.origin !== at.origin);
    state.formats = [...others, { at, conversion: found[0], before }];
  }
}
