import { LONG_AGO_NS } from '../display/controller';
import type { PinWatcher } from '../display/display';
import { formatDuration } from '../display/format';
import { CONTROL, DB, DB_HIGH, enableOf, RS, RW } from '../display/pins';
import type { BusLimits } from '../display/timing';
import { Check } from './check';

type Limit = Exclude<keyof BusLimits, 'readDelayNs'>;

const WORDING: Record<Limit, { fault: (span: string, pin: string) => string; cure: string }> = {
  highNs: { fault: (span) => `E was high for ${span}`, cure: 'Hold E high for longer.' },
  lowNs: { fault: (span) => `E was low for ${span} between strobes`, cure: 'Wait before raising E again.' },
  cycleNs: { fault: (span) => `E rose ${span} after its last rise`, cure: 'Wait between strobes.' },
  addressSetupNs: {
    fault: (span, pin) => `${pin} changed ${span} before E rose`,
    cure: 'Set RS and R/W first, and raise E in a later write.',
  },
  addressHoldNs: {
    fault: (span, pin) => `${pin} changed ${span} after E fell`,
    cure: 'Lower E first, and change RS and R/W in a later write.',
  },
  dataSetupNs: {
    fault: (span) => `The data lines changed ${span} before E fell`,
    cure: 'Set the data before raising E.',
  },
  dataHoldNs: {
    fault: (span) => `The data lines changed ${span} after E fell`,
    cure: 'Lower E first, and change the data in a later write.',
  },
};

/** `bus-timing`: the nanosecond limits of the module's bus, around one enable line. */
export class BusTimingCheck extends Check implements PinWatcher {
  readonly state = {
    roseNs: LONG_AGO_NS,
    fellNs: LONG_AGO_NS,
    latchedLines: 0,
    controlChangedNs: LONG_AGO_NS,
    controlChange: 0,
    dataChangedNs: LONG_AGO_NS,
    highDataChangedNs: LONG_AGO_NS,
  };
  private readonly limits = this.display.module.limits;
  private readonly enable = enableOf(this.controller);

  /** One function, since it runs for every change of a pin and a call costs more than its sums. */
  pinsChanged(before: number, after: number): void {
    const { state, limits, enable } = this;
    const { timeNs } = this.display.state;
    const changed = before ^ after;
    const sinceRiseNs = timeNs - state.roseNs;
    // An enable line that was high from the start, as on a backpack, is nobody's strobe.
    if (changed & before & enable && state.roseNs !== LONG_AGO_NS) {
      const { eightBit } = this.chip;
      const steadyNs = timeNs - (eightBit ? state.dataChangedNs : state.highDataChangedNs);
      state.fellNs = timeNs;
      state.latchedLines = before & RW ? 0 : eightBit ? DB : DB_HIGH;
      if (sinceRiseNs < limits.highNs) this.tooShort('highNs', sinceRiseNs);
      if (steadyNs < limits.dataSetupNs && state.latchedLines) this.tooShort('dataSetupNs', steadyNs);
    }
    const sinceFallNs = timeNs - state.fellNs;
    if (changed & DB) {
      if (sinceFallNs < limits.dataHoldNs && changed & state.latchedLines)
        this.tooShort('dataHoldNs', sinceFallNs);
      state.dataChangedNs = timeNs;
      if (changed & DB_HIGH) state.highDataChangedNs = timeNs;
    }
    if (changed & CONTROL) this.controlChanged(before, after);
    if (changed & after & enable) {
      const steadyNs = timeNs - state.controlChangedNs;
      if (steadyNs < limits.addressSetupNs) this.tooShort('addressSetupNs', steadyNs, state.controlChange);
      if (sinceRiseNs < limits.cycleNs) this.tooShort('cycleNs', sinceRiseNs);
      if (sinceFallNs < limits.lowNs) this.tooShort('lowNs', sinceFallNs);
      state.roseNs = timeNs;
    }
  }

  clockRewound(): void {
    const { state } = this;
    state.controlChangedNs = state.dataChangedNs = state.highDataChangedNs = LONG_AGO_NS;
    state.roseNs = state.fellNs = LONG_AGO_NS;
  }

  private controlChanged(before: number, after: number): void {
    const { state } = this;
    const { timeNs } = this.display.state;
    const changed = before ^ after;
    state.controlChangedNs = timeNs;
    state.controlChange = changed;
    if (before & after & this.enable) {
      if (state.roseNs !== LONG_AGO_NS) this.reportLateControl(changed, timeNs - state.roseNs);
    } else if (timeNs - state.fellNs < this.limits.addressHoldNs) {
      this.tooShort('addressHoldNs', timeNs - state.fellNs, changed, !state.latchedLines);
    }
  }

  private tooShort(limit: Limit, actualNs: number, changed = 0, afterRead = false): void {
    // A sampled time is out by less than one period, so it is too short for certain when even that much more would be.
    if (actualNs + this.display.toleranceNs > this.limits[limit]) return;
    // Drivers that probe a backpack end their read this way, and nothing is latched by it.
    const tolerated = limit === 'addressSetupNs' || afterRead;
    const { fault, cure } = WORDING[limit];
    this.findings.report({
      rule: 'bus-timing',
      kind: afterRead ? 'readHold' : limit,
      spanNs: actualNs,
      severity: tolerated ? 'warning' : 'error',
      message: () =>
        `${fault(formatDuration(actualNs), controlName(changed))}; this module needs ${formatDuration(this.limits[limit])}. ` +
        `${tolerated ? 'Most modules put up with it' : 'A real one may miss or garble the byte'}. ${cure}`,
    });
  }

  private reportLateControl(changed: number, lateNs: number): void {
    this.findings.report({
      rule: 'bus-timing',
      kind: 'addressSetupNs',
      spanNs: lateNs,
      severity: 'warning',
      message: () =>
        `${controlName(changed)} changed ${formatDuration(lateNs)} after E rose, and must be steady by then. ` +
        `A real module may take the old level. ${WORDING.addressSetupNs.cure}`,
    });
  }
}

const controlName = (changed: number) => (changed & RS ? 'RS' : 'R/W');
