// Interrupts from the edges of pins. Events, and the lines above 15, are not simulated.
import { Drive, isDriven, isHigh } from '../../../../board/device';
import { bit, range } from '../bits';
import type { Stm32Chip } from '../chip';
import type { Gpio } from './gpio';

/** The first design has one pending register for both edges. */
const REGISTERS = {
  f1: { IMR: 0, RTSR: 8, FTSR: 0xc, SWIER: 0x10, RPR: 0x14, FPR: 0x14 },
  g0: { RTSR: 0, FTSR: 4, SWIER: 8, RPR: 0xc, FPR: 0x10, IMR: 0x80 },
};
/** Pairs of an interrupt and the lines that share it. */
const M0_GROUPS = [
  [5, 0x3],
  [6, 0xc],
  [7, 0xfff0],
];
const GROUPS = [...range(5).map((line) => [6 + line, bit(line)]), [23, 0x3e0], [40, 0xfc00]];

export function addExti(chip: Stm32Chip, gpio: Gpio): void {
  const { system, board, family } = chip;
  const { base, EXTICR, design } = family.exti;
  const unit = chip.addUnit('EXTI', base, REGISTERS[design]);
  const groups = (family.core.startsWith('M0') ? M0_GROUPS : GROUPS).map(([irq, mask]) => ({
    mask,
    raise: chip.addIrq(irq),
  }));
  const state = system.keepUntilReset({ drives: range(16).map(() => Drive.none) });

  const lineAt = (position: number) => {
    const shift = (design === 'g0' ? 8 : 4) * (position & 3);
    return 16 * ((system.word(EXTICR + (position & 12)) >>> shift) & 15) + position;
  };
  const update = () => {
    const pending = (unit.get('RPR') | unit.get('FPR')) & unit.get('IMR');
    for (const { mask, raise } of groups) raise((pending & mask) !== 0);
  };
  const configured = () => {
    const heard = (unit.get('RTSR') | unit.get('FTSR')) & unit.get('IMR');
    state.drives = range(16).map((position) => board.resolve(lineAt(position)));
    for (const position of range(16)) if (heard & bit(position)) gpio.listenTo(lineAt(position));
    update();
  };

  for (const register of ['IMR', 'RTSR', 'FTSR'] as const)
    unit.afterWrite([register], (before) => before !== unit.get(register) && configured());
  for (const address of range(4).map((index) => EXTICR + 4 * index))
    system.mapWord(address, {
      write(value) {
        system.setWord(address, value);
        configured();
      },
    });
  const onBits = (register: 'RPR' | 'FPR' | 'SWIER', act: (bits: number) => void) =>
    unit.on(register, {
      write(value, mask) {
        act(value & mask);
        update();
      },
    });
  onBits('RPR', (bits) => unit.clear('RPR', bits));
  onBits('FPR', (bits) => unit.clear('FPR', bits));
  onBits('SWIER', (bits) => unit.raise('RPR', bits));

  gpio.listeners.push((line) => {
    const mask = 1 << (line & 15);
    if (!unit.has('IMR', mask) || lineAt(line & 15) !== line) return;
    const [before, now] = [state.drives[line & 15], board.resolve(line)];
    state.drives = state.drives.with(line & 15, now);
    const level = isHigh(now);
    // A resistor that is worked out for a floating line has been there from the start.
    if (level === isHigh(before) || (before === Drive.none && !isDriven(now))) return;
    if (unit.has(level ? 'RTSR' : 'FTSR', mask)) unit.raise(level ? 'RPR' : 'FPR', mask);
    update();
  });
}
