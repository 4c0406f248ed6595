// The RCC of each family: where its registers are, and the clocks that they give.
import { bit, field } from './bits';

/** Gives the register at an offset. */
type Read = (offset: number) => number;

export interface ClockTree {
  base: number;
  CFGR: number;
  /** It holds the flags that tell the cause of a reset. */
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

const MHZ = 1e6;
const FIRST: [number, number][] = [[0, 1]];
const HSE_AND_PLLS: [number, number][] = [16, 24, 26, 28].map((on) => [on, on + 1]);

const i2cSelector = (offset: number, low: number) => (read: Read, index: number, systemHz: number) =>
  [undefined, systemHz, 16 * MHZ][(read(offset) >>> (low + 2 * index)) & 3];

function multipliedHz(read: Read, sources: number[]): number {
  return sources[field(read(4), 16, 15)] * Math.min(16, field(read(4), 21, 18) + 2);
}
const predivider = (read: Read) => (field(read(0x2c), 3, 0) | field(read(4), 17, 17)) + 1;

export const F3_TREE: ClockTree = {
  base: 0x40021000,
  CFGR: 4,
  CSR: 0x24,
  RMVF: 24,
  switchBits: 2,
  prescalers: [4, 8, 11],
  resets: { 0: 0x83, 0x14: 0x14 },
  ready: { 0: [...FIRST, ...HSE_AND_PLLS], 0x20: FIRST, 0x24: FIRST, 0x34: [...FIRST, [16, 17]] },
  APB1ENR: 0x1c,
  APB2ENR: 0x18,
  ports: { name: 'AHBENR', offset: 0x14, first: 17 },
  lsiHz: 40e3,
  systemHz(read, crystalHz) {
    const divided = [8 * MHZ, crystalHz, 48 * MHZ].map((hz) => hz / predivider(read));
    return [8 * MHZ, crystalHz, multipliedHz(read, [4 * MHZ, ...divided]), 48 * MHZ][read(4) & 3];
  },
  i2cHz: (read, index, systemHz) => (read(0x30) & bit(4 + index) ? systemHz : 8 * MHZ),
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
    const CFGR2 = read(0x2c);
    const secondHz = (crystalHz / (field(CFGR2, 7, 4) + 1)) * (field(CFGR2, 11, 8) + 2);
    const inputHz = (CFGR2 & bit(16) ? secondHz : crystalHz) / predivider(read);
    return [8 * MHZ, crystalHz, multipliedHz(read, [4 * MHZ, 4 * MHZ, inputHz, inputHz]), 0][read(4) & 3];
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
  ready: { 0: [...FIRST, ...HSE_AND_PLLS], 0x70: FIRST, 0x74: FIRST },
  APB1ENR: 0x40,
  APB2ENR: 0x44,
  ports: { name: 'AHB1ENR', offset: 0x30, first: 0 },
  lsiHz: 32e3,
  systemHz(read, crystalHz) {
    const pll = read(4);
    const vcoHz = ((pll & bit(22) ? crystalHz : 16 * MHZ) / field(pll, 5, 0)) * field(pll, 14, 6);
    const [P, R] = [2 * (field(pll, 17, 16) + 1), field(pll, 30, 28)];
    return [16 * MHZ, crystalHz, vcoHz / P, vcoHz / R][read(8) & 3];
  },
};

export const F7_TREE: ClockTree = { ...F4_TREE, i2cHz: i2cSelector(0x90, 16) };

const MSI_MHZ = [0.1, 0.2, 0.4, 0.8, 1, 2, 4, 8, 16, 24, 32, 48];

const vcoHzOf = (pll: number, sources: number[]) =>
  (sources[pll & 3] / (field(pll, 7, 4) + 1)) * field(pll, 14, 8);

export const L4_TREE: ClockTree = {
  base: 0x40021000,
  CFGR: 8,
  CSR: 0x94,
  RMVF: 23,
  switchBits: 2,
  prescalers: [4, 8, 11],
  resets: { 0: 0x63, 0xc: 0x1000, 0x94: 0x600 },
  ready: { 0: [...FIRST, [8, 10], ...HSE_AND_PLLS], 0x90: FIRST, 0x94: FIRST, 0x98: FIRST },
  APB1ENR: 0x58,
  APB2ENR: 0x60,
  ports: { name: 'AHB2ENR', offset: 0x4c, first: 0 },
  lsiHz: 32e3,
  systemHz(read, crystalHz) {
    const msiHz = MSI_MHZ[read(0) & bit(3) ? field(read(0), 7, 4) : field(read(0x94), 11, 8)] * MHZ;
    const pllHz = vcoHzOf(read(0xc), [0, msiHz, 16 * MHZ, crystalHz]) / (2 * (field(read(0xc), 26, 25) + 1));
    return [msiHz, 16 * MHZ, crystalHz, pllHz][read(8) & 3];
  },
  i2cHz: i2cSelector(0x88, 12),
};

export const G4_TREE: ClockTree = { ...L4_TREE, resets: { 0: 0x500, 8: 5, 0xc: 0x1000 } };

const dividedHsi = (hsiHz: number) => (read: Read, crystalHz: number) => {
  const pllHz = vcoHzOf(read(0xc), [0, 0, hsiHz, crystalHz]) / (field(read(0xc), 31, 29) + 1);
  return [hsiHz / bit(field(read(0), 13, 11)), crystalHz, pllHz, 32e3, 32_768][read(8) & 7];
};

export const G0_TREE: ClockTree = {
  base: 0x40021000,
  CFGR: 8,
  CSR: 0x60,
  RMVF: 23,
  switchBits: 3,
  prescalers: [8, 12, 12],
  resets: { 0: 0x500, 0xc: 0x1000 },
  ready: { 0: [[8, 10], [22, 23], ...HSE_AND_PLLS], 0x5c: FIRST, 0x60: FIRST },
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
  ready: { 0: [[0, 2], [3, 4], [8, 9], ...HSE_AND_PLLS], 8: FIRST, 0x50: [...FIRST, [8, 9]] },
  APB1ENR: 0x38,
  APB2ENR: 0x34,
  ports: { name: 'IOPENR', offset: 0x2c, first: 0 },
  lsiHz: 37e3,
  systemHz(read, crystalHz) {
    const CFGR = read(0xc);
    const hsiHz = read(0) & bit(3) ? 4 * MHZ : 16 * MHZ;
    const vcoHz = (CFGR & bit(16) ? crystalHz : hsiHz) * L0_MULTIPLIERS[field(CFGR, 21, 18)];
    return [65_536 << field(read(4), 15, 13), hsiHz, crystalHz, vcoHz / (field(CFGR, 23, 22) + 1)][CFGR & 3];
  },
  i2cHz: i2cSelector(0x4c, 12),
};
