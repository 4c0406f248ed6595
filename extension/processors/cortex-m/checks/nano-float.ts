import type { Mark } from '../../../checks/findings';
import { Outcome, type Strobe } from '../../../display/display';
import { Access } from '../../../display/pins';
import { FLOAT_CONVERSION, SHOWN_WITHIN_NS } from '../../../machine/checks/printf-float';
import type { ProcessorCheck, FirmwareContext } from '../../../machine/checks/context';

/** This much of a format's own text on the display shows that it was made for the display. */
const PROOF_CHARACTERS = 3;
const KEPT_CHARACTERS = 40;
const LINES_BELOW = 4;

/** `printf-float` for newlib-nano, which leaves the number out unless `_printf_float` is linked. */
export class NanoFloatCheck implements ProcessorCheck {
  readonly state = { formats: [] as { at: Mark; conversion: string; proof: string }[], shown: '' };

  constructor(private readonly context: FirmwareContext) {
    const formatter = context.symbol('_svfprintf_r') ?? context.symbol('_svfiprintf_r');
    if (formatter && context.symbol('_printf_i') && !context.symbol('_printf_float'))
      context.probe(formatter.address, () => this.formatting());
  }

  strobed({ access, outcome, value, timeNs }: Strobe): void {
    const { state } = this;
    if (!state.formats.length || outcome !== Outcome.complete || access !== Access.writeData) return;
    state.shown = (state.shown + String.fromCharCode(value)).slice(-KEPT_CHARACTERS);
    const format = state.formats.find(
      ({ at, proof }) => timeNs - at.timeNs < SHOWN_WITHIN_NS && state.shown.endsWith(proof),
    );
    if (!format) return;
    state.formats = state.formats.filter((each) => each !== format);
    this.tell(format.at, format.conversion);
  }

  private formatting(): void {
    const { context, state } = this;
    const format = context.stringAt('ram', context.cpu.argument(2)).replaceAll('%%', '\0');
    const found = FLOAT_CONVERSION.exec(format);
    if (!found) return;
    const at = context.here();
    if (this.isHandedToDisplay(at)) {
      this.tell(at, found[0]);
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
    const buffer = /printf\s*\(\s*(?:\([^)]*\)\s*)?(\w+)/.exec(this.context.textOfLine(origin) ?? '')?.[1];
    const below = Array.from(
      { length: LINES_BELOW },
      (_, line) => this.context.textOfLine(origin, line + 1) ?? '',
    );
    const use = below.find((text) =>
      text
        .replace(/\/\/.*/, '')
        .split(/\W+/)
        .includes(buffer ?? ' '),
    );
    return use !== undefined && /^\s*\w*(?:lcd|hd44780)[\w.]*\s*\(/i.test(use);
  }

  private tell(at: Mark, conversion: string): void {
    this.context.report({
      rule: 'printf-float',
      at,
      message: () =>
        `This printf has no floats, so ${conversion} shows as nothing on the glass. ` +
        'Link with -u _printf_float (in CubeIDE: "Use float with printf from newlib-nano"), or print whole numbers.',
    });
  }
}
