import type { Mark } from '../../../checks/findings';
import { FLOAT_CONVERSION, SHOWN_WITHIN_NS } from '../../../machine/checks/printf-float';
import type { CallingConvention } from '../../../machine/cpu';
import type { ProcessorCheck, ContextWith } from '../../../machine/checks/context';
import type { CallOnLine } from '../../../machine/checks/source-lines';

/** This much of a format's own text on the display shows that it was made for the display. */
const PROOF_CHARACTERS = 3;
const KEPT_CHARACTERS = 40;
const LINES_BELOW = 4;

const isDriverCall = ({ callee, isStatement }: CallOnLine) =>
  isStatement && /^\w*(?:lcd|hd44780)[\w.]*$/i.test(callee);

/** `printf-float` for newlib-nano, which leaves the number out unless `_printf_float` is linked. */
export class NanoFloatCheck implements ProcessorCheck {
  readonly state = { formats: [] as { at: Mark; conversion: string; proof: string }[], shown: '' };

  constructor(private readonly context: ContextWith<CallingConvention>) {
    const formatter = context.symbol('_svfprintf_r') ?? context.symbol('_svfiprintf_r');
    if (formatter && context.symbol('_printf_i') && !context.symbol('_printf_float'))
      context.probe(formatter.address, () => this.formatting());
  }

  dataWritten(value: number): void {
    const { state } = this;
    const { timeNs } = this.context.display.state;
    if (!state.formats.length) return;
    state.shown = (state.shown + String.fromCharCode(value)).slice(-KEPT_CHARACTERS);
    const format = state.formats.find(
      ({ at, proof }) => timeNs - at.timeNs < SHOWN_WITHIN_NS && state.shown.endsWith(proof),
    );
    if (!format) return;
    state.formats = state.formats.filter((each) => each !== format);
    this.report(format.at, format.conversion);
  }

  private formatting(): void {
    const { context, state } = this;
    const format = context.stringAt('ram', context.cpu.argument(2)).replaceAll('%%', '\0');
    const found = FLOAT_CONVERSION.exec(format);
    if (!found) return;
    const at = context.here();
    if (this.isHandedToDisplay(at)) {
      this.report(at, found[0]);
      return;
    }
    // What stands on both sides of the missing number, up to the next conversion.
    const before = format.slice(0, found.index).replace(/^.*%[^a-z]*l*[a-z]/is, '');
    const after = format.slice(found.index + found[0].length).replace(/%.*/s, '');
    const proof = (before + after).replaceAll('\0', '%').slice(-KEPT_CHARACTERS);
    const others = state.formats.filter((each) => each.at.origin !== at.origin);
    if (proof.trim().length >= PROOF_CHARACTERS)
      state.formats = [...others, { at, conversion: found[0], proof }];
  }

  /** Whether the next line that uses the buffer is a call of the display's driver. */
  private isHandedToDisplay({ origin }: Mark): boolean {
    const { context } = this;
    const printf = context.sourceAt(origin)?.calls.find(({ callee }) => callee.endsWith('printf'));
    const buffer = printf?.arguments.at(0)?.names.at(0);
    for (let below = 1; buffer && below <= LINES_BELOW; below++) {
      const line = context.sourceAt(origin, below);
      if (line?.names.includes(buffer)) return line.calls.slice(0, 1).some(isDriverCall);
    }
    return false;
  }

  private report(at: Mark, conversion: string): void {
    this.context.report({
      rule: 'printf-float',
      at,
      message: () =>
        `This printf has no floats, so ${conversion} shows as nothing on the glass. ` +
        'Link with -u _printf_float (in CubeIDE: "Use float with printf from newlib-nano"), or print whole numbers.',
    });
  }
}
