// HC-SR04 ultrasonic ranger. Trigger and echo may be one pin.
//
//   trigger __|‾ 10 µs ‾|______________________________
//   echo    ____________ burst __|‾ there and back ‾|__
import type { Board } from '../board';
import { Drive } from '../device';
import type { Control } from './controls';
import type { Part, PartType, PulseSignature } from './part';
import { slider } from './readings';

/** The datasheet asks for 10 µs, and real ones take less. A program waits for the echo before it begins. */
export const TRIGGER: PulseSignature = { shortestNs: 2e3, longestNs: 100e3, readWithinNs: 400e3 };
const BURST_NS = 460e3;
/** Sound at 343 m/s, both ways. The datasheet rounds it to 58 µs. */
const NS_PER_CM = 2e7 / 343;

export class HcSr04 implements Part {
  readonly state = { distance: 50, highSinceNs: Infinity, edgesNs: [] as number[] };
  readonly lines: readonly number[];
  readonly wiring: string;

  constructor(
    private readonly board: Board,
    private readonly trigger: number,
    private readonly echo: number,
  ) {
    this.lines = [...new Set([trigger, echo])];
    this.wiring = `trigger=${board.pinout.nameOf(trigger)} echo=${board.pinout.nameOf(echo)}`;
  }

  get dueNs(): number {
    return this.state.edgesNs.at(0) ?? Infinity;
  }

  get controls(): Control[] {
    return [slider('distance', this.state.distance, 2, 400)];
  }

  set(_control: string, value: number): void {
    this.state.distance = value;
  }

  update(changed: readonly number[]): void {
    const { state, board } = this;
    if (changed.length === 0) state.edgesNs.shift();
    else if (board.driveOf(this.trigger) === Drive.high)
      state.highSinceNs = Math.min(state.highSinceNs, board.timeNs);
    else {
      if (board.timeNs - state.highSinceNs >= TRIGGER.shortestNs) this.answer(board.timeNs);
      state.highSinceNs = Infinity;
    }
  }

  /** A trigger pulse ended at that moment. It ignores one while it measures. */
  answer(endNs: number): void {
    const { state } = this;
    if (state.edgesNs.length > 0) return;
    state.edgesNs = [0, Math.round(state.distance * NS_PER_CM)]
      .map((ns) => endNs + BURST_NS + ns)
      .filter((ns) => ns > this.board.timeNs);
  }

  drive(line: number): Drive {
    if (line !== this.echo) return Drive.none;
    return this.state.edgesNs.length === 1 ? Drive.high : Drive.low;
  }
}

export const hcSr04: PartType = {
  example: 'hc-sr04 trigger=10 echo=8',
  options: ['trigger', 'echo', 'distance'],
  create: (board, text) => new HcSr04(board, text.line('trigger'), text.line('echo', true)),
};
