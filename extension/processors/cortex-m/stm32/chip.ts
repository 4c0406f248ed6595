// What the peripherals of one STM32 share.
import type { Board } from '../../../board/board';
import type { System } from '../system';
import { bit } from './bits';
import type { Stm32Family } from './families';
import { Rcc } from './rcc';
import { Peripheral } from './unit';
import type { UnitRow } from './units';

const APB1 = 0x40000000;
const APB2 = 0x40010000;
const UNIT_SPACING = 0x400;
const FIRST_APB2_BIT = 64;

export const busOf = ({ base }: UnitRow): 1 | 2 => (base < APB2 ? 1 : 2);

export class Stm32Chip {
  readonly rcc: Rcc;
  readonly units: Peripheral[] = [];
  /** By interrupt: the units that share it, and whether each has raised it. */
  private readonly sharers = new Map<number, { isRaised: boolean }[]>();

  constructor(
    readonly system: System,
    readonly family: Stm32Family,
    readonly board: Board,
    crystalHz: number,
  ) {
    this.rcc = new Rcc(system, family.tree, crystalHz);
  }

  rowsOf(pattern: RegExp): UnitRow[] {
    return this.family.units.filter(({ name }) => pattern.test(name));
  }

  /** `clock` is the offset of a register of the RCC, its name, and a bit of it. */
  addUnit<Name extends string>(
    name: string,
    base: number,
    registers: Record<Name, number>,
    clock?: [offset: number, register: string, position: number],
  ): Peripheral<Name> {
    const { system } = this;
    const [address, mask] = clock ? [this.family.tree.base + clock[0], bit(clock[2])] : [0, 0];
    const isClocked = clock && (() => (system.word(address) & mask) !== 0);
    const unit = new Peripheral(
      system,
      name,
      base,
      registers,
      isClocked,
      clock && `bit ${clock[2]} of RCC->${clock[1]}`,
    );
    this.units.push(unit);
    return unit;
  }

  /** The units of a bus have their bits in the order of their addresses. */
  addBusUnit<Name extends string>(row: UnitRow, registers: Record<Name, number>): Peripheral<Name> {
    const { APB1ENR, APB2ENR } = this.family.tree;
    const { name, base } = row;
    const index =
      row.clockBit ??
      (base < APB2 ? (base - APB1) / UNIT_SPACING : FIRST_APB2_BIT + (base - APB2) / UNIT_SPACING);
    const [offset, register] =
      index < FIRST_APB2_BIT ? [APB1ENR + 4 * (index >> 5), 'APB1ENR'] : [APB2ENR, 'APB2ENR'];
    return this.addUnit(name, base, registers, [offset, register, index & 31]);
  }

  /** Gives the switch of one source of an interrupt. */
  addIrq(irq: number): (isRaised: boolean) => void {
    const own = this.system.keepUntilReset({ isRaised: false });
    const all = this.sharers.get(irq) ?? [];
    all.push(own);
    this.sharers.set(irq, all);
    return (isRaised) => {
      if (own.isRaised === isRaised) return;
      own.isRaised = isRaised;
      this.system.setIrq(irq, isRaised || all.some((each) => each.isRaised));
    };
  }
}
