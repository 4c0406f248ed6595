// Units that are not simulated, but that generated start-up code waits for before it gets to the display.
import { bit } from '../bits';
import type { Stm32Chip } from '../chip';

const CANS = [0x40006400, 0x40006800];
const USB_CORES = [0x50000000, 0x40040000];

export function addHandshakes({ system, family }: Stm32Chip): void {
  const answer = (address: number, read: (stored: number) => number) => system.mapWord(address, { read });
  const hasStreams = family.dma.design === 'streams';
  // PWR_CSR: the regulator is ready, and so are the over-drive and the backup regulator once they are asked for.
  if (hasStreams)
    answer(
      0x40007004,
      (stored) => stored | bit(14) | (system.word(0x40007000) & 0x30000) | ((stored >> 6) & 8),
    );
  if (family.rtc !== 'g0')
    for (const base of CANS) {
      // MSR follows the requests for initialisation and sleep, and in TSR every mailbox is empty.
      answer(base + 4, () => system.word(base) & 3);
      answer(base + 8, () => 0x1c000000);
    }
  if (hasStreams || family.adc.rows[0].base === 0x50040000)
    for (const base of USB_CORES) {
      // GRSTCTL is idle with its resets and flushes done, and GINTSTS shows the mode that GUSBCFG forces.
      answer(base + 0x10, () => bit(31));
      answer(base + 0x14, () => (system.word(base + 0xc) >>> 29) & 1);
    }
  // Ethernet: the reset of its DMA, and an access to the PHY, are over at once.
  if (hasStreams) for (const address of [0x40029000, 0x40028010]) answer(address, (stored) => stored & ~1);
}
