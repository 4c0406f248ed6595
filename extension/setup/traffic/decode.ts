// Plays a recording to a display: once to cut it into transfers, and again for the debugger.
import { Bit, type Controller, NO_NIBBLE } from '../../display/controller';
import { Display, Outcome, type Strobe } from '../../display/display';
import type { Module } from '../../display/module';
import { Access, DB, DB_HIGH, enableOf, isRead, RS, RW } from '../../display/pins';
import { OSCILLATOR_KHZ } from '../../display/timing';
import type { PinRecording } from './recording';
import { applyStart, type Start } from './start';

/** A capture does not show when the power came on, unless it says so. */
const POWERED_LONG_BEFORE_NS = -1e12;

export interface Playback {
  module: Module;
  start: Start;
  /** The sampling error of a time between two edges. */
  toleranceNs: number;
  poweredAtNs?: number;
  /** False where reads were not recorded on the data lines, as through a backpack. */
  showsReads?: boolean;
}

export function displayFor(
  recording: PinRecording,
  { module, start, toleranceNs, poweredAtNs = POWERED_LONG_BEFORE_NS }: Playback,
): Display {
  const display = new Display(module, poweredAtNs, toleranceNs);
  applyStart(display, recording, start);
  return display;
}

/** A real module may be quicker than the tables, and a recorded BF of 0 proves that it is. */
export function playChange(display: Display, recording: PinRecording, index: number): void {
  const { pins: before, controllers } = display.state;
  const pins = recording.pins[index];
  const timeNs = recording.timesNs[index];
  if ((before & (RW | RS | Bit.BF)) === RW) {
    controllers.forEach((chip, controller) => {
      if (before & ~pins & enableOf(controller) && chip.firstNibble === NO_NIBBLE)
        chip.busyUntilNs = Math.min(chip.busyUntilNs, timeNs);
    });
  }
  display.drive(pins, timeNs);
}

export interface Decoded {
  /** By transfer: just past the change of the recording that completes it. */
  ends: number[];
  /** Of the reads of data or of a ready controller's address: how many gave just what was foretold, and how many did not. */
  foretold: number;
  unforeseen: number;
  /** By transfer: the byte that was read, where the model expects another. */
  differences: Map<number, number>;
}

/** `onTransfer` sees each transfer before the controller executes it. The steps let a caller give the thread back. */
export function* decodeInSteps(
  recording: PinRecording,
  playback: Playback,
  onTransfer?: (strobe: Strobe) => void,
): Generator<number, Decoded> {
  const display = displayFor(recording, playback);
  const decoded: Decoded = { ends: [], foretold: 0, unforeseen: 0, differences: new Map() };
  const firstHalves = [0, 0];
  let index = 1;
  display.strobeWatchers.push({
    strobed(strobe) {
      const { chip, controller, outcome, access } = strobe;
      const levels = recording.pins[index - 1] & DB;
      if (outcome === Outcome.half) {
        firstHalves[controller] = levels & DB_HIGH;
        return;
      }
      if (
        isRead(access) &&
        outcome === Outcome.complete &&
        playback.showsReads !== false &&
        chip.configured &&
        !chip.acUnknown
      ) {
        const recorded = chip.eightBit ? levels : firstHalves[controller] | (levels >> 4);
        const expected = access === Access.readData ? [strobe.value] : [chip.ac, chip.previousAc];
        if (recorded !== 0 && (access === Access.readData || recorded < Bit.BF))
          decoded[expected.includes(recorded) ? 'foretold' : 'unforeseen']++;
        if (!agrees(strobe, recorded, playback.module))
          decoded.differences.set(decoded.ends.length, recorded);
      }
      decoded.ends.push(index + 1);
      onTransfer?.(strobe);
    },
  });
  for (; index < recording.length; index++) {
    playChange(display, recording, index);
    if (index % 4096 === 0) yield index / recording.length;
  }
  return decoded;
}

/** Whether some module within the datasheet could have answered so. */
function agrees(
  { chip, access, value, timeNs }: Strobe,
  recorded: number,
  { oscillatorKHz }: Module,
): boolean {
  if (access === Access.readData) return recorded === value || isUnknown(chip);
  const slowestNs =
    ((Math.max(chip.busyUntilNs, chip.acSettlesNs) - chip.busyFromNs) * oscillatorKHz) /
    OSCILLATOR_KHZ.slowest;
  // A 4-bit read takes BF at its first strobe, which may be well before this one.
  const mayBeBusy = timeNs - chip.busyFromNs < 2 * slowestNs;
  if (recorded & Bit.BF) return mayBeBusy;
  return recorded === chip.ac || (mayBeBusy && recorded === chip.previousAc);
}

const isUnknown = (chip: Controller) =>
  chip.target === 'cgram' ? !chip.cgramDefined[chip.ac] : chip.ddramUnknown.includes(1);
