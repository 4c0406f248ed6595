// Which crystal makes a program's delays round times, and its baud rate a usual one.
// The weights are rough judgements of how common each choice is. Only their ratios matter.

const CLOCKS = new Map([
  [16e6, 30],
  [8e6, 30],
  [1e6, 20],
  [4e6, 4],
  [12e6, 4],
  [20e6, 4],
  [14_745_600, 3],
  [11_059_200, 2],
  [7_372_800, 1],
  [2e6, 1],
  [10e6, 1],
  [3_686_400, 0.5],
  [18_432_000, 0.5],
]);
const BAUD_RATES = new Map([
  [9600, 60],
  [115_200, 20],
  [57_600, 4],
  [38_400, 4],
  [19_200, 4],
  [4800, 2],
  [2400, 2],
  [1200, 1],
  [31_250, 1],
  [250_000, 1],
]);
/** By the first two digits of a time. */
const ROUND_TIMES = new Map([
  [10, 35],
  [50, 20],
  [20, 18],
  [30, 5],
  [40, 4],
  [15, 3],
  [25, 2],
]);
const WEIGHT = { oneDigit: 1, twoDigits: 0.2, other: 0.01 };
/** A serial port does not work further than this from its rate. */
const BAUD_TOLERANCE = 0.025;
/** Shorter loops are round at too many clocks. */
const MIN_CYCLES = 30;
/** The winner must be this many times as likely as all the others together. */
const ODDS = 5;

function delayWeight(cycles: number, clockHz: number): number {
  const [digits, exponent] = (cycles / clockHz).toExponential(1).split('e');
  const leading = Math.round(Number(digits) * 10);
  // Older versions of avr-libc round to a whole turn of the loop.
  if (Math.abs(Number(`${digits}e${exponent}`) * clockHz - cycles) > Math.min(4, cycles / 50))
    return WEIGHT.other;
  return ROUND_TIMES.get(leading) ?? (leading % 10 ? WEIGHT.twoDigits : WEIGHT.oneDigit);
}

export const baudRateAt = (bitCycles: number, clockHz: number) =>
  [...BAUD_RATES.keys()].find((rate) => Math.abs(clockHz / bitCycles / rate - 1) < BAUD_TOLERANCE);

/** Undefined unless the evidence singles one out. */
export function likeliestClock(delayCycles: number[], bitCycles: number | undefined): number | undefined {
  const delays = delayCycles.filter((cycles) => cycles >= MIN_CYCLES);
  const [best, ...others] = [...CLOCKS]
    .map(([clockHz, prior]) => {
      const weights = delays.map((cycles) => delayWeight(cycles, clockHz));
      const baudRate = bitCycles && baudRateAt(bitCycles, clockHz);
      const score = [prior, BAUD_RATES.get(baudRate ?? 0) ?? WEIGHT.other, ...weights].reduce(
        (sum, weight) => sum + Math.log(weight),
        0,
      );
      const roundDelays = weights.filter((weight) => weight >= WEIGHT.oneDigit).length;
      return {
        clockHz,
        score,
        isSupported: Boolean(baudRate) || (roundDelays >= 2 && roundDelays * 2 >= delays.length),
      };
    })
    .sort((a, b) => b.score - a.score);
  const rivals = others.reduce((sum, { score }) => sum + Math.exp(score - best.score), 0);
  return best.isSupported && rivals * ODDS <= 1 ? best.clockHz : undefined;
}
