// The levels on the module's pins, from a capture whose wiring is known.
import { ShiftRegister } from '../../board/adapters/74hc595';
import { ChipPlayer } from '../../board/adapters/player';
import type { PortLoad } from '../../board/adapters/ports';
import { type Adapter, findAdapter, findPort } from '../../board/adapters/table';
import { PinRecording } from '../../setup/traffic/recording';
import {
  adapterOf,
  busLines,
  pinsFromLines,
  resolveWires,
  SHIFT_ROLES,
  type Wiring,
} from '../../board/wiring';
import { InputError } from '../../common/input-error';
import type { I2cCapture, LogicCapture, ProgressCallback, ScanResult } from './capture';
import { findChannel } from './channel-names';

export interface Recorded extends ScanResult {
  recording: PinRecording;
  wiring: Wiring;
  /** How the wiring was found; absent when it was given. */
  how?: string;
  /** A sentence for when the channels' names and the traffic disagree. */
  doubt?: string;
}

export async function recordParallel(
  capture: LogicCapture,
  wiring: Wiring,
  pause: ProgressCallback,
): Promise<Recorded> {
  const wires = resolveWires(wiring.pins, (name) => findChannel(capture, name));
  const bySelection = wires.map((wire, line) => ({ ...wire, line }));
  const recording = new PinRecording();
  const onChange = (timeNs: number, levels: number) => (
    recording.add(timeNs, pinsFromLines(bySelection, levels)),
    true
  );
  const result = await capture.scan(
    wires.map(({ line }) => line),
    onChange,
    pause,
  );
  return { ...result, recording: recording.finish(result.endNs), wiring };
}

export async function recordShifted(
  capture: LogicCapture,
  wiring: Wiring,
  pause: ProgressCallback,
): Promise<Recorded> {
  const { recording, clock, load } = recordPorts(findAdapter('74hc595'), wiring);
  const register = new ShiftRegister(load);
  const result = await capture.scan(
    busLines(wiring.pins, SHIFT_ROLES, (name) => findChannel(capture, name)),
    (timeNs, levels) => {
      clock.timeNs = timeNs;
      register.change((levels & 1) !== 0, (levels & 2) !== 0, (levels & 4) !== 0);
      return true;
    },
    pause,
  );
  return { ...result, recording: recording.finish(result.endNs), wiring };
}

export async function recordOnI2c(
  capture: I2cCapture,
  wiring: Wiring,
  pause: ProgressCallback,
): Promise<Recorded> {
  const adapter = adapterOf(wiring);
  const bus = adapter?.i2c;
  if (!bus) throw new InputError('This capture is of an I2C bus, and the adapter is not on one.');
  const { recording, clock, load } = recordPorts(adapter, wiring);
  const player = new ChipPlayer({ clock, midRun: true }, (setting) => bus.chip(load, setting));
  const result = await capture.scan((byte, first) => {
    if (byte.address === wiring.i2c) player.play(byte, first);
    return true;
  }, pause);
  return { ...result, recording: recording.finish(result.endNs), wiring };
}

/** A load for an adapter's ports that records the module's pins. */
function recordPorts(adapter: Adapter, { pins }: Wiring) {
  const wires = resolveWires(pins, (name) => findPort(adapter, name));
  const recording = new PinRecording();
  const clock = { timeNs: 0 };
  let poweredOn = false;
  const load: PortLoad = {
    set(levels) {
      // What the ports held before the capture is not known, so the first levels that it shows make no edges.
      if (poweredOn && recording.length === 0) recording.add(0, pinsFromLines(wires, levels));
      if (poweredOn) recording.add(clock.timeNs, pinsFromLines(wires, levels));
      poweredOn = true;
    },
    heldLow: () => 0,
  };
  return { recording, clock, load };
}
