import type { Setup } from '../common/setup';
import { BLANK } from '../display/controller';
import { type Display, Outcome, type Strobe } from '../display/display';
import { Access, BACKLIGHT } from '../display/pins';
import type { Check, PendingFinding } from './check';
import type { Findings, Mark } from './findings';

/** A backpack powers up with the light on, and the light counts as on for a moment after its line falls. */
const AFTERGLOW_NS = 25e6;

/**
 * Backpacks differ in the level that lights them, so one that is only assumed proves nothing.
 * A wiring of plain wires begins with a pin, as `rs=D12`, and any other with the name of its adapter.
 */
export const hasKnownBackpack = ({ wiring }: Setup) =>
  wiring?.from !== 'assumed' && /^\w+(?:\s|$)/.test(wiring?.value ?? '');

/** `backlight-off`. The rule applies only to a backpack, where the program switches the light. */
export class BacklightCheck implements Check {
  readonly state = {
    firstWriteNs: undefined as number | undefined,
    hasBeenOn: false,
    firstText: undefined as Mark | undefined,
  };

  constructor(
    private readonly display: Display,
    private readonly findings: Findings,
  ) {}

  pinsChanged(_before: number, after: number): void {
    const { state } = this;
    const { timeNs } = this.display.state;
    state.firstWriteNs ??= timeNs;
    if (after & BACKLIGHT && timeNs - state.firstWriteNs > AFTERGLOW_NS) state.hasBeenOn = true;
  }

  strobed({ access, outcome, value, chip }: Strobe): void {
    const isText = access === Access.writeData && outcome === Outcome.complete && chip.target === 'ddram';
    if (isText && value !== BLANK && chip.displayOn) this.state.firstText ??= this.findings.now;
  }

  pendingFindings(): PendingFinding[] {
    const { hasBeenOn, firstText } = this.state;
    if (!firstText || hasBeenOn || this.display.state.pins & BACKLIGHT) return [];
    const message = () =>
      "This text is shown, but the backpack's backlight is never switched on, so it is hard to see, and on blue glass invisible. " +
      'Call backlight() after the set-up, or keep the backlight bit (0x08 on the common backpack) set in every byte.';
    return [{ rule: 'backlight-off', at: firstText, message }];
  }
}
