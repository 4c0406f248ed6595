// A DHT and a DS18B20 are both called with a low pulse, after which the program listens on the same line. A module's
// data line is also let go and read, but never alone, and only after E has moved.
import { Drive, isDriven } from '../../board/device';
import type { Evidence } from '../../common/evidence';
import { Dht, START, START_NS } from '../../board/parts/dht';
import { Ds18b20, RESET } from '../../board/parts/ds18b20';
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

const DHT_WORDS = /dht|am230|rht03|umid|humed|feucht/i;
/** The search for `temp` starts again at each `onewire`, so that no stretch is searched twice. */
const DS18B20_WORDS = /18b20|ds18|dallas|(?:one|1)_?wire(?:(?!(?:one|1)_?wire)[^])*?temp/i;
const QUIET_BEFORE_NS = 200e3;
/** The OneWire library polls for the pull-up about every 3 µs, and sends no reset without it. */
const POLLS = { count: 40, apartNs: 10e3 };

function dhtNamedIn(text: string): string | undefined {
  const [is11, is22] = [/dht_?11|read11|^11$/i, /dht_?2[12]|read2[12]|am230|^2[12]$/i].map((name) =>
    name.test(text),
  );
  if (is11 === is22) return undefined;
  return is11 ? 'dht11' : 'dht22';
}

/** Older libraries send a DHT22 the long pulse too. */
const dhtFor = ({ source, symbols }: Evidence, lowNs: number) =>
  lowNs < START_NS.dht11 ? 'dht22' : (dhtNamedIn(source) ?? dhtNamedIn(symbols.join()) ?? 'dht11');

class SingleWireWatcher extends LineWatcher {
  readonly state;
  private readonly expects;

  constructor(context: RecognitionContext) {
    super(context);
    const { evidence } = context;
    const pulse = { line: NO_LINE, lowNs: 0, endNs: 0 };
    this.state = {
      ...lineHistory(context),
      ...pulse,
      movedLine: NO_LINE,
      othersNs: -Infinity,
      polls: 0,
      polledNs: 0,
    };
    this.expects = {
      dht: mayHave(evidence, DHT_WORDS),
      namedDht: mentions(evidence, /dht/i),
      ds18b20: mayHave(evidence, DS18B20_WORDS),
      library: evidence.symbols.some((symbol) => /^oneWire\b/i.test(symbol)),
    };
  }

  private get hasDht(): boolean {
    return this.context.has('dht11') || this.context.has('dht22');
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
    const longestNs = this.expects.namedDht && !this.hasDht ? Infinity : START.longestNs;
    const isPulse =
      heldNs >= RESET.shortestNs && heldNs <= longestNs && timeNs - state.othersNs > QUIET_BEFORE_NS;
    state.line = isPulse ? line : NO_LINE;
    state.lowNs = heldNs;
    state.endNs = timeNs;
  }

  beforeRead(tested: readonly number[]): void {
    const { context, state, expects } = this;
    const { board } = context;
    const { line, lowNs, endNs } = state;
    if (expects.library && expects.ds18b20 && tested.length === 1) this.countPoll(tested[0]);
    if (!tested.includes(line) || isDriven(board.driveOf(line))) return;
    state.line = NO_LINE;
    const isReset = expects.ds18b20 && lowNs <= RESET.longestNs * (expects.dht ? 1 : 4);
    if (board.timeNs - endNs > (isReset ? RESET : START).readWithinNs || !context.isFree(line)) return;
    if (!isReset && !(expects.dht && lowNs >= START.shortestNs)) return;
    const part = attachOn(
      context,
      isReset ? 'ds18b20' : dhtFor(context.evidence, lowNs),
      { data: line },
      'traffic',
    );
    if (part instanceof Dht || part instanceof Ds18b20) part.answer(endNs);
    board.refresh(part);
  }

  private countPoll(line: number): void {
    const { context, state } = this;
    const { timeNs } = context.board;
    if (!this.isFloating(line) || !this.isPlainInput(line) || context.has('ds18b20')) return;
    state.polls = timeNs - state.polledNs <= POLLS.apartNs ? state.polls + 1 : 1;
    state.polledNs = timeNs;
    if (state.polls === POLLS.count) attachOn(context, 'ds18b20', { data: line }, 'traffic');
  }
}

export const recogniseSingleWire: Recogniser = (context) => {
  const { evidence } = context;
  for (const args of declarations(evidence, /^DHT(_Unified)?$/)) {
    const [data, type] = [freeLine(context, args.at(0)), dhtNamedIn(args.at(1) ?? '')];
    if (data !== undefined && type) attachOn(context, type, { data }, 'program');
  }
  for (const args of mentions(evidence, DS18B20_WORDS) ? declarations(evidence, /^OneWire$/) : []) {
    const data = freeLine(context, args.at(0));
    if (data !== undefined) attachOn(context, 'ds18b20', { data }, 'program');
  }
  return mayHave(evidence, DHT_WORDS) || mayHave(evidence, DS18B20_WORDS)
    ? new SingleWireWatcher(context)
    : undefined;
};
