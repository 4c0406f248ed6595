// What state the controllers were in when a capture began.
import { LONG_AGO_NS } from '../../display/controller';
import { Display, Outcome } from '../../display/display';
import { type Module, needsTwoLines, withoutTiming } from '../../display/module';
import { Access, CONTROL, DB_HIGH, enableOf, isRead, RS, RW } from '../../display/pins';
import { describingBits, SYMBOL_RS } from './plausibility';
import type { PinRecording } from './recording';
import { type Assignment, byScore, type NibbleFraming, FRAMINGS, MAX_SAMPLES, Trial } from './search';

/** RS, then DB7 down, as bits of the pins. */
const PIN_LINES = [8, 7, 6, 5, 4, 3, 2, 1, 0];
/** Stray strobes and status reads may come before a set-up. */
const SET_UP_WITHIN = 8;
/** Bytes of text that may come before the set-up, from the pins of a host that is starting. */
const MAX_STRAYS = 2;
const MAX_CHANGES = 64 * MAX_SAMPLES;
/** How much better, for each byte, a late reading must explain the traffic than one from power-on. */
const LATE_LEAD_BITS = 1;

/** For each controller: `cold` when the capture has its set-up, and otherwise how its strobes make bytes. */
export type Start = ('cold' | NibbleFraming)[];

/** The ways of making bytes of the pins at each write, the one that explains them best first. */
export function readingsOf(writes: number[], eightLines: boolean): Assignment[] {
  const trial = new Trial(writes);
  return FRAMINGS.filter((framing) => eightLines || framing !== 'bytes')
    .map((framing) => trial.rate(framing, framing === 'bytes' ? PIN_LINES : PIN_LINES.slice(0, 5)))
    .sort(byScore);
}

export function judgeStart(recording: PinRecording, module: Module, eightLines: boolean): Start {
  return Array.from({ length: module.controllers }, (_, controller) => {
    const enable = enableOf(controller);
    const strobes = recording.strobesOn(
      enable,
      16 * MAX_SAMPLES,
      eightLines ? recording.startOfTraffic(enable) : 1,
    );
    const writes = strobes.filter((pins) => !(pins & RW)).slice(0, MAX_SAMPLES);
    if (strobes.length === 0 || beginsWithSetUp(writes, eightLines)) return 'cold';
    const [{ framing, symbols }] = readingsOf(writes, eightLines);
    // Some set-ups work only because a strobe is lost, and others would if none were.
    const isCold = [module, withoutTiming(module)].some((each) => {
      const cold = readFromPowerOn(recording, each, controller);
      return cold !== undefined && bitsPerByte(cold) <= bitsPerByte(symbols) + LATE_LEAD_BITS;
    });
    if (isCold) return 'cold';
    // The pairs were counted from the first write, and half a read may come before it.
    const readsBefore = Math.max(
      0,
      strobes.findIndex((pins) => !(pins & RW)),
    );
    if (framing === 'bytes' || readsBefore % 2 === 0) return framing;
    return framing === 'pairs' ? 'pairs after one' : 'pairs';
  });
}

/** The bytes that a module takes from power-on, or nothing unless they set it up and switch it on before the text. */
function readFromPowerOn(recording: PinRecording, module: Module, controller: number): number[] | undefined {
  const display = new Display(module, LONG_AGO_NS);
  const chip = display.state.controllers[controller];
  const seen = { symbols: [] as number[], writes: 0, strays: 0 };
  display.state.pins = recording.pins[0];
  display.strobeWatchers.push({
    strobed({ controller: strobed, access, value, outcome }) {
      if (strobed !== controller || isRead(access)) return;
      seen.writes++;
      if (outcome !== Outcome.complete) return;
      const isData = access === Access.writeData;
      if (chip.configured && (chip.displayOn || seen.symbols.length > 0))
        seen.symbols.push(isData ? SYMBOL_RS | value : value);
      // Glyphs may be uploaded before the display is switched on.
      else if (isData && chip.target === 'ddram') seen.strays++;
    },
  });
  const end = Math.min(recording.length, MAX_CHANGES);
  for (let at = 1; at < end && seen.writes < MAX_SAMPLES && seen.strays <= MAX_STRAYS; at++)
    display.drive(recording.pins[at], recording.timesNs[at]);
  return chip.configured && (chip.displayOn || seen.symbols.length > 0) ? seen.symbols : undefined;
}

/** Only the bytes from the first data on count, as the set-up itself reads well in any phase. */
function bitsPerByte(symbols: ArrayLike<number>): number {
  const all = Array.from(symbols);
  const first = all.findIndex((symbol) => symbol >= SYMBOL_RS);
  return first < 0 ? 0 : describingBits(all.slice(first)) / (all.length - first);
}

function beginsWithSetUp(writes: number[], eightLines: boolean): boolean {
  const opening = writes.slice(0, SET_UP_WITHIN);
  // Levels that are all high are the pull-ups of a host that has not started, not text.
  const textAt = opening.findIndex((pins) => pins & RS && (pins & DB_HIGH) !== DB_HIGH);
  const nibbles = opening
    .slice(0, textAt < 0 ? undefined : textAt)
    .map((pins) => (pins & RS ? 'x' : ((pins & DB_HIGH) >> 4).toString(16)))
    .join('');
  return /^.{0,3}(?:33|32[28c]|22[08c])/.test(nibbles) || (eightLines && /^[fx0]?3/.test(nibbles));
}

/** Puts the display in the state that the capture found it in, as far as that can be known. */
export function applyStart(display: Display, recording: PinRecording, start: Start): void {
  display.state.pins = recording.pins[0];
  display.state.controllers.forEach((chip, controller) => {
    if (start[controller] === 'cold') return;
    const eightBit = start[controller] === 'bytes';
    Object.assign(chip, {
      eightBit,
      twoLines: needsTwoLines(display.module),
      displayOn: true,
      configured: true,
      acUnknown: true,
      busyUntilNs: LONG_AGO_NS,
    });
    chip.ddramUnknown.fill(1);
    if (start[controller] !== 'pairs after one') return;
    const [first] = recording.strobesOn(enableOf(controller), 1);
    chip.firstNibble = first & CONTROL;
    chip.tornByte = true;
  });
}

export function describeStart(start: Start, module: Module): string | undefined {
  const framing = start.find((each) => each !== 'cold');
  if (!framing) return undefined;
  const bus =
    framing === 'bytes'
      ? 'an 8-bit bus'
      : `a 4-bit bus, ${framing === 'pairs' ? 'at the start of a byte' : 'half-way through a byte'}`;
  return (
    `The capture begins after the set-up. Assumed: ${bus}, ${needsTwoLines(module) ? 'two lines' : 'one line'}, the display on and not shifted, ` +
    'and the address counting up. Cells that it never writes are unknown, and shown as ░.'
  );
}
