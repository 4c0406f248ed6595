// An HC-SR04 is called with a short high pulse, after which the program waits on an input. A strobe or a clock pulses
// many times with no such wait.
import { Drive, isDriven } from '../../board/device';
import { HcSr04, TRIGGER } from '../../board/parts/hc-sr04';
import {
  attachOn,
  declarations,
  freeLine,
  mayHave,
  mentions,
  type Recogniser,
  type RecognitionContext,
} from './evidence-queries';
import { lineHistory, LineWatcher, NO_LINE } from './line-watcher';

const NAMES = /sr_?04|sonar|ultra_?s[oa]|newping/i;
const WORDS = new RegExp(`${NAMES.source}|trig|ech?o|distan|ping`, 'i');
/** A longer pulse counts as a trigger if the source names the sensor or its trigger. */
const LONGEST_NAMED_NS = 2e6;
const POLLS = 4;
const MOST_PULSES = 2;

class RangerWatcher extends LineWatcher {
  readonly state;
  private readonly isNamed: boolean;
  private readonly longestNs: number;

  constructor(context: RecognitionContext) {
    super(context);
    const history = lineHistory(context);
    const pulses = new Uint8Array(history.drives.length);
    this.state = { ...history, pulses, trigger: NO_LINE, endNs: 0, echo: NO_LINE, polls: 0 };
    this.isNamed = mentions(context.evidence, NAMES);
    this.longestNs =
      this.isNamed || mentions(context.evidence, /trig/i) ? LONGEST_NAMED_NS : TRIGGER.longestNs;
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
    if (this.isNamed && this.context.taken.length > 0 && waited.length === 1) this.found(waited[0]);
    this.state.trigger = NO_LINE;
  }

  protected override moved(line: number, before: Drive, heldNs: number): void {
    const { state, context } = this;
    if (line !== state.trigger) state.trigger = NO_LINE;
    if (before !== Drive.high || state.pulses[line] >= MOST_PULSES) return;
    state.pulses[line]++;
    if (heldNs < TRIGGER.shortestNs || heldNs > this.longestNs || !context.isFree(line)) return;
    Object.assign(state, { trigger: line, endNs: context.board.timeNs, polls: 0 });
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
    if (state.polls === POLLS) this.found(state.echo);
  }

  private found(echo: number): void {
    const { state, context } = this;
    const { trigger, endNs } = state;
    state.trigger = NO_LINE;
    const part = attachOn(context, 'hc-sr04', { trigger, echo }, 'traffic');
    if (part instanceof HcSr04) part.answer(endNs);
    context.board.refresh(part);
  }
}

export const recogniseRanger: Recogniser = (context) => {
  for (const args of declarations(context.evidence, /^(NewPing|Ultrasonic|UltraSonicDistanceSensor)$/)) {
    const [trigger, echo] = [freeLine(context, args.at(0)), freeLine(context, args.at(1))];
    if (trigger !== undefined && echo !== undefined)
      attachOn(context, 'hc-sr04', { trigger, echo }, 'program');
  }
  return mayHave(context.evidence, WORDS) ? new RangerWatcher(context) : undefined;
};
