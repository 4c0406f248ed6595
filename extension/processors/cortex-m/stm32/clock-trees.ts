// The RCC of each family: where its registers are, and the clocks that they give.
import { bit, bitRange, fieldOf } from './bits';

/** Gives the register at an offset. */
type Read = (offset: number) => number;

export interface ClockTree {
  base: number;
  CFGR: number;
  /** CSR holds the flags that tell the cause of a reset. */
  CSR: number;
  /** The bit of CSR that clears them. */
  RMVF: number;
  /** The bits of SW, which SWS follows. */
  switchBits: 2 | 3;
  /** The lowest bits of HPRE, PPRE1 and PPRE2 in CFGR. */
  prescalers: [number, number, number];
  /** By offset. */
  resets: Record<number, number>;
  /** By offset: pairs of an oscillator's switch and its ready flag. */
  ready: Record<number, [number, number][]>;
  APB1ENR: number;
  APB2ENR: number;
  /** The register that gives the ports their clocks, and the bit of port A. */
  ports: { name: string; offset: number; first: number };
  lsiHz: number;
  systemHz(read: Read, crystalHz: number): number;
  /** The clock of an I2C unit, counted from 0, where it is not that of its bus. */
  i2cHz?(read: Read, index: number, systemHz: number): number | undefined;
}

// The offsets of the registers that choose a clock, and their fields, by the family that first had them.
const CR = 0;
const F1 = { CFGR: 4, CFGR2: 0x2c, CFGR3: 0x30 };
const F1_CFGR = { PLLSRC: bitRange(16, 15), PLLXTPRE: bit(17), PLLMUL: bitRange(21, 18) };
const F1_CFGR2 = {
  PREDIV: bitRange(3, 0),
  PREDIV2: bitRange(7, 4),
  PLL2MUL: bitRange(11, 8),
  PREDIV1SRC: bit(16),
};
const CFGR3_I2C1SW = bit(4);
const F4 = { PLLCFGR: 4, CFGR: 8 };
const F4_PLLCFGR = {
  PLLM: bitRange(5, 0),
  PLLN: bitRange(14, 6),
  PLLP: bitRange(17, 16),
  PLLSRC: bit(22),
  PLLR: bitRange(30, 28),
};
const L4 = { CFGR: 8, PLLCFGR: 0xc, CSR: 0x94 };
const L4_CR = { MSIRGSEL: bit(3), MSIRANGE: bitRange(7, 4) };
const L4_CSR_MSISRANGE = bitRange(11, 8);
const L4_PLLCFGR = {
  PLLSRC: bitRange(1, 0),
  PLLM: bitRange(7, 4),
  PLLN: bitRange(14, 8),
  PLLR: bitRange(26, 25),
};
const G0_CR_HSIDIV = bitRange(13, 11);
const G0_CFGR_SW = bitRange(2, 0);
const G0_PLLCFGR_PLLR = bitRange(31, 29);
const L0 = { ICSCR: 4, CFGR: 0xc };
const L0_CR_HSIDIVEN = bit(3);
const L0_ICSCR_MSIRANGE = bitRange(15, 13);
const L0_CFGR = { PLLSRC: bit(16), PLLMUL: bitRange(21, 18), PLLDIV: bitRange(23, 22) };
const CFGR_SW = bitRange(1, 0);

const MHZ = 1e6;
const FIRST_OSCILLATOR: [number, number][] = [[0, 1]];
const HSE_AND_PLLS: [number, number][] = [16, 24, 26, 28].map((on) => [on, on + 1]);

const i2cSelector = (offset: number, low: number) => (read: Read, index: number, systemHz: number) =>
  [undefined, systemHz, 16 * MHZ][(read(offset) >>> (low + 2 * index)) & 3];

function multipliedHz(read: Read, sources: number[]): number {
  return (
    sources[fieldOf(read(F1.CFGR), F1_CFGR.PLLSRC)] * Math.min(16, fieldOf(read(F1.CFGR), F1_CFGR.PLLMUL) + 2)
  );
}
const predivider = (read: Read) =>
  (fieldOf(read(F1.CFGR2), F1_CFGR2.PREDIV) | fieldOf(read(F1.CFGR), F1_CFGR.PLLXTPRE)) + 1;

