import { range } from '../bits';
import type { Stm32Chip } from '../chip';
import type { Peripheral } from '../unit';
import type { Gpio } from './gpio';

/** A byte takes eight bits and the acknowledge. */
export const BITS_IN_BYTE = 9;

/** All I2C units share the board's one bus. The function calls an address, and gives whether it is answered. */
export function addI2cWires(
  { board }: Stm32Chip,
  gpio: Gpio,
  unit: Peripheral,
): (addressByte: number) => boolean {
  const signals = range(2).map((index) =>
    gpio.addSignal({ unit, kind: 'I2C', index, isUsed: () => unit.has('CR1', 1) }),
  );
  return (addressByte) =>
    signals.every((signal) => gpio.lineOf(signal) !== undefined) &&
    board.i2c.start(addressByte >> 1, !(addressByte & 1));
}
