// `no-answer`, for a program that waits on a register which will never change.
import { hex } from '../../../common/format';
import type { ProcessorCheck, FirmwareContext } from '../../../machine/checks/context';
import type { FirmwareImage } from '../../../machine/image';
import { Exception } from '../fault';
import { R } from '../registers';
import type { EndlessWait } from '../system';
import type { Stm32Chip } from './chip';
import type { Stm32Machine } from './machine';

/** These wait for time or for the user, or the board explains them. */
const PATIENT = /^(?:GPIO|EXTI|TIM|RTC|DMA|\w*ART)/;

/** Undefined for a wait that is no fault. */
export function describeWait(
  { units, board, family }: Stm32Chip,
  { address, value }: EndlessWait,
): string | undefined {
  const word = address & ~3;
  const unit = units.find(({ base, registers }) => Object.values(registers).includes(word - base));
  const reads = `which stays at ${hex(value, 8)}`;
  if (!unit) {
    const name =
      word - family.tree.base < 0x400 && word >= family.tree.base ? 'an RCC register' : 'the register';
    return `The program waits for ${name} at ${hex(word, 8)}, ${reads}. It is not simulated, and only holds what is written to it. To reach the display, leave that unit's set-up out of this build.`;
  }
  const register = Object.keys(unit.registers).find((name) => unit.addressOf(name) === word) ?? '';
  const waits = `The program waits for ${unit.name}->${register}, ${reads}.`;
  if (!unit.isClocked())
    return `${waits} ${unit.name} has no clock: set ${unit.clockSwitch} before it is set up.`;
  if (PATIENT.test(unit.name)) return undefined;
  if (!unit.name.startsWith('I2C')) return `${waits} Check that ${unit.name} is switched on and started.`;
  if (!board.pinout.lines.some((line) => board.ownerOf(line) === 'I2C'))
    return `${waits} No pin carries ${unit.name}: switch it on, and set SCL and SDA to its alternate function, with their port's clock on.`;
  return `${waits} If a device has not answered, add it as a part, and give the wait a time-out.`;
}

/** In a fault, in a loop with interrupts off such as `Error_Handler`, or with the HAL's tick never having come. */
export function hasHung({ cpu }: Stm32Machine, { symbols }: FirmwareImage): boolean {
  const tick = symbols.find(({ name }) => name === 'uwTick');
  const isInFault = cpu.core.r[R.ipsr] === (Exception.hardFault as number);
  return (
    isInFault ||
    (!cpu.takesInterrupts && cpu.halted !== undefined) ||
    (tick !== undefined && cpu.system.read(tick.address, 4) === 0)
  );
}

export function waitCheck(context: FirmwareContext, chip: Stm32Chip): ProcessorCheck {
  chip.system.onEndlessWait = (wait) => {
    const message = describeWait(chip, wait);
    if (message)
      context.report({ rule: 'no-answer', kind: 'register', at: context.here(), message: () => message });
  };
  return {};
}
