// A DHT and a DS18B20 are both called with a low pulse, after which the program listens on the same line. A module's
// data line is also let go and read, but never alone, and only after E has moved.
import { Drive, isDriven } from '../../board/device';
import type { Evidence, WantedPart } from '../../common/evidence';
import { Dht, START, START_NS } from '../../board/parts/dht';
import { Ds18b20, RESET } from '../../board/parts/ds18b20';
import { ROOM } from '../../board/parts/readings';
import {
  attachOn,
  declarations,
  freeLine,
  mentions,
  type Recogniser,
  type RecognitionContext,
} from './evidence-queries';
import { lineHistory, LineWatcher, NO_LINE } from './line-watcher';
import { type Decide, LineLog, sensorCallsOf } from './sensor-calls';

type Sensor = 'dht11' | 'dht22' | 'ds18b20';

const QUIET_BEFORE_NS = 200e3;
/** The OneWire library polls for the pull-up about every 3 µs, and sends no reset without it. */
const POLLS = { count: 40, apartNs: 10e3 };
/** A DS18B20 takes a reset of any length, and a program whose delays are slow sends a long one. */
const LONGEST_RESET_NS = 4 * RESET.longestNs;
/** A DHT's answer lasts 5 ms, and a command to a DS18B20 follows its reset sooner than that. */
const EXCHANGE_NS = 10e6;
/** One byte on either line is sixteen edges. */
const EDGES_OF_BYTE = 16;
const SHOWN_WITHIN_NS = 2.5e9;
/** The whole part of what a DHT measures at rest, in percent, in Celsius and in Fahrenheit. */
const RESTING_VALUES = [ROOM.humidity, ROOM.temperature, ROOM.temperature * 1.8 + 32].map(Math.floor);

function dhtNamedIn(text: string): Sensor | undefined {
  const [is11, is22] = [/dht_?11|read11|^11$/i, /dht_?2[12]|read2[12]|am230|rht03|^2[12]$/i].map((name) =>
    name.test(text),
  );
  if (is11 === is22) return undefined;
  return is11 ? 'dht11' : 'dht22';
}

/** The sensors that would answer a pulse, with the one whose datasheet asks for that length first. */
function sensorsFor(lowNs: number): Sensor[] {
  if (lowNs >= START_NS.dht11) return ['dht11', 'dht22'];
  if (lowNs > LONGEST_RESET_NS) return ['dht22'];
  if (lowNs > RESET.longestNs) return ['dht22', 'ds18b20'];
  return lowNs >= START.shortestNs ? ['ds18b20', 'dht22'] : ['ds18b20'];
}

/** The one of the sensors that the source names. It breaks a tie, and answers a call that no trial has reached. */
function namedAmong(sensors: Sensor[], evidence: Evidence): Sensor | undefined {
  const dhts = mentions(evidence, /dht|am230|rht03/i) ? sensors.filter((type) => type !== 'ds18b20') : [];
  const model = dhts.length > 1 && (dhtNamedIn(evidence.source) ?? dhtNamedIn(evidence.symbols.join()));
  const isDs18b20 = sensors.includes('ds18b20') && mentions(evidence, /18b20|ds18|dallas/i);
  if (isDs18b20 && (dhts.length === 0 || sensors[0] === 'ds18b20')) return 'ds18b20';
  return model === 'dht22' ? model : dhts.at(0);
}

/**
 * A program accepts a DS18B20 if it sends a command, and a DHT if it follows the bits. Both DHTs have a checksum that
 * holds, so the right one is that whose values reach the glass.
 */
const decideByAnswer =
  (line: number, sensors: Sensor[], named: Sensor | undefined, textOf: (type: Sensor) => string): Decide =>
  async (start) => {
    let followed: Sensor | undefined;
    for (const type of sensors) {
      const trial = start(textOf(type));
      const log = new LineLog(trial, line, line, EXCHANGE_NS);
      await trial.run(EXCHANGE_NS);
      const seen = log.reads.filter(({ level }, index) => index > 0 && level !== log.reads[index - 1].level);
      const sends = log.movesNs.length >= EDGES_OF_BYTE;
      if (type === 'ds18b20' ? !sends : sends || seen.length < EDGES_OF_BYTE) continue;
      followed ??= type;
      const showsValue = () =>
        [...trial.text.matchAll(/(?<![\d.])\d+/g)].some(
          ({ 0: value, index }) =>
            RESTING_VALUES.includes(Number(value)) && !log.textAtCall?.startsWith(value, index),
        );
      if (!sensors.includes('dht11') || (await trial.run(SHOWN_WITHIN_NS, showsValue)))
        return { text: textOf(type), from: 'traffic' };
    }
    const guess = followed ?? named;
    return guess && { text: textOf(guess), from: 'assumed' };
  };

/** The OneWire library also serves keys and memories, so the sign of a thermometer is the command to convert. */
const decideByConversion =
  (text: string): Decide =>
  async (start) => {
    const trial = start(text);
    const converts = () =>
      trial.board.devices.some((each) => each instanceof Ds18b20 && each.state.readyNs > 0);
    return (await trial.run(SHOWN_WITHIN_NS, converts)) ? { text, from: 'traffic' } : undefined;
  };

