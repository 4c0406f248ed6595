// Units that are not simulated, but that generated start-up code waits for before it gets to the display.
import { bit, bitRange, fieldOf, flagIf } from '../bits';
import type { Stm32Chip } from '../chip';

const CANS = [0x40006400, 0x40006800];
const USB_CORES = [0x50000000, 0x40040000];
const PWR_CSR = { BRR: bit(3), BRE: bit(9), VOSRDY: bit(14), ODRDY: bit(16), ODSWRDY: bit(17) };
const CAN_MSR = { INAK: bit(0), SLAK: bit(1) };
const CAN_TSR_TME = bitRange(28, 26);
const GRSTCTL_AHBIDL = bit(31);
const GUSBCFG_FHMOD = bit(29);

export function addHandshakes({ system, family }: Stm32Chip): void {
  const answer = (address: number, read: (stored: number) => number) => system.mapWord(address, { read });
  const hasStreams = family.dma.design === 'streams';
  // PWR_CSR: the regulator is ready, and so are the over-drive and the backup regulator once they are asked for.
  if (hasStreams)
    answer(
      0x40007004,
      (stored) =>
        stored |
        PWR_CSR.VOSRDY |
        (system.word(0x40007000) & (PWR_CSR.ODRDY | PWR_CSR.ODSWRDY)) |
        flagIf((stored & PWR_CSR.BRE) !== 0, PWR_CSR.BRR),
    );
  if (family.rtc !== 'g0')
    for (const base of CANS) {
      // MSR follows the requests for initialisation and sleep, and in TSR every mailbox is empty.
      answer(base + 4, () => system.word(base) & (CAN_MSR.INAK | CAN_MSR.SLAK));
      answer(base + 8, () => CAN_TSR_TME);
    }
  if (hasStreams || family.adc.rows[0].base === 0x50040000)
    for (const base of USB_CORES) {
      // GRSTCTL is idle with its resets and flushes done, and GINTSTS shows the mode that GUSBCFG forces.
      answer(base + 0x10, () => GRSTCTL_AHBIDL);
      answer(base + 0x14, () => fieldOf(system.word(base + 0xc), GUSBCFG_FHMOD));
    }
  // Ethernet: the reset of its DMA, and an access to the PHY, are over at once.
  if (hasStreams) for (const address of [0x40029000, 0x40028010]) answer(address, (stored) => stored & ~1);
}
