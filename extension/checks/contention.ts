import type { Display } from '../display/display';
import { E1, ENABLES, HOST_DRIVES, RW } from '../display/pins';
import type { Check } from './check';
import type { Findings } from './findings';

const MESSAGES = {
  both: 'E1 and E2 are both high during a read, so the two controllers drive the data lines against each other and the value is garbage. Read them one at a time.',
  host: 'The host still drives the data lines while R/W and E are high, so it fights the controller and the value is garbage. Make the data pins inputs before a read.',
  neverLow:
    'R/W is high, and no write has come yet, so the module takes this for a read: it drives the data lines against the host and receives nothing. Set R/W low before writing, or tie it to ground.',
  leftHigh:
    'R/W is still high from the last read, so the module takes this write for another: it drives the data lines against the host and the byte is lost. Set R/W low again after a read.',
};

/** `bus-contention`: two parts drive the data lines. */
export class ContentionCheck implements Check {
  readonly state = {
    /** Whether there has been a proper read since R/W rose. */
    hasRead: false,
  };
  private readonly enables: number;

  constructor(
    private readonly display: Display,
    private readonly findings: Findings,
  ) {
    this.enables = display.module.controllers === 2 ? ENABLES : E1;
  }

  pinsChanged(before: number, after: number): void {
    if (after & RW) this.changedDuringRead(before, after);
  }

  private changedDuringRead(before: number, after: number): void {
    if (!(before & RW)) this.state.hasRead = false;
    const kind = this.contentionIn(after);
    if (!kind && after & this.enables) this.state.hasRead = true;
    if (!kind || kind === this.contentionIn(before)) return;
    const message = MESSAGES[kind === 'host' ? this.hostsMistake() : kind];
    this.findings.report({ rule: 'bus-contention', kind, habit: kind, message: () => message });
  }

  private hostsMistake(): keyof typeof MESSAGES {
    if (this.state.hasRead) return 'leftHigh';
    const hasWritten = this.display.state.controllers.some(({ configured, ir }) => configured || ir !== 0);
    return hasWritten ? 'host' : 'neverLow';
  }

  private contentionIn(pins: number): 'both' | 'host' | undefined {
    const reading = pins & RW ? pins & this.enables : 0;
    if (reading === ENABLES) return 'both';
    return reading && pins & HOST_DRIVES ? 'host' : undefined;
  }
}
