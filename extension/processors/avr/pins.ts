// Pin numbers, and the names that users give them.
import { InputError } from '../../common/input-error';
import type { Pin, AvrChip } from './chips/layout';

export type { Pin } from './chips/layout';

const A = 'A'.charCodeAt(0);

export const portIndex = (letter: string): number => letter.charCodeAt(0) - A;
export const portPin = (name: string): Pin => portIndex(name[1]) * 8 + Number(name[2]);
const portBitName = (pin: Pin): string => `P${String.fromCharCode(A + (pin >> 3))}${pin & 7}`;

/** Reads a list such as `PD0-7 PB5 PC7-0`. */
export function pinList(text: string): Pin[] {
  return text.split(' ').flatMap((item) => {
    const span = Number(item.at(-1)) - Number(item[2]);
    return Array.from({ length: Math.abs(span) + 1 }, (_, i) => portPin(item) + i * Math.sign(span));
  });
}

export function analogInputs(processor: AvrChip): { name: string; channel: number }[] {
  return processor.analogChannels.map((channel, n) => ({ name: `A${n}`, channel }));
}

const analogPinsByName = (processor: AvrChip): (Pin | undefined)[] =>
  processor.analogChannels.map((channel) => processor.analogPins[channel]);

function lookUp(processor: AvrChip, name: string): Pin | undefined {
  if (/^P[A-Z][0-7]$/.test(name)) return processor.pins.find((pin) => pin === portPin(name));
  if (/^A\d+$/.test(name)) return analogPinsByName(processor).at(Number(name.slice(1)));
  return /^D?\d+$/.test(name) ? processor.arduinoPins.at(Number(name.replace('D', ''))) : undefined;
}

function describePins(processor: AvrChip): string {
  const { pins, arduinoPins } = processor;
  const ranges = arduinoPins.length > 0 ? [`0-${arduinoPins.length - 1}`] : [];
  if (processor.analogChannels.length > 0)
    ranges.push(`A0-A${analogPinsByName(processor).findLastIndex((pin) => pin !== undefined)}`);
  const adjoin = (low: Pin) => (low & 7) < 7 && pins.includes(low) && pins.includes(low + 1);
  for (const first of pins.filter((pin) => !adjoin(pin - 1))) {
    let last = first;
    while (adjoin(last)) last++;
    ranges.push(last === first ? portBitName(first) : `${portBitName(first)}-${portBitName(last)}`);
  }
  return ranges.join(', ');
}

/** Takes Arduino numbers (12, D12, A0) and port bits (PB4). */
export function findPin(processor: AvrChip, text: string): Pin {
  const name = text.trim().toUpperCase();
  const pin = lookUp(processor, name);
  if (pin !== undefined) return pin;
  const fault = analogInputs(processor).some((input) => input.name === name)
    ? `${name} of the ${processor.name} is only an analogue input`
    : `The ${processor.name} has no pin '${text}'`;
  throw new InputError(`${fault}. Its pins are ${describePins(processor)}.`);
}

/** The name printed on the Arduino board where there is one, and otherwise the port bit. */
export function pinName(processor: AvrChip, pin: Pin): string {
  const number = processor.arduinoPins.indexOf(pin);
  if (number < 0 || processor.namedByPort) return portBitName(pin);
  const analog = analogPinsByName(processor);
  // The Leonardo's A6 to A11 are second names of pins that come before A0.
  const isAnalog = analog.includes(pin) && number >= processor.arduinoPins.indexOf(analog[0] ?? pin);
  return isAnalog ? `A${analog.indexOf(pin)}` : `D${number}`;
}

/** The ADC channel of A0, ADC0, or any name of a pin that has one. */
export function findAnalog(processor: AvrChip, text: string): number {
  const name = text.trim().toUpperCase();
  const inputs = analogInputs(processor);
  const pin = lookUp(processor, name);
  const found = inputs.find(
    (input) =>
      name === input.name ||
      name === `ADC${input.channel}` ||
      (pin !== undefined && pin === processor.analogPins[input.channel]),
  );
  if (found) return found.channel;
  if (inputs.length === 0) throw new InputError(`The ${processor.name} has no analogue inputs.`);
  throw new InputError(
    `The ${processor.name} has no analogue input '${text}'. Its inputs are A0-A${inputs.length - 1}.`,
  );
}
