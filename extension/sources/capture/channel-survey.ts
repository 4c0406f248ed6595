// What a capture's channels do, for when their names do not tell the wiring.
import { ShiftSurvey } from '../../setup/traffic/shifting';
import { Survey, ticksEvenly } from '../../setup/traffic/survey';
import { I2cDecoder } from '../../board/i2c-decoder';
import { type I2cCapture, type LogicCapture, MAX_CHANNELS_AT_ONCE, type ProgressCallback } from './capture';
import { signalsOf } from './channel-names';
import { decodeI2c } from './i2c';

/** A search for SDA and SCL tries every pair of so many channels, for so many changes. */
const I2C_SEARCH = { channels: 16, changes: 2_000_000 };
const MAX_CHANNELS_SEARCHED = 8 * MAX_CHANNELS_AT_ONCE;
/** E may tick evenly too, so a design's clock is known by its name as well, and a counter by its lowest bit. */
const CLOCK_OR_COUNTER = /clk|clock|\[0\]$/i;
const FEWEST_TICKS = 16;

export interface ChannelSurvey {
  survey: Survey;
  shifting: ShiftSurvey;
  /** The channel of each line of the surveys. */
  selection: number[];
}

/** With scopes, or more channels than one scan takes, a scan of each batch first shows which are worth a look. */
export async function surveyChannels(capture: LogicCapture, pause: ProgressCallback): Promise<ChannelSurvey> {
  const surveyOf = async (selection: number[]) => {
    const survey = new Survey(selection.length);
    const shifting = new ShiftSurvey();
    await capture.scan(
      selection,
      (timeNs, levels) => (survey.change(timeNs, levels), shifting.change(timeNs, levels), true),
      pause,
    );
    return { survey, shifting, selection };
  };
  const scopeOf = pinLikeChannels(capture);
  const all = [...scopeOf.keys()].slice(0, MAX_CHANNELS_SEARCHED);
  if (all.length <= MAX_CHANNELS_AT_ONCE && new Set(scopeOf.values()).size === 1 && !capture.simulated)
    return surveyOf(all);
  let kept: number[] = [];
  const clocks = new Set<string>();
  const firstScopes = new Map<string, string | undefined>();
  for (let at = 0; at < all.length && kept.length < MAX_CHANNELS_AT_ONCE; at += MAX_CHANNELS_AT_ONCE) {
    const { survey, selection } = await surveyOf(all.slice(at, at + MAX_CHANNELS_AT_ONCE));
    for (const line of survey.activeLines) {
      const channel = selection[line];
      const { fallsNs, widthsNs } = survey.pulses[line];
      const name = capture.channels[channel];
      if (capture.simulated && CLOCK_OR_COUNTER.test(name) && ticksEvenly(survey.pulses[line], FEWEST_TICKS))
        clocks.add(vectorOf(name));
      // A signal that repeats one of an outer scope is that signal. Two bits of one bus may be equal by chance.
      const trace = [/\[\d+\]$/.exec(name), fallsNs, widthsNs].join(' ');
      if (!firstScopes.has(trace)) firstScopes.set(trace, scopeOf.get(channel));
      if (firstScopes.get(trace) === scopeOf.get(channel)) kept.push(channel);
    }
    kept = kept.filter((channel) => !clocks.has(vectorOf(capture.channels[channel])));
  }
  // A data line may never move, and is known only by the others of its vector.
  const vectors = new Set(kept.map((channel) => vectorOf(capture.channels[channel])));
  const wanted = all.filter((channel) => vectors.has(vectorOf(capture.channels[channel])));
  return surveyOf((wanted.length <= MAX_CHANNELS_AT_ONCE ? wanted : kept).slice(0, MAX_CHANNELS_AT_ONCE));
}

const vectorOf = (name: string) => name.replace(/\[\d+\]$/, '');

/** Each channel with its outermost scope, the likeliest pins first. A wide vector is a counter more often than a port. */
function pinLikeChannels(capture: LogicCapture): Map<number, string> {
  const signals = signalsOf(capture);
  const wide = new Set(signals.filter(({ name }) => name.endsWith('[16]')).map(({ name }) => vectorOf(name)));
  const scopeOf = new Map<number, string>();
  for (const isWide of [false, true])
    for (const { name, channel, scope } of signals)
      if (wide.has(vectorOf(name)) === isWide && !scopeOf.has(channel)) scopeOf.set(channel, scope);
  return scopeOf;
}

/** The pair of channels on which a wanted address is answered most. */
export async function findI2c(
  capture: LogicCapture,
  moving: number[],
  isWanted: (address: number) => boolean,
  pause: ProgressCallback,
): Promise<I2cCapture | undefined> {
  const channels = moving.slice(0, I2C_SEARCH.channels);
  const pairs = [...channels.keys()].flatMap((sda) =>
    [...channels.keys()]
      .filter((scl) => scl !== sda)
      .map((scl) => {
        const bytes = new Map<number, number>();
        const decoder = new I2cDecoder(
          ({ address }) => (bytes.set(address, (bytes.get(address) ?? 0) + 1), true),
        );
        return { sda, scl, bytes, decoder };
      }),
  );
  let before: number | undefined;
  let changes = 0;
  const onChange = (timeNs: number, levels: number) => {
    const changed = levels ^ (before ?? ~levels);
    before = levels;
    for (const { sda, scl, decoder } of pairs)
      if (changed & ((1 << sda) | (1 << scl)))
        decoder.change(timeNs, ((levels >> sda) & 1) === 1, ((levels >> scl) & 1) === 1);
    return ++changes < I2C_SEARCH.changes;
  };
  await capture.scan(channels, onChange, pause);
  const rated = pairs.map((pair) => ({
    ...pair,
    count: Math.max(0, ...[...pair.bytes].map(([address, count]) => (isWanted(address) ? count : 0))),
  }));
  const best = rated.sort((a, b) => b.count - a.count).at(0);
  return best && best.count >= 8 ? decodeI2c(capture, channels[best.sda], channels[best.scl]) : undefined;
}
