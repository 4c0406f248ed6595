// Which three lines work a shift register that has the module on it.
import { ShiftRegister } from '../../board/adapters/74hc595';
import { findAdapter } from '../../board/adapters/table';
import { wiringOn } from '../../board/known-wiring';
import type { PinNames, Wiring } from '../../board/wiring';
import { findMaps, watching } from './backpacks';
import { isHigh } from './bus-candidate';
import { Survey } from './survey';

/** Enough for the first screen of a library that shifts a byte out for each pin that it sets. */
const MAX_CHANGES = 200_000;
/** The shortest set-up has more latches than this. */
const FEWEST_LATCHES = 12;
const WHOLE_BYTES_SHARE = 0.8;

/** Keeps the first changes of up to 32 lines. */
export class ShiftSurvey {
  private readonly timesNs: number[] = [];
  private readonly levels: number[] = [];

  change(timeNs: number, levels: number): void {
    if (this.levels.length === MAX_CHANGES || levels === this.levels.at(-1)) return;
    this.timesNs.push(timeNs);
    this.levels.push(levels);
  }

  /** `known` has the module's ports, where they are given. */
  async candidates(
    nameOf: (line: number) => string,
    pause: () => Promise<void>,
    known?: PinNames,
  ): Promise<Wiring[]> {
    const adapter = findAdapter('74hc595');
    const rises = this.rises();
    const moving = [...rises.keys()].filter((line) => rises[line].length >= FEWEST_LATCHES / 2);
    for (const clock of moving) {
      for (const latch of moving.filter((line) => framesBytes(rises[clock], rises[line]))) {
        for (const data of moving.filter((line) => line !== clock && line !== latch)) {
          await pause();
          const survey = this.outputsOf(data, clock, latch);
          const maps = await findMaps(adapter, survey, pause, known?.e ? [known] : []);
          const bus = { data: nameOf(data), clock: nameOf(clock), latch: nameOf(latch) };
          if (maps.length)
            return (known?.e ? [{ pins: known }] : maps).map(({ pins }) =>
              wiringOn(adapter, { pins: { ...pins, ...bus } }),
            );
        }
      }
      await pause();
    }
    return [];
  }

  /** By line: the changes at which it rises. */
  private rises(): number[][] {
    const { levels } = this;
    const rises = Array.from({ length: 32 }, (): number[] => []);
    for (let index = 1; index < levels.length; index++)
      for (let risen = levels[index] & ~levels[index - 1]; risen; risen &= risen - 1)
        rises[31 - Math.clz32(risen & -risen)].push(index);
    return rises;
  }

  private outputsOf(data: number, clock: number, latch: number): Survey {
    const now = { timeNs: 0 };
    const survey = new Survey(8);
    const register = new ShiftRegister(watching(survey, now));
    this.levels.forEach((levels, index) => {
      now.timeNs = this.timesNs[index];
      register.change(isHigh(levels, data), isHigh(levels, clock), isHigh(levels, latch));
    });
    return survey;
  }
}

/** Whether the clock rises eight times, or a multiple of that, from one rise of the latch to the next. */
function framesBytes(clocks: readonly number[], latches: readonly number[]): boolean {
  if (latches.length < FEWEST_LATCHES || clocks.length < 4 * latches.length) return false;
  let next = 0;
  const whole = latches.filter((latch) => {
    const from = next;
    while (next < clocks.length && clocks[next] < latch) next++;
    return next > from && (next - from) % 8 === 0;
  });
  return whole.length >= WHOLE_BYTES_SHARE * latches.length;
}
