import { plural } from '../common/format';
import { Outcome, type Strobe } from '../display/display';
import { Access } from '../display/pins';
import type { Premise } from './assumptions';
import { ControllerCheck, type PendingFinding } from './check';
import type { FindingReport } from './finding';
import { endsAsIntended, idiomOf, survivesLongerWaits } from './set-up-replay';

/** Room for a library's constructor and a few calls of its `begin`. */
const MAX_STROBES = 128;

/**
 * Holds back what is lost before the first data, and then judges it by the state that was reached.
 * Many copied set-ups lose strobes and work, so those get one warning in place of errors.
 */
export class LostStrobesCheck extends ControllerCheck {
  readonly state = {
    isOver: false,
    /** DB7-0 at each instruction strobe. */
    strobes: [] as number[],
    firstLost: 0,
    lostCount: 0,
    held: [] as PendingFinding[],
    /** Whether the place of the latest report is in `held`, and not in the list of findings. */
    wasHeld: false,
    library: undefined as string | undefined,
  };

  /** This must hear a strobe before `BusyCheck`, which reports through it. */
  strobed(strobe: Strobe): void {
    if (!this.state.isOver) this.duringSetUp(strobe);
  }

  /** Reports a fault of timing, at once if the set-up is over or has lost nothing. Returns what `reword` takes. */
  report(report: FindingReport): number | undefined {
    const { state, findings } = this;
    state.wasHeld = !state.isOver && state.lostCount > 0;
    if (!state.wasHeld) return findings.report(report);
    if (findings.isSilenced(report)) return undefined;
    findings.tap?.(report);
    const message = report.message();
    return state.held.push({ ...report, message: () => message, at: findings.now }) - 1;
  }

  reword(place: number, message: string, premise: Premise): void {
    const { held, wasHeld } = this.state;
    if (!wasHeld) this.findings.reword(place, message, premise);
    // The set-up may have ended between the two halves of a byte, and what was held has then been reported.
    else if (place < held.length) held[place] = { ...held[place], message: () => message };
  }

  pendingFindings(): PendingFinding[] {
    const { held, strobes } = this.state;
    const first = held.find(({ rule }) => rule !== 'slow-clock');
    return first && endsAsIntended(strobes, this.chip) ? [this.asWarning(first)] : held;
  }

  private duringSetUp({ access, levels, outcome }: Strobe): void {
    const { state } = this;
    if (access === Access.readStatus || (access === Access.readData && !this.chip.configured)) return;
    // A capture that began late has missed strobes, so its set-up cannot be judged.
    if (access !== Access.instruction || state.strobes.length === MAX_STROBES || this.chip.acUnknown) {
      for (const pendingFinding of this.pendingFindings()) this.findings.report(pendingFinding);
      Object.assign(state, { isOver: true, held: [], strobes: [] });
      return;
    }
    if (outcome === Outcome.dropped && state.lostCount++ === 0) {
      state.firstLost = state.strobes.length;
      state.library = this.findings.library();
    }
    state.strobes.push(levels);
  }

  private asWarning({ rule, at, message, fix }: PendingFinding): PendingFinding {
    const { strobes, firstLost, lostCount, library } = this.state;
    const { chip } = this;
    const idiom = idiomOf(strobes, firstLost, chip.eightBit);
    const mayWait = survivesLongerWaits(strobes, chip);
    const lost = `loses ${plural(lostCount, 'strobe')} to a busy controller, and ends in the intended state all the same`;
    const reset = 'the single nibbles 3, 3, 3, 2, waiting 4.1 ms after the first and 100 µs after the others';
    const explain = () => {
      const fault = `This set-up ${idiom ? `${idiom}. It ` : ''}${lost}. No datasheet promises that, so another module, or a restart, may show garbage.`;
      if (library !== undefined) return fault;
      if (!mayWait)
        return `${fault} It works only because of the loss, so a longer wait would break it. Begin instead with ${reset}.`;
      return idiom ? `${fault} To be safe, begin with ${reset}.` : `${fault} The first loss: ${message()}`;
    };
    return {
      rule,
      at,
      library,
      severity: 'warning',
      message: explain,
      fix: mayWait && !idiom ? fix : undefined,
    };
  }
}
