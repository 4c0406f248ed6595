import { InputError } from '../../common/input-error';
import { CONTROL, DB_HIGH, DB_LOW, ENABLES, RS, RW } from '../../display/pins';

const MAX_STROBES = 8_000_000;
/** More than polling the busy flag through a Clear takes. */
const MAX_IDLE_STROBES = 3000;

/** The lines whose changes are timed apart. */
const GROUPS = [CONTROL, DB_HIGH, DB_LOW];

interface Change {
  timeNs: number;
  pins: number;
  order: number;
}

/**
 * The module's pins over time. Between two edges of E only the first and the last change of each group of lines can
 * matter, for hold and set-up times. The rest is left out, so that a shared bus costs no more than a private one.
 */
export class PinRecording {
  length = 0;
  timesNs = new Float64Array(1024);
  pins = new Uint16Array(1024);
  endNs = 0;
  private strobes = 0;
  private latest = -1;
  private order = 0;
  /** Each group's first change since the last edge of E, then each group's last. */
  private readonly pending: (Change | undefined)[] = [];

  /** The first call gives the levels at the start. */
  add(timeNs: number, pins: number): void {
    const changed = this.latest < 0 ? ENABLES : this.latest ^ pins;
    if (this.latest >= 0 && this.latest & ~pins & ENABLES && ++this.strobes > MAX_STROBES) {
      throw new InputError(
        `The capture has more than ${MAX_STROBES.toLocaleString('en')} strobes. Cut it shorter, or check that E is the right channel.`,
      );
    }
    this.latest = pins;
    if (changed & ENABLES) {
      this.flush();
      this.push(timeNs, pins);
    } else if (changed) {
      const change = { timeNs, pins, order: this.order++ };
      GROUPS.forEach((group, index) => {
        if (!(changed & group)) return;
        this.pending[index] ??= change;
        this.pending[GROUPS.length + index] = change;
      });
      // Any other line, such as the backlight, counts as the latest change.
      this.pending[2 * GROUPS.length] = change;
    }
  }

  finish(endNs: number): this {
    this.flush();
    this.endNs = Math.max(endNs, this.timesNs[this.length - 1] || 0);
    return this;
  }

  /** The levels just before each fall of an enable line. */
  strobesOn(enable: number, limit: number, from = 1): number[] {
    const strobes: number[] = [];
    for (let index = from; index < this.length && strobes.length < limit; index++) {
      if (this.pins[index - 1] & ~this.pins[index] & enable) strobes.push(this.pins[index - 1]);
    }
    return strobes;
  }

  /** Where to begin reading: past a long opening of strobes that write nothing, as when E is a clock that runs during reset. */
  startOfTraffic(enable: number): number {
    let idle = 0;
    for (let index = 1; index < this.length; index++) {
      const pins = this.pins[index - 1];
      if (!(pins & ~this.pins[index] & enable)) continue;
      if (!(pins & RW) && pins & (RS | DB_HIGH)) return idle > MAX_IDLE_STROBES ? index : 1;
      idle++;
    }
    return 1;
  }

  private flush(): void {
    if (this.pending.length === 0) return;
    const changes = [...new Set(this.pending)].filter((change) => change !== undefined);
    for (const { timeNs, pins } of changes.sort((a, b) => a.order - b.order)) this.push(timeNs, pins);
    this.pending.length = 0;
  }

  private push(timeNs: number, pins: number): void {
    if (this.length === this.pins.length) {
      const [timesNs, levels] = [new Float64Array(this.length * 2), new Uint16Array(this.length * 2)];
      timesNs.set(this.timesNs);
      levels.set(this.pins);
      [this.timesNs, this.pins] = [timesNs, levels];
    }
    this.timesNs[this.length] = timeNs;
    this.pins[this.length++] = pins;
  }
}
