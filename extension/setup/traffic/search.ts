// Which line is RS, and which are the data lines, for the strobes of one enable line.
import { describingBits, loneBits, setUpBits, SYMBOL_RS } from './plausibility';

export const MAX_SAMPLES = 240;
const BEAM_WIDTH = 24;
/** What a byte costs whose halves disagree about RS. */
const TORN_BYTE_BITS = 8;

/** How strobes make bytes: one each, or two each after skipping none or one. */
export type NibbleFraming = 'bytes' | 'pairs' | 'pairs after one';
export const FRAMINGS: NibbleFraming[] = ['pairs', 'pairs after one', 'bytes'];

export interface Assignment {
  framing: NibbleFraming;
  /** RS, then the data lines from DB7 down. */
  lines: number[];
  /** Bits saved by reading the lines this way. */
  score: number;
  symbols: Uint16Array;
  loneBits: number;
}

export const byScore = (a: Assignment, b: Assignment) => b.score - a.score;
const isPaired = (framing: NibbleFraming) => framing !== 'bytes';

/** The strobes of one enable line, for trying wirings on. */
export class Trial {
  private readonly lone = new Map<number, number>();

  constructor(private readonly samples: readonly number[]) {}

  /** The share of bytes whose halves disagree about RS. */
  tornShare({ framing, lines: [rs], symbols }: Assignment): number {
    if (!isPaired(framing)) return 0;
    const first = Number(framing === 'pairs after one');
    return (
      symbols.filter(
        (_, index) => ((this.samples[first + 2 * index] ^ this.samples[first + 2 * index + 1]) >>> rs) & 1,
      ).length / symbols.length
    );
  }

  rate(framing: NibbleFraming, lines: readonly number[]): Assignment {
    return lines.reduce(
      (partial, line, role) => this.extend(partial, line, role === lines.length - 1),
      this.empty(framing),
    );
  }

  /** Chooses one line after another, keeping the most promising choices so far. `pause` is awaited between rounds. */
  async search(
    framing: NibbleFraming,
    lines: readonly number[],
    pause: () => Promise<void>,
  ): Promise<Assignment[]> {
    const roles = isPaired(framing) ? 5 : 9;
    if (lines.length < roles) return [];
    let beam = [this.empty(framing)];
    for (let role = 0; role < roles; role++) {
      const next: Assignment[] = [];
      for (const partial of beam) {
        for (const line of lines) if (!partial.lines.includes(line)) next.push(this.extend(partial, line));
        await pause();
      }
      // RS and DB7 say little by themselves, so more of the early choices are kept.
      beam = next.sort(byScore).slice(0, role < 3 ? BEAM_WIDTH * 4 : BEAM_WIDTH);
    }
    const improved: Assignment[] = [];
    // Lines that go together well are not yet in the right order, and eight of them have too many orders for the beam.
    const [best] = beam;
    const turned = isPaired(framing)
      ? []
      : best.lines.flatMap((_, turn) =>
          [best.lines, best.lines.toReversed()].map((order) =>
            this.rate(framing, [...order.slice(turn), ...order.slice(0, turn)]),
          ),
        );
    for (const start of [...beam.slice(0, 3), ...turned])
      improved.push(await this.climb(start, lines, pause));
    const [winner] = improved.sort(byScore);
    const all = [...improved, ...beam, ...this.neighbours(winner, lines)].sort(byScore);
    // Wirings that read the same bytes would crowd out the real rivals.
    const readings = all.map(({ symbols }) => symbols.join());
    return all.filter((_, index) => readings.indexOf(readings[index]) === index);
  }

  private async climb(
    start: Assignment,
    lines: readonly number[],
    pause: () => Promise<void>,
  ): Promise<Assignment> {
    for (let current = start; ;) {
      await pause();
      const [next] = this.neighbours(current, lines).sort(byScore);
      if (next.score > current.score) current = next;
      else return current;
    }
  }

  /** With two lines swapped, or one exchanged for a line that is not in use. */
  neighbours({ framing, lines: chosen }: Assignment, lines: readonly number[]): Assignment[] {
    return chosen.flatMap((old, role) => {
      const before = this.rate(framing, chosen.slice(0, role));
      return lines
        .filter((line) => !chosen.slice(0, role + 1).includes(line))
        .map((line) =>
          [line, ...chosen.slice(role + 1).map((other) => (other === line ? old : other))].reduce(
            (partial, next) => this.extend(partial, next, partial.lines.length + 1 === chosen.length),
            before,
          ),
        );
    });
  }

  private empty(framing: NibbleFraming): Assignment {
    const count = isPaired(framing)
      ? (this.samples.length - Number(framing === 'pairs after one')) >> 1
      : this.samples.length;
    return { framing, lines: [], score: 0, symbols: new Uint16Array(Math.max(0, count)), loneBits: 0 };
  }

  private extend(
    { framing, lines, symbols: before, loneBits: loneBefore }: Assignment,
    line: number,
    scored = true,
  ): Assignment {
    const { samples } = this;
    const role = lines.length;
    const symbols = before.slice();
    const bit = SYMBOL_RS >> role;
    let lone = loneBefore + this.loneBitsOf(line);
    // Of two lines that have been alike so far, the one that continues the order is the likelier.
    if (role > 1 && Math.abs(line - lines[role - 1]) === 1) lone += 0.01;
    let known = (2 * SYMBOL_RS - 1) & -bit;
    if (isPaired(framing)) {
      known |= (known & 0xf0) >> 4;
      for (
        let index = 0, at = Number(framing === 'pairs after one');
        index < symbols.length;
        index++, at += 2
      ) {
        const first = (samples[at] >>> line) & 1;
        const second = (samples[at + 1] >>> line) & 1;
        if (role > 0) symbols[index] |= (first * bit) | (second * (bit >> 4));
        else symbols[index] = second * bit;
        if (role === 0 && first !== second) lone -= TORN_BYTE_BITS;
      }
    } else {
      for (let index = 0; index < symbols.length; index++)
        symbols[index] |= ((samples[index] >>> line) & 1) * bit;
    }
    return {
      framing,
      lines: [...lines, line],
      symbols,
      loneBits: lone,
      score: scored ? lone - describingBits(symbols, known) + setUpBits(symbols, known) : NaN,
    };
  }

  private loneBitsOf(line: number): number {
    const bits = this.lone.get(line) ?? loneBits(this.samples, line);
    this.lone.set(line, bits);
    return bits;
  }
}
