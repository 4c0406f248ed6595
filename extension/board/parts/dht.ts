// Aosong DHT11 and DHT22 (AM2302), on one line with a pull-up. Times are in µs.
//
//   ‾‾|_ start _|‾30‾|_80_|‾80‾|_50_|‾26 or 70‾| … 40 bits … |_50_|‾‾
//
// Not emulated: the pause that they need after power-on and between readings.
import type { Board } from '../board';
import { Drive } from '../device';
import type { Control } from './controls';
import type { Part, PartType, PulseSignature } from './part';
import { type Quantity, ROOM, slider } from './readings';

/** The datasheets ask for 18 ms and 0.8 ms. These leave room for a sensor's RC clock. */
export const START_NS = { dht11: 16e6, dht22: 0.5e6 };
export const START: PulseSignature = { shortestNs: START_NS.dht22, longestNs: 40e6, readWithinNs: 150e3 };
const TEMPERATURES = { dht11: [0, 50], dht22: [-40, 80] } as const;
const HUMIDITIES = { dht11: [20, 90], dht22: [0, 100] } as const;

type DhtModel = keyof typeof START_NS;

export class Dht implements Part {
  readonly state = {
    temperature: ROOM.temperature,
    humidity: ROOM.humidity,
    lowSinceNs: Infinity,
    /** The edges of the answer that are still to come. The last is a rising one. */
    edgesNs: [] as number[],
  };
  readonly lines: readonly number[];
  readonly wiring: string;

  constructor(
    private readonly board: Board,
    private readonly model: DhtModel,
    line: number,
  ) {
    this.lines = [line];
    this.wiring = `data=${board.pinout.nameOf(line)}`;
  }

  get dueNs(): number {
    return this.state.edgesNs.at(0) ?? Infinity;
  }

  get controls(): Control[] {
    const { state, model } = this;
    const [[coldest, hottest], [driest, wettest]] = [TEMPERATURES[model], HUMIDITIES[model]];
    return [
      slider('temperature', state.temperature, coldest, hottest),
      slider('humidity', state.humidity, driest, wettest),
    ];
  }

  set(control: Quantity, value: number): void {
    Object.assign(this.state, { [control]: value });
  }

  update(changed: readonly number[]): void {
    const { state, board } = this;
    if (changed.length === 0) state.edgesNs.shift();
    else if (board.driveOf(this.lines[0]) === Drive.low)
      state.lowSinceNs = Math.min(state.lowSinceNs, board.timeNs);
    else {
      if (board.timeNs - state.lowSinceNs >= START_NS[this.model]) this.answer(board.timeNs);
      state.lowSinceNs = Infinity;
    }
  }

  /** The start pulse ended at that moment. */
  answer(endNs: number): void {
    const bytes = this.measure();
    const sum = bytes.reduce((total, byte) => total + byte) & 0xff;
    const bits = [...bytes, sum].flatMap((byte) => [7, 6, 5, 4, 3, 2, 1, 0].map((bit) => (byte >> bit) & 1));
    let timeNs = endNs;
    this.state.edgesNs = [30, 80, 80, ...bits.flatMap((bit) => [50, bit ? 70 : 26]), 50]
      .map((us) => (timeNs += us * 1000))
      .filter((edgeNs) => edgeNs > this.board.timeNs);
  }

  drive(): Drive {
    return this.state.edgesNs.length % 2 === 1 ? Drive.low : Drive.pullUp;
  }

  private measure(): number[] {
    const { temperature, humidity } = this.state;
    const tenths = Math.round(Math.abs(temperature) * 10);
    if (this.model === 'dht11') return [Math.round(humidity), 0, Math.floor(tenths / 10), tenths % 10];
    const permille = Math.round(humidity * 10);
    return [permille >> 8, permille & 0xff, (tenths >> 8) | (temperature < 0 ? 0x80 : 0), tenths & 0xff];
  }
}

const typeOf = (model: DhtModel): PartType => ({
  example: `${model} data=2`,
  options: ['data', 'temperature', 'humidity'],
  create: (board, text) => new Dht(board, model, text.line('data')),
});

export const dht11 = typeOf('dht11');
export const dht22 = typeOf('dht22');