const namesThermometer = (evidence: Evidence) => mentions(evidence, /18b20|ds18|dallas|temp/i);

class SingleWireWatcher extends LineWatcher {
  readonly state;
  private readonly hasOneWireLibrary: boolean;

  constructor(context: RecognitionContext) {
    super(context);
    const history = lineHistory(context);
    const pulse = { line: NO_LINE, lowNs: 0, endNs: 0 };
    this.state = {
      ...history,
      ...pulse,
      lowPeriods: new Uint8Array(history.drives.length),
      movedLine: NO_LINE,
      othersNs: -Infinity,
      polls: 0,
      polledNs: 0,
    };
    this.hasOneWireLibrary = context.evidence.symbols.some((symbol) => /^oneWire\b/i.test(symbol));
  }

  protected override moved(line: number, before: Drive, heldNs: number): void {
    const { state } = this;
    const { timeNs } = this.context.board;
    if (line !== state.movedLine) {
      state.othersNs = state.sinceNs[state.movedLine] ?? -Infinity;
      state.movedLine = line;
      state.line = NO_LINE;
    }
    if (before !== Drive.low) return;
    // Generated set-up code leaves the line low until the first reading, however late that is.
    const isTooLong = heldNs > START.longestNs && state.lowPeriods[line] > 1;
    state.lowPeriods[line] = Math.min(2, state.lowPeriods[line] + 1);
    const isPulse = heldNs >= RESET.shortestNs && !isTooLong && timeNs - state.othersNs > QUIET_BEFORE_NS;
    state.line = isPulse ? line : NO_LINE;
    state.lowNs = heldNs;
    state.endNs = timeNs;
  }

  beforeRead(tested: readonly number[]): void {
    const { context, state } = this;
    const { board } = context;
    const { line, lowNs, endNs } = state;
    if (this.hasOneWireLibrary && tested.length === 1) this.countPoll(tested[0]);
    if (!tested.includes(line) || isDriven(board.driveOf(line))) return;
    state.line = NO_LINE;
    if (board.timeNs - endNs > START.readWithinNs || !context.isFree(line)) return;
    const wanted = this.partFor(line, lowNs);
    if (!wanted) return;
    const part = context.attach(wanted.text, wanted.from);
    if (part instanceof Dht || part instanceof Ds18b20) part.answer(endNs);
    board.refresh(part);
  }

  private partFor(line: number, lowNs: number): WantedPart | undefined {
    const { board, evidence } = this.context;
    const pins = `data=${board.pinout.nameOf(line)}`;
    const textOf = (type: Sensor) => `${type} ${pins}`;
    const fitting = sensorsFor(lowNs);
    if (this.hasOneWireLibrary && fitting[0] === 'ds18b20') return this.partForLibrary(line);
    const named = namedAmong(fitting, evidence);
    const sensors = [...new Set([named ?? fitting[0], ...fitting])];
    const isGuess = sensors[0] !== fitting[0] || fitting.includes('dht11');
    const likeliest: WantedPart = { text: textOf(sensors[0]), from: isGuess ? 'assumed' : 'traffic' };
    // A pulse that is longer than any datasheet's needs more evidence.
    const isLikely = lowNs <= START.longestNs || named !== undefined;
    const decide = decideByAnswer(line, sensors, named, textOf);
    return sensorCallsOf(evidence).answer(pins, board.timeNs, isLikely ? likeliest : undefined, decide);
  }

  private partForLibrary(line: number): WantedPart | undefined {
    const { board, evidence } = this.context;
    const text = `ds18b20 data=${board.pinout.nameOf(line)}`;
    if (namesThermometer(evidence)) return { text, from: 'traffic' };
    return sensorCallsOf(evidence).answer(text, board.timeNs, undefined, decideByConversion(text));
  }

  private countPoll(line: number): void {
    const { context, state } = this;
    const { timeNs } = context.board;
    if (!this.isFloating(line) || !this.isPlainInput(line) || context.has('ds18b20')) return;
    state.polls = timeNs - state.polledNs <= POLLS.apartNs ? state.polls + 1 : 1;
    state.polledNs = timeNs;
    const wanted = state.polls === POLLS.count ? this.partForLibrary(line) : undefined;
    if (wanted) context.attach(wanted.text, wanted.from);
  }
}

export const recogniseSingleWire: Recogniser = (context) => {
  const { evidence } = context;
  for (const args of declarations(evidence, /^DHT(_Unified)?$/)) {
    const [data, type] = [freeLine(context, args.at(0)), dhtNamedIn(args.at(1) ?? '')];
    if (data !== undefined && type) attachOn(context, type, { data }, 'program');
  }
  for (const args of declarations(evidence, /^OneWire$/)) {
    const data = freeLine(context, args.at(0));
    if (data !== undefined && namesThermometer(evidence)) attachOn(context, 'ds18b20', { data }, 'program');
  }
  return new SingleWireWatcher(context);
};
