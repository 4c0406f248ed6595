import type { BoardParts } from '../../board/inputs';
import type { Evidence, WantedPart } from '../../common/evidence';
import type { Recogniser } from './evidence-queries';
import { recogniseShield, recogniseThermistors } from './analog-inputs';
import { recogniseEncoder } from './encoders';
import { recogniseButtons } from './hand-inputs';
import { recogniseI2cChips } from './i2c-chips';
import { recogniseLoadCell } from './load-cell';
import { recogniseMatrix } from './matrix';
import { recogniseRanger } from './ranger';
import { type SensorCalls, sensorCallsOf } from './sensor-calls';
import { recogniseSingleWire } from './single-wire';
import { mayReadPins } from './tested-levels';

/** An earlier recogniser has the first claim on a line. */
const RECOGNISERS: readonly Recogniser[] = [
  recogniseI2cChips,
  recogniseLoadCell,
  recogniseRanger,
  recogniseSingleWire,
  recogniseEncoder,
  recogniseMatrix,
  recogniseButtons,
  recogniseThermistors,
  recogniseShield,
];

/** The parts of a board: those that are wanted, and those that the recognisers find in the source and the traffic. */
export const boardParts = (
  wanted: readonly WantedPart[],
  evidence: Evidence,
): BoardParts & { sensorCalls: SensorCalls } => ({
  wanted,
  sensorCalls: sensorCallsOf(evidence),
  pinNames: evidence.pinNames,
  mayHaveFloatingInputs: () =>
    !wanted.some(({ text }) => text.trim().toLowerCase() === 'none') && mayReadPins(evidence),
  attachOthers(slots) {
    for (const recognise of RECOGNISERS) {
      const watcher = recognise({ ...slots, evidence });
      if (watcher) slots.board.attach(watcher);
    }
  },
});
