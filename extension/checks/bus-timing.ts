import { LONG_AGO_NS } from '../display/controller';
import { formatDuration } from '../common/format';
import { CONTROL, DB, DB_HIGH, enableOf, RS, RW } from '../display/pins';
import type { BusLimits } from '../display/timing';
import { marginNote, waitPremise } from './assumptions';
import { ControllerCheck } from './check';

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
export class BusTimingCheck extends ControllerCheck {
  readonly state = {
    roseNs: LONG_AGO_NS,
    fellNs: LONG_AGO_NS,
    latchedLines: 0,
    controlChangedNs: LONG_AGO_NS,
    controlChange: 0,
    dataChangedNs: LONG_AGO_NS,
    highDataChangedNs: LONG_AGO_NS,
  };
  private readonly clock = this.display.state;
  private readonly limits = this.display.module.limits;
  private readonly enable = enableOf(this.controller);

  /** This is one long method because it runs at every pin change, where calls cost more than the sums. */
  pinsChanged(before: number, after: number): void {
    const { state, limits, enable } = this;
    const { timeNs } = this.clock;
    const changed = before ^ after;
    // An enable line that was high from the start, as on a backpack, makes no strobe as it falls.
    if (changed & before & enable && state.roseNs !== LONG_AGO_NS) {
      state.fellNs = timeNs;
      state.latchedLines = before & RW ? 0 : this.chip.eightBit ? DB : DB_HIGH;
      if (timeNs - state.roseNs < limits.highNs) this.tooSoon('highNs', state.roseNs);
      if (timeNs - state.dataChangedNs < limits.dataSetupNs) this.judgeDataSetUp();
    }
    if (changed & DB) {
      if (timeNs - state.fellNs < limits.dataHoldNs && changed & state.latchedLines)
        this.tooSoon('dataHoldNs', state.fellNs);
      state.dataChangedNs = timeNs;
      if (changed & DB_HIGH) state.highDataChangedNs = timeNs;
    }
    if (changed & CONTROL) {
      state.controlChangedNs = timeNs;
      state.controlChange = changed;
      if (before & after & enable) this.reportLateControl();
      else if (timeNs - state.fellNs < limits.addressHoldNs) this.tooSoon('addressHoldNs', state.fellNs);
    }
    if (changed & after & enable) {
      if (timeNs - state.controlChangedNs < limits.addressSetupNs)
        this.tooSoon('addressSetupNs', state.controlChangedNs);
      if (timeNs - state.roseNs < limits.cycleNs) this.tooSoon('cycleNs', state.roseNs);
      if (timeNs - state.fellNs < limits.lowNs) this.tooSoon('lowNs', state.fellNs);
      state.roseNs = timeNs;
    }
  }

  clockRewound(): void {
    const { state } = this;
    state.controlChangedNs = state.dataChangedNs = state.highDataChangedNs = LONG_AGO_NS;
    state.roseNs = state.fellNs = LONG_AGO_NS;
  }

  /** A data line has only just changed, but it may be one that this strobe does not take. */
  private judgeDataSetUp(): void {
    const { latchedLines, dataChangedNs, highDataChangedNs } = this.state;
    const changedNs = latchedLines === DB ? dataChangedNs : highDataChangedNs;
    if (latchedLines && this.clock.timeNs - changedNs < this.limits.dataSetupNs)
      this.tooSoon('dataSetupNs', changedNs);
  }

  private tooSoon(limit: Limit, sinceNs: number): void {
    const { controlChange, latchedLines } = this.state;
    const actualNs = this.clock.timeNs - sinceNs;
    // A sampled time is out by less than one period, so it is too short for certain when even that much more would be.
    if (actualNs + this.display.toleranceNs > this.limits[limit]) return;
    // Drivers that probe a backpack end their read this way, and nothing is latched by it.
    const afterRead = limit === 'addressHoldNs' && !latchedLines;
    const tolerated = limit === 'addressSetupNs' || afterRead;
    const { fault, cure } = WORDING[limit];
    const library = tolerated ? this.findings.library() : undefined;
    const margin = actualNs > 0 ? this.display.marginSince(sinceNs) : 1;
    const mayBeEnough = margin > 1 && actualNs * margin >= this.limits[limit];
    this.findings.report({
      rule: 'bus-timing',
      library,
      premise: actualNs > 0 ? waitPremise(actualNs, this.limits[limit]) : undefined,
      kind: afterRead ? 'readHold' : limit,
      habit: afterRead ? 'readHold' : limit,
      spanNs: actualNs,
      severity: tolerated || mayBeEnough ? 'warning' : 'error',
      message: () =>
        `${fault(formatDuration(actualNs), controlName(controlChange))}; this module needs ${formatDuration(this.limits[limit])}. ` +
        `${tolerated ? 'Most modules put up with it' : 'A real one may miss or garble the byte'}.${marginNote(margin, mayBeEnough)}${library === undefined ? ` ${cure}` : ''}`,
    });
  }

  private reportLateControl(): void {
    const { roseNs, controlChange } = this.state;
    if (roseNs === LONG_AGO_NS) return;
    const lateNs = this.clock.timeNs - roseNs;
    const library = this.findings.library();
    this.findings.report({
      rule: 'bus-timing',
      library,
      kind: 'addressSetupNs',
      habit: 'addressSetupNs',
      spanNs: lateNs,
      severity: 'warning',
      message: () =>
        `${controlName(controlChange)} changed ${formatDuration(lateNs)} after E rose, and must be steady by then. ` +
        `A real module may take the old level.${library === undefined ? ` ${WORDING.addressSetupNs.cure}` : ''}`,
    });
  }
}

const controlName = (changed: number) => (changed & RS ? 'RS' : 'R/W');