export const F3_TREE: ClockTree = {
  base: 0x40021000,
  CFGR: 4,
  CSR: 0x24,
  RMVF: 24,
  switchBits: 2,
  prescalers: [4, 8, 11],
  resets: { 0: 0x83, 0x14: 0x14 },
  ready: {
    0: [...FIRST_OSCILLATOR, ...HSE_AND_PLLS],
    0x20: FIRST_OSCILLATOR,
    0x24: FIRST_OSCILLATOR,
    0x34: [...FIRST_OSCILLATOR, [16, 17]],
  },
  APB1ENR: 0x1c,
  APB2ENR: 0x18,
  ports: { name: 'AHBENR', offset: 0x14, first: 17 },
  lsiHz: 40e3,
  systemHz(read, crystalHz) {
    const divided = [8 * MHZ, crystalHz, 48 * MHZ].map((hz) => hz / predivider(read));
    return [8 * MHZ, crystalHz, multipliedHz(read, [4 * MHZ, ...divided]), 48 * MHZ][read(F1.CFGR) & CFGR_SW];
  },
  i2cHz: (read, index, systemHz) => (read(F1.CFGR3) & (CFGR3_I2C1SW << index) ? systemHz : 8 * MHZ),
};

export const F0_TREE: ClockTree = {
  ...F3_TREE,
  prescalers: [4, 8, 8],
  i2cHz: (read, index, systemHz) => (index === 0 ? F3_TREE.i2cHz?.(read, index, systemHz) : undefined),
};

export const F1_TREE: ClockTree = {
  ...F3_TREE,
  ports: { name: 'APB2ENR', offset: 0x18, first: 2 },
  systemHz(read, crystalHz) {
    // The F105 and F107 can feed the PLL from a second one.
    const CFGR2 = read(F1.CFGR2);
    const secondHz =
      (crystalHz / (fieldOf(CFGR2, F1_CFGR2.PREDIV2) + 1)) * (fieldOf(CFGR2, F1_CFGR2.PLL2MUL) + 2);
    const inputHz = (CFGR2 & F1_CFGR2.PREDIV1SRC ? secondHz : crystalHz) / predivider(read);
    return [8 * MHZ, crystalHz, multipliedHz(read, [4 * MHZ, 4 * MHZ, inputHz, inputHz]), 0][
      read(F1.CFGR) & CFGR_SW
    ];
  },
  i2cHz: undefined,
};

export const F4_TREE: ClockTree = {
  base: 0x40023800,
  CFGR: 8,
  CSR: 0x74,
  RMVF: 24,
  switchBits: 2,
  prescalers: [4, 10, 13],
  resets: { 0: 0x83, 4: 0x24003010 },
  ready: { 0: [...FIRST_OSCILLATOR, ...HSE_AND_PLLS], 0x70: FIRST_OSCILLATOR, 0x74: FIRST_OSCILLATOR },
  APB1ENR: 0x40,
  APB2ENR: 0x44,
  ports: { name: 'AHB1ENR', offset: 0x30, first: 0 },
  lsiHz: 32e3,
  systemHz(read, crystalHz) {
    const pll = read(F4.PLLCFGR);
    const vcoHz =
      ((pll & F4_PLLCFGR.PLLSRC ? crystalHz : 16 * MHZ) / fieldOf(pll, F4_PLLCFGR.PLLM)) *
      fieldOf(pll, F4_PLLCFGR.PLLN);
    const [P, R] = [2 * (fieldOf(pll, F4_PLLCFGR.PLLP) + 1), fieldOf(pll, F4_PLLCFGR.PLLR)];
    return [16 * MHZ, crystalHz, vcoHz / P, vcoHz / R][read(F4.CFGR) & CFGR_SW];
  },
};

export const F7_TREE: ClockTree = { ...F4_TREE, i2cHz: i2cSelector(0x90, 16) };

const MSI_MHZ = [0.1, 0.2, 0.4, 0.8, 1, 2, 4, 8, 16, 24, 32, 48];

const vcoHzOf = (pll: number, sources: number[]) =>
  (sources[pll & L4_PLLCFGR.PLLSRC] / (fieldOf(pll, L4_PLLCFGR.PLLM) + 1)) * fieldOf(pll, L4_PLLCFGR.PLLN);

