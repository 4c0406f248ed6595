// Avia HX711, the amplifier of a load cell, at ten readings a second. A reading is 24 bits of two's complement.
//
//   data  ‾‾‾|_ ready _X bit 23 X bit 22 X … X bit 0 |‾‾‾‾‾
//   clock _____________|‾1‾|____|‾2‾|____ …  |‾24‾|__|‾25‾|_
//
// Not emulated: the gain and the channel, which pulses 26 and 27 choose; power-down; the settling time; noise.
import type { Board } from '../board';
import { Drive } from '../device';
import type { Control } from './controls';
import type { Part, PartType } from './part';
import { slider } from './readings';

const BITS = 24;
const PERIOD_NS = 100e6;

class Hx711 implements Part {
  readonly state;
  readonly lines: readonly number[];
  readonly wiring: string;

  constructor(
    private readonly board: Board,
    private readonly data: number,
    private readonly clock: number,
  ) {
    this.lines = [data, clock];
    this.wiring = `data=${board.pinout.nameOf(data)} clock=${board.pinout.nameOf(clock)}`;
    // `pulses` counts from the moment at which a reading was ready.
    this.state = { reading: 0, sending: 0, pulses: BITS + 1, isClockHigh: false, readyNs: this.nextReadyNs };
  }

  get dueNs(): number {
    return this.state.readyNs;
  }

  get controls(): Control[] {
    return [slider('reading', this.state.reading, -(2 ** (BITS - 1)), 2 ** (BITS - 1) - 1)];
  }

  set(_control: string, value: number): void {
    this.state.reading = value;
  }

  update(changed: readonly number[]): void {
    const { state } = this;
    if (changed.length === 0) Object.assign(state, { pulses: 0, readyNs: Infinity });
    const isHigh = this.board.driveOf(this.clock) === Drive.high;
    const hasRisen = isHigh && !state.isClockHigh;
    state.isClockHigh = isHigh;
    if (!hasRisen || state.pulses > BITS || ++state.pulses > 1) return;
    state.sending = state.reading;
    // The next reading comes even if the program has not clocked out all of this one.
    state.readyNs = this.nextReadyNs;
  }

  drive(line: number): Drive {
    const { pulses, sending } = this.state;
    if (line !== this.data) return Drive.none;
    return pulses > BITS || (pulses > 0 && (sending >> (BITS - pulses)) & 1) ? Drive.high : Drive.low;
  }

  /** A reading that is clocked out late is given half a period, so that the next one does not cut it short. */
  private get nextReadyNs(): number {
    return (Math.round(this.board.timeNs / PERIOD_NS) + 1) * PERIOD_NS;
  }
}

export const hx711: PartType = {
  example: 'hx711 data=2 clock=3',
  options: ['data', 'clock', 'reading'],
  create: (board, text) => new Hx711(board, text.line('data'), text.line('clock')),
};
