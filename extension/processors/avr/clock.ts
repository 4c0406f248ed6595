// The clock that a program was built for. No file records it, but the code's delays and divisors depend on it.
import { type Fact, factOf } from '../../common/fact';
import { type CodeScope, type FirmwareImage, scopesIn } from '../../machine/image';
import type { ChipEvidence } from '../family';
import { delayCycles, millisFraction, serialBitCycles, unoptimisedDelayClocks, wordsOf } from './clock-code';
import { baudRateAt, likeliestClock } from './clock-odds';
import { findProcessor } from './processors';

const ARDUINO_CLOCKS = [
  16e6, 8e6, 20e6, 12e6, 1e6, 2e6, 4e6, 10e6, 24e6, 14_745_600, 11_059_200, 18_432_000, 7_372_800,
];
const CYCLES_PER_OVERFLOW = 64 * 256;
const DELAY_UNITS = new Map([
  ['_delay_us', { argument: '__us', perSecond: 1e6 }],
  ['_delay_ms', { argument: '__ms', perSecond: 1e3 }],
]);

const isClock = (hz: number) => hz >= 32_000 && hz <= 32e6;

export function declaredClock(
  image: FirmwareImage,
  evidence: Pick<ChipEvidence, 'constants'>,
  processorName: string,
): Fact<number> | undefined {
  const words = wordsOf(image.flash);
  // The cores for the ATtiny choose their timer's prescaler by the clock, so that the fraction tells nothing.
  const ofCore = processorName.startsWith('atmega') ? arduinoClock(words) : undefined;
  if (ofCore) return factOf(ofCore, 'program', "the Arduino core's millis()");
  const written = Number(evidence.constants.get('F_CPU'));
  // A float holds about seven digits.
  const delays = [...inlinedDelayClocks(image), ...unoptimisedDelayClocks(words)].map((hz) =>
    Number(hz.toPrecision(6)),
  );
  const built = [...new Set(delays.filter(isClock))].sort((a, b) => a - b);
  if (isClock(written) && (!built.length || built.some((hz) => Math.abs(hz / written - 1) < 1e-4)))
    return factOf(written, 'program', 'F_CPU');
  // Files that were built for several clocks all wait long enough only at the slowest.
  return factOf(
    built.at(0),
    'program',
    built.length > 1 ? 'the slowest F_CPU of its delays' : 'the F_CPU of its delays',
  );
}

/** Guesses the clock of a file that declares none. */
export function likelyClock({ flash }: FirmwareImage, processorName: string): Fact<number> | undefined {
  const words = wordsOf(flash);
  const bitCycles = findProcessor(processorName)
    .layout.usarts.map((usart) => serialBitCycles(words, usart))
    .find(Boolean);
  const clockHz = likeliestClock(delayCycles(words), bitCycles);
  const baudRate = clockHz && bitCycles && baudRateAt(bitCycles, clockHz);
  return factOf(clockHz, 'traffic', baudRate ? `its divisor for ${baudRate} baud` : 'its delay loops');
}

function arduinoClock(words: Uint16Array): number | undefined {
  const fraction = millisFraction(words);
  const overflowUs = (hz: number) => Math.floor(CYCLES_PER_OVERFLOW / Math.floor(hz / 1e6));
  return ARDUINO_CLOCKS.find((hz) => (overflowUs(hz) % 1000) >> 3 === fraction);
}

/** Each inlined delay has its argument and, in `__tmp`, the cycles that it stands for. */
function inlinedDelayClocks({ debug }: FirmwareImage): number[] {
  return scopesIn(debug).flatMap((scope) => {
    const unit = DELAY_UNITS.get(scope.name);
    // Without this variable, `__tmp` counts the turns of a loop instead.
    if (!unit || !scope.variables.some(({ name }) => name === '__ticks_dc')) return [];
    const [time, cycles] = [unit.argument, '__tmp'].map((name) => constantFloat(scope, name));
    return time && cycles ? [(cycles / time) * unit.perSecond] : [];
  });
}

function constantFloat({ variables, ranges }: CodeScope, name: string): number | undefined {
  const variable = variables.find((each) => each.name === name);
  const piece = ranges.flatMap(({ start }) => variable?.locate(start, () => undefined) ?? []).at(0);
  if (!piece || !('bytes' in piece) || ![4, 8].includes(piece.bytes.length)) return undefined;
  const view = new DataView(Uint8Array.from(piece.bytes).buffer);
  return view.byteLength === 4 ? view.getFloat32(0, true) : view.getFloat64(0, true);
}
