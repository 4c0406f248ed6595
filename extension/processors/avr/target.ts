// An AVR as the board and the debugger see it.
import type { Board } from '../../board/board';
import { Drive } from '../../board/device';
import type { Pinout } from '../../board/mcu';
import { InputError } from '../../common/input-error';
import type { Target } from '../../machine/cpu';
import { refusal, unsupportedOfCode } from '../../machine/formats/unsupported-processors';
import type { FirmwareImage } from '../../machine/image';
import { boardHooks, connectBoard, type Pins } from '../../machine/pins';
import { AvrCpu } from './cpu';
import { AvrMachine } from './machine';
import { analogInputs, findAnalog, findPin, pinName } from './pins';
import { findProcessor, guessProcessor, type AvrChip } from './processors';

const PORTS = 12;
/** By the bits of DDR and PORT. */
const DRIVES = [Drive.none, Drive.pullUp, Drive.low, Drive.high];

/** A line is a pin's number. ADC channels that are no port bit come after those. */
const analogLine = (processor: AvrChip, channel: number) =>
  processor.analogPins[channel] ?? PORTS * 8 + channel;

export function avrTarget({ flash }: FirmwareImage, name: string | undefined, file: string): Target {
  const processor = name === undefined ? guessProcessor(flash) : findProcessor(name);
  const unsupported = processor ? undefined : unsupportedOfCode(flash);
  if (unsupported) throw refusal(unsupported, file);
  if (!processor)
    throw new InputError(
      'The file does not say which processor it is for. Name one with the option mcu, such as atmega328p.',
      { file },
    );
  return {
    name: processor.name,
    pinout: pinoutOf(processor),
    defaultClockHz: processor.defaultClockHz,
    start: (board, image, clockHz) => new AvrCpu(connectAvr(board, processor, image, clockHz)),
  };
}

function pinoutOf(processor: AvrChip): Pinout {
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

function connectAvr(board: Board, processor: AvrChip, image: FirmwareImage, clockHz: number): AvrMachine {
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
