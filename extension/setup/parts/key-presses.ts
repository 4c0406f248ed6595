// Presses the keys of a keypad on a trial's board, and notes what comes of each.
import type { Device } from '../../board/device';
import { saveFlat } from '../../common/snapshot';
import { Outcome } from '../../display/display';
import { Access } from '../../display/pins';
import type { Replay } from '../replay';
import type { KeyOutcome, PlaceKind } from './key-labels';
import type { Scan } from './matrix-scan';

export const TRIAL_KEYPAD = 'trial_keypad';
/** A key is held for longer than programs wait for its bounce to end. */
export const HOLD_NS = 70e6;
const AFTER_RELEASE_NS = 30e6;
const LONGEST_WAIT_NS = 1e9;

/** Presses each key from the same moment, and keeps what no run without a key gave. */
export function pressEachKey(
  replay: Replay,
  { scanned, sensed, active }: Scan,
  keys: string[],
): KeyOutcome[] {
  const { run } = replay;
  const { board, display } = replay.trial;
  const atRest = new Map<string, Set<number>>();
  let outcome: Map<string, number> | undefined;
  let sent = 0;
  const note = (kind: PlaceKind, where: number | string, value: number) => {
    const place = `${kind} ${where}`;
    if (!outcome) atRest.set(place, (atRest.get(place) ?? new Set<number>()).add(value));
    else if (!outcome.has(place) && !atRest.get(place)?.has(value)) outcome.set(place, value);
  };
  display.strobeWatchers.push({
    strobed({ access, outcome: effect, chip, value }) {
      if (access === Access.writeData && effect === Outcome.complete) note('glass', chip.ac, value);
    },
  });
  board.serialOut = (byte) => note('serial', sent++, byte);
  replay.onResult = (place, value) => note('result', place, value);

  /** The scanned lines that were active at a read. */
  const looked = new Set<number>();
  const reader: Device = {
    lines: sensed,
    beforeRead(tested) {
      if (!tested.some((line) => sensed.includes(line))) return;
      if (!outcome) run.watchResults?.();
      for (const line of scanned) if (board.driveOf(line) === active) looked.add(line);
    },
  };
  board.attach(reader);
  const awaitReadOf = (lines: readonly number[]) => {
    looked.clear();
    replay.runUntil(() => lines.every((line) => looked.has(line)), LONGEST_WAIT_NS);
  };

  const restores = [run.save(), board.save(), saveFlat([display.state, ...display.state.controllers])];
  const rewind = () => {
    for (const restore of restores) restore();
    sent = 0;
  };
  awaitReadOf(scanned);
  replay.runFor(2 * HOLD_NS);
  const memoryAtRest = run.memory?.().slice();
  const noteMemory = (moment: string) => {
    const memory = run.memory?.() ?? [];
    for (let address = 0; address < memory.length; address++)
      if (memory[address] !== memoryAtRest?.[address])
        note('memory', `${address} ${moment}`, memory[address]);
  };

  return keys.map((key, index) => {
    rewind();
    outcome = new Map();
    board.inputs.apply({ name: TRIAL_KEYPAD, key, pressed: true });
    awaitReadOf([scanned[Math.floor(index / sensed.length)]]);
    replay.runFor(HOLD_NS);
    noteMemory('held');
    board.inputs.apply({ name: TRIAL_KEYPAD, key, pressed: false });
    awaitReadOf(scanned);
    replay.runFor(AFTER_RELEASE_NS);
    noteMemory('released');
    return outcome;
  });
}
