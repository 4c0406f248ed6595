// Reset and clock control. Every oscillator is ready as soon as it is switched on.
import type { ResetCause, System } from '../system';
import { bit } from './bits';
import type { ClockTree } from './clock-trees';

const AHB_SHIFTS = [1, 2, 3, 4, 6, 7, 8, 9];
const CSR_FLAGS = { PINRSTF: bit(26), PORRSTF: bit(27), SFTRSTF: bit(28), IWDGRSTF: bit(29) };
const RESET_FLAGS: Record<ResetCause, number> = {
  power: CSR_FLAGS.PORRSTF,
  software: CSR_FLAGS.SFTRSTF,
  watchdog: CSR_FLAGS.IWDGRSTF,
};
const ALL_RESET_FLAGS = 0xfe000000;
/** No STM32 of these families runs at twice this. A setting beyond it is not taken. */
const FASTEST_HZ = 500e6;

export const resetClockHz = (tree: ClockTree) => tree.systemHz((offset) => tree.resets[offset] ?? 0, 0);

export class Rcc {
  /** Called before and after any clock changes or is switched. */
  readonly beforeChange: (() => void)[] = [];
  readonly afterChange: (() => void)[] = [];
  private readonly read = (offset: number) => this.system.word(this.tree.base + offset);

  constructor(
    private readonly system: System,
    private readonly tree: ClockTree,
    private readonly crystalHz: number,
  ) {
    const { resets, ready, CFGR, CSR, APB1ENR, APB2ENR, ports } = tree;
    const listed = Object.keys({ ...resets, ...ready }).map(Number);
    for (const offset of new Set([...listed, CFGR, APB1ENR, APB2ENR, ports.offset]))
      system.mapWord(tree.base + offset, {
        reset: resets[offset],
        write: (value, _, stored) => this.write(offset, value, stored),
      });
    system.onReset(() =>
      system.setWord(tree.base + CSR, this.read(CSR) | CSR_FLAGS.PINRSTF | RESET_FLAGS[system.resetCause]),
    );
  }

  get usesCrystal(): boolean {
    return this.tree.systemHz(this.read, 2 * this.crystalHz) !== this.systemHz;
  }

  busHz(bus: 1 | 2): number {
    const code = (this.read(this.tree.CFGR) >>> this.tree.prescalers[bus]) & 7;
    return this.system.clockHz / (code < 4 ? 1 : bit(code - 3));
  }

  /** Timers run at twice a divided bus's clock. */
  timerHz(bus: 1 | 2): number {
    return Math.min(this.system.clockHz, 2 * this.busHz(bus));
  }

  i2cHz(index: number): number {
    return this.tree.i2cHz?.(this.read, index, this.systemHz) ?? this.busHz(1);
  }

  private get systemHz(): number {
    return this.tree.systemHz(this.read, this.crystalHz);
  }

  private write(offset: number, written: number, stored: number): void {
    const { tree, system } = this;
    const { switchBits } = tree;
    let value = written;
    const follow = (from: number, to: number) =>
      (value = (value & ~bit(to)) | (((value >>> from) & 1) << to));
    if (offset in tree.ready) for (const [on, ready] of tree.ready[offset]) follow(on, ready);
    if (offset === tree.CFGR) for (let i = 0; i < switchBits; i++) follow(i, switchBits + i);
    if (offset === tree.CSR)
      value =
        (value & ~ALL_RESET_FLAGS & ~bit(tree.RMVF)) |
        (value & bit(tree.RMVF) ? 0 : stored & ALL_RESET_FLAGS);
    if (value >>> 0 === stored) return;
    for (const listener of this.beforeChange) listener();
    system.setWord(tree.base + offset, value);
    const code = (this.read(tree.CFGR) >>> tree.prescalers[0]) & 15;
    const hz = Math.round(this.systemHz / (code < 8 ? 1 : bit(AHB_SHIFTS[code - 8])));
    if (hz > 0 && hz <= FASTEST_HZ) system.setClock(hz);
    for (const listener of this.afterChange) listener();
  }
}
