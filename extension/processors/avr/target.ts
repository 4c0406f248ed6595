// An AVR's pins, and their connection to the board.
import type { Board } from '../../board/board';
import { Drive } from '../../board/device';
import type { Pinout } from '../../board/mcu';
import type { FirmwareImage } from '../../machine/image';
import { boardHooks, connectBoard, type Pins } from '../../machine/pins';
import { AvrMachine } from './machine';
import { analogInputs, findAnalog, findPin, pinName } from './pins';
import type { AvrChip } from './processors';

const PORTS = 12;
/** By the bits of DDR and PORT. */
const DRIVES = [Drive.none, Drive.pullUp, Drive.low, Drive.high];

/** A line is a pin's number. ADC channels that are no port bit come after those. */
const analogLine = (processor: AvrChip, channel: number) =>
  processor.analogPins[channel] ?? PORTS * 8 + channel;

export function pinoutOf(processor: AvrChip): Pinout {
  return {
    lines: processor.pins.toSorted((a, b) => a - b),
    analog: analogInputs(processor).map(({ name, channel }) => ({
      name,
      line: analogLine(processor, channel),
    })),
    i2cLines: processor.twiPins,
    supplyVolts: 5,
    nameOf: (line) => pinName(processor, line),
    find: (name) => findPin(processor, name),
    findAnalog: (name) => analogLine(processor, findAnalog(processor, name)),
  };
}

export function connectAvr(
  board: Board,
  processor: AvrChip,
  image: FirmwareImage,
  clockHz: number,
): AvrMachine {
  const driveOf = (line: number): Drive => {
    const [port, bit] = [line >> 3, line & 7];
    return DRIVES[
      (((machine.ports.directions(port) >> bit) & 1) << 1) | ((machine.ports.levels(port) >> bit) & 1)
    ];
  };
  const machine: AvrMachine = new AvrMachine(processor, image, clockHz, {
    ...boardHooks(board, driveOf),
    sampling: (channel) => machine.setAnalog(channel, board.volts(analogLine(processor, channel))),
  });
  const pins: Pins = {
    sense: (line, level) => machine.ports.setInput(line, level),
    writtenTo: (line) => machine.ports.writtenTo(line),
    serialIn: (bytes) => machine.serialIn(bytes),
  };
  connectBoard(board, machine, pins, machine.boardAlarm);
  return machine;
}
