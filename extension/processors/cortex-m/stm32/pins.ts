// Pins by name, and the signals that each can carry. A line is 16 times the port, plus the bit.
import type { Pinout } from '../../../board/mcu';
import { InputError } from '../../../common/input-error';
import { range } from './bits';
import type { Stm32Family } from './families';

export const SUPPLY_VOLTS = 3.3;
export const portName = (port: number) => String.fromCharCode(65 + port);
export const pinName = (line: number) => `P${portName(line >> 4)}${line & 15}`;

/** `PB10` or `B10`. */
export function lineNamed(name: string): number | undefined {
  const [, port, position] = /^P?([A-K])_?(1[0-5]|0?\d)$/.exec(name.trim().toUpperCase()) ?? [];
  return port ? (port.charCodeAt(0) - 65) * 16 + Number(position) : undefined;
}

const linesNamed = (names: string) => names.split(' ').flatMap((name) => lineNamed(name) ?? []);

export function pinoutOf({ gpio, adc }: Stm32Family): Pinout {
  const lines = range(gpio.ports * 16);
  const analog = lines.filter((line) => adc.rows.some(({ channels }) => linesNamed(channels).includes(line)));
  const finder = (among: number[], what: string, choices: string) => (name: string) => {
    // Without the P it is the name of a Nucleo's Arduino header, and another pin.
    const line = /^\s*P/i.test(name) ? lineNamed(name) : undefined;
    if (line !== undefined && among.includes(line)) return line;
    throw new InputError(`'${name}' is not ${what} of this STM32. Use ${choices}.`);
  };
  return {
    lines,
    analog: analog.map((line) => ({ name: pinName(line), line })),
    i2cLines: [],
    supplyVolts: SUPPLY_VOLTS,
    nameOf: pinName,
    find: finder(lines, 'a pin', `PA0 to ${pinName(lines.length - 1)}, such as PB10`),
    findAnalog: finder(analog, 'an analogue input', analog.map(pinName).join(', ')),
  };
}

// A unit's signals are in this order: a timer's channels; SCL and SDA; SCK, MOSI and MISO; TX and RX.

/** The pins that a signal has in any family. The number of a pin's alternate function tells the kind of unit. */
const ANY_FAMILY: Record<string, string[] | undefined> = {
  TIM1: ['A8 E9 C0', 'A9 E11 C1 B3', 'A10 E13 C2 B6', 'A11 E14 C3'],
  TIM2: ['A0 A5 A15 D3', 'A1 B3 D4', 'A2 B10 A9 D7', 'A3 B11 A10 D6'],
  TIM3: ['A6 B4 C6 E2', 'A7 B5 C7 A4 E3', 'B0 C8 E4', 'B1 C9 B7 E5'],
  TIM4: ['B6 D12 A11', 'B7 D13 A12', 'B8 D14 A13', 'B9 D15'],
  TIM5: ['A0 H10', 'A1 H11', 'A2 H12', 'A3 I0'],
  TIM8: ['C6', 'C7', 'C8', 'C9'],
  TIM9: ['A2 E5', 'A3 E6'],
  TIM10: ['B8 F6'],
  TIM11: ['B9 F7'],
  TIM12: ['B14 H6', 'B15 H9'],
  TIM13: ['A6 F8'],
  TIM14: ['A4 A7 B1 F9'],
  TIM15: ['A2 B14', 'A3 B15'],
  TIM16: ['A6 B8 A12 B4'],
  TIM17: ['A7 B9 B5'],
  TIM21: ['A2 B13', 'A3 B14'],
  TIM22: ['A6 B4 C6', 'A7 B5 C7'],
  SPI1: ['A5 B3 A1 E13', 'A7 B5 A2 A12 E15', 'A6 B4 A11 E14'],
  SPI2: ['B13 B10 A0 B8 C7 D1 D3 I1 F1', 'B15 C3 C1 A4 A10 A11 B7 B11 D4 I3', 'B14 C2 A3 A9 A10 B2 B6 D3 I2'],
  SPI3: ['C10 B3 B12', 'C12 B5 B2 D6', 'C11 B4'],
  SPI4: ['E2 E12', 'E6 E14', 'E5 E13'],
  SPI5: ['F7 B0', 'F9 F11 A10 B8', 'F8 A12'],
  USART1: ['A9 B6 C4 A15', 'A10 B7 C5 B3'],
  USART2: ['A2 A14 D5 B3', 'A3 A15 D6 B4'],
  USART3: ['B10 C10 D8 C4', 'B11 C11 D9 C5'],
  UART4: ['A0 C10', 'A1 C11'],
  UART5: ['C12', 'D2'],
  USART6: ['C6 A11 G14', 'C7 A12 G9'],
  LPUART1: ['A2 B11 C1 G7', 'A3 B10 C0 G8'],
  I2C1: ['B6 B8 A9 A15 A13 A4 B7 F1 F6 G14', 'B7 B9 A10 A14 C14 F0 F7 G13'],
  I2C2: ['B10 B13 A9 A11 A7 B3 C4 F1 F6 H4', 'B11 B14 A10 A12 A8 A6 B3 B4 B9 C12 F0 F7 H5'],
  I2C3: ['A8 A7 C0 C8 G7 H7', 'C9 B4 B5 B8 C1 C11 G8 H8'],
  I2C4: ['D12 F14 H11 B6 B8 C6 A13', 'D13 F15 H12 B7 B9 C7'],
};

/** The F1 moves all of a unit's pins at once: the lowest bit of its field in AFIO_MAPR, then the pins for each value. */
const F1_REMAPS: Record<string, [number, ...string[]] | undefined> = {
  SPI1: [0, 'A5 A7 A6', 'B3 B5 B4'],
  I2C1: [1, 'B6 B7', 'B8 B9'],
  USART1: [2, 'A9 A10', 'B6 B7'],
  USART2: [3, 'A2 A3', 'D5 D6'],
  USART3: [4, 'B10 B11', 'C10 C11', '', 'D8 D9'],
  TIM1: [6, 'A8 A9 A10 A11', 'A8 A9 A10 A11', '', 'E9 E11 E13 E14'],
  TIM2: [8, 'A0 A1 A2 A3', 'A15 B3 A2 A3', 'A0 A1 B10 B11', 'A15 B3 B10 B11'],
  TIM3: [10, 'A6 A7 B0 B1', '', 'B4 B5 B0 B1', 'C6 C7 C8 C9'],
  TIM4: [12, 'B6 B7 B8 B9', 'D12 D13 D14 D15'],
};

export const linesForSignal = (unit: string, signal: number): number[] =>
  linesNamed(ANY_FAMILY[unit]?.[signal] ?? '');

export function f1LineForSignal(unit: string, signal: number, MAPR: number): number | undefined {
  const remap = F1_REMAPS[unit];
  if (!remap) return linesForSignal(unit, signal).at(0);
  const [low, ...choices] = remap;
  return linesNamed(choices[(MAPR >>> low) % choices.length]).at(signal);
}
