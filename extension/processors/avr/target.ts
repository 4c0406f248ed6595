// An AVR as the board and the debugger see it.
import type { Board } from '../../board/board';
import { Drive } from '../../board/device';
import type { Pinout } from '../../board/mcu';
import { InputError } from '../../common/input-error';
import type { Target } from '../../machine/cpu';
import { refusal, unsupportedOfCode } from '../../machine/formats/unsupported-processors';
import type { FirmwareImage } from '../../machine/image';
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
    start: (board, image, clockHz) => new AvrCpu(seatMachine(board, processor, image, clockHz)),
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

function seatMachine(board: Board, processor: AvrChip, image: FirmwareImage, clockHz: number): AvrMachine {
  const linesOf = Array.from({ length: PORTS }, (_, port) =>
    board.pinout.lines.filter((line) => line >> 3 === port),
  );
  const subsets = new Map<number, number[]>();
  const linesIn = (port: number, mask: number) => {
    const key = (port << 8) | mask;
    let lines = subsets.get(key);
    if (!lines) subsets.set(key, (lines = linesOf[port].filter((line) => mask & (1 << (line & 7)))));
    return lines;
  };
  const machine: AvrMachine = new AvrMachine(processor, image, clockHz, {
    portChanged(port) {
      const [levels, directions] = [machine.levels(port), machine.directions(port)];
      for (const line of linesOf[port])
        board.setDrive(line, DRIVES[(((directions >> (line & 7)) & 1) << 1) | ((levels >> (line & 7)) & 1)]);
      board.settle();
    },
    portRead: (port, tested) => board.beforeRead(linesOf[port], linesIn(port, tested)),
    pinTaken: (line, unit) => board.takeOver(line, unit),
    wroteUndriven: (port, bits) => board.wroteUndriven(linesIn(port, bits)),
    sampling: (channel) => machine.setAnalog(channel, board.volts(analogLine(processor, channel))),
    woken: () => board.wake(),
    serialOut: (byte) => board.serialOut(byte),
    i2c: {
      connect: (address, write) => board.i2c.start(address, write),
      write: (byte) => board.i2c.write(byte),
      read: () => board.i2c.read(),
      stop: () => board.i2c.stop(),
    },
  });
  board.seat({
    get timeNs() {
      return machine.timeNs;
    },
    sense: (line, level) => machine.setInput(line, level),
    writtenTo: (line) => machine.writtenTo(line),
    wakeAt: (timeNs) => machine.wakeAt(timeNs),
    serialIn: (bytes) => machine.serialIn(bytes),
  });
  return machine;
}
