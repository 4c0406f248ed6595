// Reads the settings of one pin from its port's registers.
import { Drive } from '../../../../board/device';
import { pinName } from '../pins';
import type { Peripheral } from '../unit';

export const REGISTERS = {
  f4: {
    MODER: 0,
    OTYPER: 4,
    PUPDR: 0xc,
    IDR: 0x10,
    ODR: 0x14,
    BSRR: 0x18,
    AFRL: 0x20,
    AFRH: 0x24,
    BRR: 0x28,
  },
  f1: { CRL: 0, CRH: 4, IDR: 8, ODR: 0xc, BSRR: 0x10, BRR: 0x14 },
};
export type GpioRegister = keyof typeof REGISTERS.f4 | keyof typeof REGISTERS.f1;
export type GpioPort = Peripheral<GpioRegister>;

export enum PinMode {
  input,
  output,
  alternate,
  analogue,
}

/** These two lists are indexed by the pin's bits of MODER and of PUPDR. */
const MODES = [PinMode.input, PinMode.output, PinMode.alternate, PinMode.analogue];
const PULLS = [Drive.none, Drive.pullUp, Drive.pullDown, Drive.none];
/** A pin's four bits of the F1's CRL or CRH. CNF1 picks an alternate function, or for an input a pull resistor. */
const CR = { MODE: 0x3, CNF0: 0x4, CNF1: 0x8 };

const isF1 = (port: GpioPort) => port.registers === (REGISTERS.f1 as object);
const pairOf = (port: GpioPort, line: number, register: GpioRegister) =>
  (port.get(register) >>> (2 * (line & 15))) & 3;
const nibbleOf = (port: GpioPort, line: number, low: GpioRegister, high: GpioRegister) =>
  (port.get(line & 8 ? high : low) >>> (4 * (line & 7))) & 15;

export const isSet = (port: GpioPort, line: number) => port.has('ODR', 1 << (line & 15));
export const functionOf = (port: GpioPort, line: number) => nibbleOf(port, line, 'AFRL', 'AFRH');

export function modeOf(port: GpioPort, line: number): PinMode {
  if (!isF1(port)) return MODES[pairOf(port, line, 'MODER')];
  const setting = nibbleOf(port, line, 'CRL', 'CRH');
  if (setting & CR.MODE) return setting & CR.CNF1 ? PinMode.alternate : PinMode.output;
  return setting ? PinMode.input : PinMode.analogue;
}

/** `level` is undefined for an input. */
export function driveOf(port: GpioPort, line: number, level: boolean | undefined): Drive {
  if (level === false) return Drive.low;
  if (!isF1(port))
    return level && !port.has('OTYPER', 1 << (line & 15)) ? Drive.high : PULLS[pairOf(port, line, 'PUPDR')];
  const setting = nibbleOf(port, line, 'CRL', 'CRH');
  if (level && !(setting & CR.CNF0)) return Drive.high;
  return setting === CR.CNF1 ? (isSet(port, line) ? Drive.pullUp : Drive.pullDown) : Drive.none;
}

export function whyIdle(port: GpioPort, line: number): string | undefined {
  if (!port.isClocked())
    return `${port.name} has no clock, so writes to it are lost. Call __HAL_RCC_${port.name}_CLK_ENABLE(), or set ${port.clockSwitch}, before its pins are set up.`;
  const mode = modeOf(port, line);
  if (mode === PinMode.input || mode === PinMode.output) return undefined;
  const cure = isF1(port)
    ? 'Clear its four bits in CRL or CRH before setting them'
    : 'Its two bits in MODER must be 01';
  return `${pinName(line)} is in ${mode === PinMode.analogue ? 'analogue' : 'alternate function'} mode. ${cure}, and the port's clock must be on by then.`;
}