export const L4_TREE: ClockTree = {
  base: 0x40021000,
  CFGR: 8,
  CSR: 0x94,
  RMVF: 23,
  switchBits: 2,
  prescalers: [4, 8, 11],
  resets: { 0: 0x63, 0xc: 0x1000, 0x94: 0x600 },
  ready: {
    0: [...FIRST_OSCILLATOR, [8, 10], ...HSE_AND_PLLS],
    0x90: FIRST_OSCILLATOR,
    0x94: FIRST_OSCILLATOR,
    0x98: FIRST_OSCILLATOR,
  },
  APB1ENR: 0x58,
  APB2ENR: 0x60,
  ports: { name: 'AHB2ENR', offset: 0x4c, first: 0 },
  lsiHz: 32e3,
  systemHz(read, crystalHz) {
    const msiHz =
      MSI_MHZ[
        read(CR) & L4_CR.MSIRGSEL
          ? fieldOf(read(CR), L4_CR.MSIRANGE)
          : fieldOf(read(L4.CSR), L4_CSR_MSISRANGE)
      ] * MHZ;
    const pllHz =
      vcoHzOf(read(L4.PLLCFGR), [0, msiHz, 16 * MHZ, crystalHz]) /
      (2 * (fieldOf(read(L4.PLLCFGR), L4_PLLCFGR.PLLR) + 1));
    return [msiHz, 16 * MHZ, crystalHz, pllHz][read(L4.CFGR) & CFGR_SW];
  },
  i2cHz: i2cSelector(0x88, 12),
};

export const G4_TREE: ClockTree = { ...L4_TREE, resets: { 0: 0x500, 8: 5, 0xc: 0x1000 } };

const dividedHsi = (hsiHz: number) => (read: Read, crystalHz: number) => {
  const pllHz =
    vcoHzOf(read(L4.PLLCFGR), [0, 0, hsiHz, crystalHz]) / (fieldOf(read(L4.PLLCFGR), G0_PLLCFGR_PLLR) + 1);
  return [hsiHz / bit(fieldOf(read(CR), G0_CR_HSIDIV)), crystalHz, pllHz, 32e3, 32_768][
    read(L4.CFGR) & G0_CFGR_SW
  ];
};

export const G0_TREE: ClockTree = {
  base: 0x40021000,
  CFGR: 8,
  CSR: 0x60,
  RMVF: 23,
  switchBits: 3,
  prescalers: [8, 12, 12],
  resets: { 0: 0x500, 0xc: 0x1000 },
  ready: { 0: [[8, 10], [22, 23], ...HSE_AND_PLLS], 0x5c: FIRST_OSCILLATOR, 0x60: FIRST_OSCILLATOR },
  APB1ENR: 0x3c,
  APB2ENR: 0x40,
  ports: { name: 'IOPENR', offset: 0x34, first: 0 },
  lsiHz: 32e3,
  systemHz: dividedHsi(16 * MHZ),
  i2cHz: i2cSelector(0x54, 12),
};

export const C0_TREE: ClockTree = { ...G0_TREE, resets: { 0: 0x1540 }, systemHz: dividedHsi(48 * MHZ) };

const L0_MULTIPLIERS = [3, 4, 6, 8, 12, 16, 24, 32, 48];

export const L0_TREE: ClockTree = {
  base: 0x40021000,
  CFGR: 0xc,
  CSR: 0x50,
  RMVF: 23,
  switchBits: 2,
  prescalers: [4, 8, 11],
  resets: { 0: 0x300, 4: 0xb000 },
  ready: {
    0: [[0, 2], [3, 4], [8, 9], ...HSE_AND_PLLS],
    8: FIRST_OSCILLATOR,
    0x50: [...FIRST_OSCILLATOR, [8, 9]],
  },
  APB1ENR: 0x38,
  APB2ENR: 0x34,
  ports: { name: 'IOPENR', offset: 0x2c, first: 0 },
  lsiHz: 37e3,
  systemHz(read, crystalHz) {
    const CFGR = read(L0.CFGR);
    const hsiHz = read(CR) & L0_CR_HSIDIVEN ? 4 * MHZ : 16 * MHZ;
    const vcoHz = (CFGR & L0_CFGR.PLLSRC ? crystalHz : hsiHz) * L0_MULTIPLIERS[fieldOf(CFGR, L0_CFGR.PLLMUL)];
    return [
      65_536 << fieldOf(read(L0.ICSCR), L0_ICSCR_MSIRANGE),
      hsiHz,
      crystalHz,
      vcoHz / (fieldOf(CFGR, L0_CFGR.PLLDIV) + 1),
    ][CFGR & CFGR_SW];
  },
  i2cHz: i2cSelector(0x4c, 12),
};
