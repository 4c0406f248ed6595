// The analogue inputs that do not rest at half the supply.
import type { Device } from '../../board/device';
import { analogName, tryPin } from '../../board/parts/part-text';
import { SHIELD_PINS } from '../../board/parts/shield';
import { mentions, type Recogniser, type RecognitionContext } from './evidence-queries';

/** The RepRap tables are for 100k under a 4k7 resistor. With a beta of 4092 K, it has 118k in a room. */
const REPRAP_DIVIDER = 118 / (118 + 4.7);

/** This watcher must be on the board before `Inputs`, which then gives the new part's voltage. */
const whenSampled = (
  context: RecognitionContext,
  lines: number[],
  attach: (line: number) => void,
): Device => ({
  lines,
  volts(line) {
    if (context.isFree(line)) attach(line);
    return undefined;
  },
});

/** The module is on the shield's pins, and the program samples A0. */
export const recogniseShield: Recogniser = (context) => {
  const { taken, addresses, board } = context;
  const line = tryPin(() => board.pinout.findAnalog('A0'));
  // A trial run has no module yet, and half the supply would be a key held down.
  const isTrial = taken.length === 0 && addresses.length === 0;
  const fits = SHIELD_PINS.every((name) => taken.includes(tryPin(() => board.pinout.find(name)) ?? NaN));
  // An ESP8266's A0 is only analogue, and no shield is made for it.
  if (line === undefined || !board.pinout.lines.includes(line) || !(isTrial || fits)) return undefined;
  return whenSampled(context, [line], () => context.has('shield') || context.attach('shield', 'assumed'));
};

/** The usual 10k thermistor with a 10k resistor is at room temperature at half the supply. A 3D printer's is not. */
export const recogniseThermistors: Recogniser = (context) => {
  const { pinout } = context.board;
  if (!mentions(context.evidence, /temptable/i)) return undefined;
  const volts = (pinout.supplyVolts * REPRAP_DIVIDER).toFixed(2);
  const lines = pinout.analog.map(({ line }) => line);
  return whenSampled(context, lines, (line) => {
    const name = analogName(pinout, line);
    context.attach(`analog pin=${name} volts=${volts} name=${name}`, 'assumed');
  });
};
