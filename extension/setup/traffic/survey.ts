/** Enough to get past the polling of a few slow instructions. */
const MAX_PULSES = 6000;

/** In a trial run, the last line is high while pins that were outputs are inputs: the firmware is reading. */
export const READING = 31;

/** What a line's pulses would have latched, if it were E. */
export interface Pulses {
  line: number;
  /** Every line's level just before each fall. */
  samples: number[];
  fallsNs: number[];
  widthsNs: number[];
}

/** Watches up to 32 lines, and keeps the first pulses of each. */
export class Survey {
  readonly pulses: Pulses[] = Array.from({ length: 32 }, (_, line) => ({
    line,
    samples: [],
    fallsNs: [],
    widthsNs: [],
  }));
  private readonly roseNs = new Float64Array(32).fill(NaN);
  /** The latest. */
  levels?: number;
  private full = 0;

  /** `width` is how many lines there are. It may grow. */
  constructor(public width: number) {}

  change(timeNs: number, levels: number): void {
    const before = this.levels ?? levels;
    this.levels = levels;
    for (let changed = (before ^ levels) & ~this.full; changed; changed &= changed - 1) {
      const line = 31 - Math.clz32(changed & -changed);
      if ((levels >>> line) & 1) {
        this.roseNs[line] = timeNs;
        continue;
      }
      const { samples, fallsNs, widthsNs } = this.pulses[line];
      fallsNs.push(timeNs);
      widthsNs.push(timeNs - this.roseNs[line]);
      if (samples.push(before) === MAX_PULSES) this.full |= 1 << line;
    }
  }

  get activeLines(): number[] {
    return this.pulses
      .filter(({ line, samples }) => samples.length > 0 || !Number.isNaN(this.roseNs[line]))
      .map(({ line }) => line);
  }

  get idleLines(): number[] {
    const { activeLines, levels = 0 } = this;
    return Array.from({ length: this.width }, (_, line) => line).filter(
      (line) => !activeLines.includes(line) && !((levels >>> line) & 1),
    );
  }

  /** The lines that move only around the pulses of an enable. Those that go their own way in its pauses are not on its bus. */
  tiedTo({ line: enable, fallsNs: strobesNs }: Pulses): number[] {
    const gapsNs = Float64Array.from(strobesNs.slice(1), (timeNs, index) => timeNs - strobesNs[index]).sort();
    const reachNs = 1.5 * gapsNs[Math.floor(gapsNs.length * 0.7)];
    const endNs = strobesNs.length === MAX_PULSES ? strobesNs[MAX_PULSES - 1] : Infinity;
    return this.activeLines.filter((line) => {
      const fallsNs = this.pulses[line].fallsNs.filter((timeNs) => timeNs <= endNs);
      let next = 0;
      const strays = fallsNs.filter((timeNs) => {
        while (next < strobesNs.length - 1 && strobesNs[next] < timeNs - reachNs) next++;
        return Math.abs(strobesNs[next] - timeNs) > reachNs;
      });
      // A host's start-up moves its pins once or twice, and the other half of a 40x4 has strobes of its own.
      return (
        line !== enable &&
        fallsNs.length <= 2 * strobesNs.length &&
        strays.length <= fallsNs.length * 0.5 - 0.5 + Number(fallsNs.length <= 2)
      );
    });
  }

  /** The lines that move, but for clocks: those tick evenly, and faster than the enable ever does. */
  besideClocks(enable: Pulses): number[] {
    const shortestNs = Math.min(...gapsOf(enable));
    return this.activeLines.filter((line) => {
      const gapsNs = gapsOf(this.pulses[line]);
      return !(isEven(gapsNs) && gapsNs[gapsNs.length >> 1] <= shortestNs);
    });
  }

  /** The lines that could be an enable, the likeliest first: its pulses are all alike, and it is no free-running clock. */
  strobeLike(): Pulses[] {
    const rated = this.pulses
      .filter(({ samples }) => samples.length >= 4)
      .map((pulses) => {
        const isClock = ticksEvenly(pulses);
        return {
          pulses,
          rating:
            shareNearMedian(pulses.widthsNs, 2.1) * Math.min(1, pulses.samples.length / 24) - Number(isClock),
        };
      });
    return rated
      .sort((a, b) => b.rating - a.rating || b.pulses.samples.length - a.pulses.samples.length)
      .map(({ pulses }) => pulses);
  }
}

const gapsOf = ({ fallsNs }: Pulses) => fallsNs.slice(1).map((fallNs, index) => fallNs - fallsNs[index]);
const isEven = (gapsNs: number[], fewest = 50) =>
  gapsNs.length > fewest && shareNearMedian(gapsNs, 1.1) > 0.999;

export const ticksEvenly = (pulses: Pulses, fewest?: number) => isEven(gapsOf(pulses), fewest);

function shareNearMedian(values: number[], factor: number): number {
  const sorted = Float64Array.from(values).sort();
  const median = sorted[sorted.length >> 1];
  return (
    values.filter((value) => value <= median * factor && value * factor >= median).length / values.length
  );
}
