// An HC-SR04 is called with a short high pulse, after which the program waits on an input. A strobe or a clock pulses
// many times with no such wait.
import { Drive, isDriven } from '../../board/device';
import type { WantedPart } from '../../common/evidence';
import { HcSr04, TRIGGER } from '../../board/parts/hc-sr04';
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

/** The sensor's names decide only where the traffic leaves a doubt. */
const NAMES = /sr_?04|sonar|ultra_?s[oa]|newping/i;
/** A pulse with no delay in it, such as a latch's, is shorter than this. */
const DELIBERATE_NS = 8e3;
/** The sensor starts at the end of the pulse, so some programs send one of a millisecond. */
const LONGEST_NS = 2e6;
const POLLS = 4;
const MOST_PULSES = 2;
/** At rest, the echo ends 3.4 ms after the trigger. */
const EXCHANGE_NS = 5e6;
/** A program that times the echo reads it for longer than the first of these, and stops within the second. */
const TIMING = { leastNs: 500e3, stopsWithinNs: 200e3 };
const SHOWN_WITHIN_NS = 1e9;
const OTHER_DISTANCE_CM = 7;

/** A program accepts the sensor if the length of the echo changes what it shows. */
const decideByGlass =
  (text: string): Decide =>
  async (start) => {
    const shown = new Set<string>();
    for (const each of [text, `${text} distance=${OTHER_DISTANCE_CM}`]) {
      const trial = start(each);
      // Only the sets of numbers count, since the two runs may be caught at different points of a redraw.
      const numbers = new Set<string>();
      await trial.run(SHOWN_WITHIN_NS, () => {
        for (const [number] of trial.text.matchAll(/\d+/g)) numbers.add(number);
        return false;
      });
      shown.add([...numbers].sort().join());
    }
    return shown.size > 1 ? { text, from: 'traffic' } : undefined;
  };

/** A program also accepts the sensor if it polls while the echo is high, and no longer. A key is polled on and on. */
const decideByPolling =
  (text: string, trigger: number, echo: number): Decide =>
  async (start) => {
    const trial = start(text);
    const log = new LineLog(trial, trigger, echo, EXCHANGE_NS);
    await trial.run(EXCHANGE_NS);
    const reads = log.reads.filter(({ afterNs }) => afterNs < (log.movesNs.at(0) ?? Infinity));
    const riseNs = reads.find(({ level }) => level)?.afterNs ?? Infinity;
    const lastNs = reads.at(-1)?.afterNs ?? 0;
    const fallNs = reads.find(({ afterNs, level }) => afterNs > riseNs && !level)?.afterNs ?? lastNs;
    const isTimed = lastNs - riseNs >= TIMING.leastNs && lastNs - fallNs <= TIMING.stopsWithinNs;
    return isTimed ? { text, from: 'traffic' } : decideByGlass(text)(start);
  };

class RangerWatcher extends LineWatcher {
  readonly state;

  constructor(context: RecognitionContext) {
    super(context);
    const history = lineHistory(context);
    const pulses = new Uint8Array(history.drives.length);
    this.state = { ...history, pulses, trigger: NO_LINE, highNs: 0, endNs: 0, echo: NO_LINE, polls: 0 };
  }

  get dueNs(): number {
    return this.state.trigger === NO_LINE ? Infinity : this.state.endNs + TRIGGER.readWithinNs;
  }

  override update(changed: readonly number[]): void {
    super.update(changed);
    if (changed.length > 0) return;
    // An echo that is timed by an interrupt or by input capture is not polled.
    const waited = this.lines.filter(
      (line) => this.context.board.wasRead(line) && this.isFloating(line) && this.isPlainInput(line),
    );
    // Until the display's lines or its address are known, the pulse may be a strobe.
    const isWired = this.context.taken.length > 0 || this.context.addresses.length > 0;
    if (isWired && waited.length === 1) this.called(waited[0], false);
    this.state.trigger = NO_LINE;
  }

  protected override moved(line: number, before: Drive, heldNs: number): void {
    const { state, context } = this;
    if (line !== state.trigger) state.trigger = NO_LINE;
    if (before !== Drive.high || state.pulses[line] >= MOST_PULSES) return;
    state.pulses[line]++;
    if (heldNs < TRIGGER.shortestNs || heldNs > LONGEST_NS || !context.isFree(line)) return;
    Object.assign(state, { trigger: line, highNs: heldNs, endNs: context.board.timeNs, polls: 0 });
  }

  beforeRead(tested: readonly number[]): void {
    const { state } = this;
    // A DHT's start pulse may end with a short high one, and the sensor has the line by now.
    if (state.trigger === NO_LINE || !this.context.isFree(state.trigger)) return;
    const inputs = tested.filter((line) =>
      line === state.trigger
        ? !isDriven(this.context.board.driveOf(line))
        : this.isPlainInput(line) && this.isFloating(line),
    );
    if (inputs.length !== 1) return;
    state.polls = inputs[0] === state.echo ? state.polls + 1 : 1;
    state.echo = inputs[0];
    if (state.polls === POLLS) this.called(state.echo, true);
  }

  private called(echo: number, isPolled: boolean): void {
    const { state, context } = this;
    const { trigger, endNs } = state;
    state.trigger = NO_LINE;
    const wanted = context.isFree(trigger) ? this.partFor(trigger, echo, isPolled) : undefined;
    if (!wanted) return;
    const part = context.attach(wanted.text, wanted.from);
    if (part instanceof HcSr04) part.answer(endNs);
    context.board.refresh(part);
  }

  private partFor(trigger: number, echo: number, isPolled: boolean): WantedPart | undefined {
    const { board, evidence } = this.context;
    const text = `hc-sr04 trigger=${board.pinout.nameOf(trigger)} echo=${board.pinout.nameOf(echo)}`;
    const isDeliberate = this.state.highNs >= DELIBERATE_NS;
    const likeliest: WantedPart | undefined =
      isPolled && isDeliberate ? { text, from: 'traffic' } : undefined;
    // A trial that fails cannot rule out a sensor that the source names, since the program may be at fault.
    if (mentions(evidence, NAMES)) return likeliest ?? { text, from: 'assumed' };
    if (!isPolled && !isDeliberate) return undefined;
    const decide = isPolled ? decideByPolling(text, trigger, echo) : decideByGlass(text);
    return sensorCallsOf(evidence).answer(text, board.timeNs, likeliest, decide);
  }
}

export const recogniseRanger: Recogniser = (context) => {
  for (const args of declarations(context.evidence, /^(NewPing|Ultrasonic|UltraSonicDistanceSensor)$/)) {
    const [trigger, echo] = [freeLine(context, args.at(0)), freeLine(context, args.at(1))];
    if (trigger !== undefined && echo !== undefined)
      attachOn(context, 'hc-sr04', { trigger, echo }, 'program');
  }
  return new RangerWatcher(context);
};
