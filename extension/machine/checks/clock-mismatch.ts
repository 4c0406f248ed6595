import type { Fact } from '../../common/fact';
import { formatFrequency } from '../../common/format';
import { Outcome, type Strobe } from '../../display/display';
import { Access } from '../../display/pins';
import type { ProcessorCheck, FirmwareContext } from './context';

/** A crystal that is only a little off, such as 16 MHz for 14.7456, is not what loses bytes. */
const MIN_RATIO = 1.2;
const LOSSES = ['write-while-busy', 'power-on-wait'];

/** `clock-mismatch`: a byte is lost that would have arrived at the clock that the program was built for. */
export class ClockCheck implements ProcessorCheck {
  readonly state = { hasReported: false };

  constructor(
    private readonly context: FirmwareContext,
    private readonly builtFor: Fact<number>,
    private readonly clockHz: number,
  ) {}

  strobed({ outcome, access, chip, timeNs }: Strobe): void {
    if (outcome !== Outcome.dropped || this.state.hasReported) return;
    const { context, builtFor, clockHz } = this;
    const ratio = clockHz / builtFor.value;
    const wouldArrive = chip.busyFromNs + (timeNs - chip.busyFromNs) * ratio >= chip.busyUntilNs;
    if (ratio < MIN_RATIO || !wouldArrive) return;
    // A set-up may lose strobes and come to no harm.
    const isHarm =
      access === Access.writeData ||
      context.findings.list.some(({ rule, severity }) => severity === 'error' && LOSSES.includes(rule));
    if (!isHarm) return;
    this.state.hasReported = true;
    const [built, given] = [builtFor.value, clockHz].map(formatFrequency);
    context.report({
      rule: 'clock-mismatch',
      at: context.findings.now,
      message: () =>
        `The program was built for ${built}, going by ${builtFor.because ?? 'its code'}, and runs at ${given}. ` +
        `Every delay is ${Number(ratio.toPrecision(3))} times too short, so bytes are lost and the glass is blank or garbled. ` +
        `Build with F_CPU as ${clockHz}UL in every file, or run the processor at ${built}.`,
    });
  }
}
