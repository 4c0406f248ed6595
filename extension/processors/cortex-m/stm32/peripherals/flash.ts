// Erasing and programming the flash, where programs keep their settings. It takes no time, and is never locked.
import { bit, bitRange, fieldOf } from '../bits';
import type { Stm32Chip } from '../chip';

const KIB = 1024;
const CR_PG = bit(0);
/** PER erases a page. On the F4 the same bit is SER, and erases a sector. */
const CR_PER = bit(1);
const CR_PNB = bitRange(11, 3);
const CR_SNB = { sector: bitRange(6, 3), bank: bit(7) };
const DESIGNS = {
  f1: { base: 0x40022000, registers: { SR: 0xc, CR: 0x10, AR: 0x14 }, STRT: bit(6), done: bit(5) },
  f4: { base: 0x40023c00, registers: { SR: 0xc, CR: 0x10 }, STRT: bit(16), done: 0 },
  l4: { base: 0x40022000, registers: { SR: 0x10, CR: 0x14 }, STRT: bit(16), done: 0 },
  // Of the L0, only the data EEPROM is simulated.
  l0: { base: 0x40022000, registers: { SR: 0x18, CR: 4 }, STRT: 0, done: bit(3) },
};
/** Of the F0 and F1, the smaller chips have pages of 1 KiB. */
const SMALL_PAGES = /^stm32f(?:0[345](?!\w\wc)|10[0-3](?:$|\w[468b]))/;
const DOUBLE_SECTORS = /^stm32f7[4-7]/;

export function addFlash(chip: Stm32Chip, mcu: string): void {
  const { system, family } = chip;
  const { base, registers, STRT, done } = DESIGNS[family.flash];
  const unit = chip.addUnit<string>('FLASH', base, registers);
  const { start } = system.layout.flash;

  /** Gives the offset and size of the page that CR selects. */
  function pageOf(CR: number): [number, number] {
    if (family.flash === 'l4') return [fieldOf(CR, CR_PNB) * 2 * KIB, 2 * KIB];
    if (family.flash === 'f1') {
      const size = SMALL_PAGES.test(mcu) ? KIB : 2 * KIB;
      return [(unit.get('AR') - start) & -size, size];
    }
    const [sector, bank, small] = [
      fieldOf(CR, CR_SNB.sector),
      fieldOf(CR, CR_SNB.bank) * KIB * KIB,
      (DOUBLE_SECTORS.test(mcu) ? 32 : 16) * KIB,
    ];
    if (sector <= 4) return [bank + sector * small, sector < 4 ? small : 4 * small];
    return [bank + (sector - 4) * 8 * small, 8 * small];
  }

  unit.on('SR', { read: () => done });
  unit.on('CR', {
    write(value) {
      unit.set('CR', value & ~STRT);
      if (!(value & STRT && value & CR_PER)) return;
      const [offset, size] = pageOf(value);
      system.memory.program(start + offset, new Uint8Array(size).fill(0xff));
    },
  });
  system.onFlashWrite = (address, value, size) => {
    // Programming can only clear bits.
    const programmed = system.memory
      .bytesAt(address, size)
      .map((byte, index) => byte & (value >>> (8 * index)));
    if (unit.has('CR', CR_PG)) system.memory.program(address, programmed);
    return true;
  };
}
