import { LONG_AGO_NS } from '../display/controller';
import type { Display, PinWatcher } from '../display/display';
import { formatDuration } from '../display/format';
import { CONTROL, DB, DB_HIGH, E1, ENABLES, RS, RW } from '../display/pins';
import type { BusLimits } from '../display/timing';
import type { Findings } from './findings';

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

/** `bus-timing`: the nanosecond limits of the module's bus. */
export class BusTimingCheck implements PinWatcher {
  readonly state;
  private readonly limits: BusLimits;

  constructor(
    private readonly display: Display,
    private readonly findings: Findings,
  ) {
    this.limits = display.module.limits;
    this.state = {
      controlChangedNs: LONG_AGO_NS,
      controlChange: 0,
      highDataChangedNs: LONG_AGO_NS,
      lowDataChangedNs: LONG_AGO_NS,
      enables: display.state.controllers.map(() => ({
        roseNs: LONG_AGO_NS,
        fellNs: LONG_AGO_NS,
        latchedLines: 0,
      })),
    };
  }

  /** It calls nothing unless a limit is broken, because it runs for every change of a pin. */
  pinsChanged(before: number, after: number, timeNs: number): void {
    const { state, limits } = this;
    const { enables } = state;
    const changed = before ^ after;
    for (let index = 0, pin = E1; index < enables.length; index++, pin <<= 1) {
      const enable = enables[index];
      const sinceRiseNs = timeNs - enable.roseNs;
      // An enable line that was high from the start, as on a backpack, is nobody's strobe.
      if (before & pin && enable.roseNs === LONG_AGO_NS) continue;

      if (changed & before & pin) {
        enable.fellNs = timeNs;
        const { eightBit } = this.display.state.controllers[index];
        enable.latchedLines = before & RW ? 0 : eightBit ? DB : DB_HIGH;
        if (sinceRiseNs < limits.highNs) this.tooShort('highNs', sinceRiseNs);
        const lowIsLater = eightBit && state.lowDataChangedNs > state.highDataChangedNs;
        const steadyNs = timeNs - (lowIsLater ? state.lowDataChangedNs : state.highDataChangedNs);
        if (steadyNs < limits.dataSetupNs && enable.latchedLines) this.tooShort('dataSetupNs', steadyNs);
      }
      const sinceFallNs = timeNs - enable.fellNs;
      if (changed & enable.latchedLines && sinceFallNs < limits.dataHoldNs)
        this.tooShort('dataHoldNs', sinceFallNs);
      if (changed & CONTROL) {
        if (before & after & pin) this.reportLateControl(changed, sinceRiseNs);
        else if (sinceFallNs < limits.addressHoldNs)
          this.tooShort('addressHoldNs', sinceFallNs, changed, !enable.latchedLines);
      }
      if (changed & after & pin) {
        const steadyNs = changed & CONTROL ? 0 : timeNs - state.controlChangedNs;
        if (steadyNs < limits.addressSetupNs)
          this.tooShort('addressSetupNs', steadyNs, changed & CONTROL ? changed : state.controlChange);
        if (sinceRiseNs < limits.cycleNs) this.tooShort('cycleNs', sinceRiseNs);
        if (sinceFallNs < limits.lowNs) this.tooShort('lowNs', sinceFallNs);
        enable.roseNs = timeNs;
      }
    }
    if (!(changed & ~ENABLES)) return;
    if (changed & CONTROL) {
      state.controlChangedNs = timeNs;
      state.controlChange = changed;
    }
    if (changed & DB_HIGH) state.highDataChangedNs = timeNs;
    if (changed & DB & ~DB_HIGH) state.lowDataChangedNs = timeNs;
  }

  clockRewound(): void {
    const { state } = this;
    state.controlChangedNs = state.highDataChangedNs = state.lowDataChangedNs = LONG_AGO_NS;
    for (const enable of state.enables) enable.roseNs = enable.fellNs = LONG_AGO_NS;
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
