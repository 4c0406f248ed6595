// The families of STM32, after ST's reference manuals. Most differ only in which design of each unit they have.
import type { ChipLayout, MemoryRange } from '../layout';
import * as trees from './clock-trees';
import { type AdcRow, ADCS, DMA_IRQS, type UnitRow, UNITS } from './units';

export type PinUser = 'I2C' | 'SPI' | 'Serial' | 'Timer';

export interface Stm32Family {
  core: ChipLayout['core'];
  /** These two are of its largest member. */
  flashKiB: number;
  ramKiB: number;
  otherRam: MemoryRange[];
  tree: trees.ClockTree;
  /** The default of HSE_VALUE in ST's headers. */
  usualCrystalHz: number;
  gpio: { base: number; ports: number; design: 'f1' | 'f4'; MODER: [a: number, b: number, others: number] };
  /** The numbers of the alternate functions that each kind of unit has. The F1 has none. */
  functions?: Record<PinUser, number[]>;
  exti: { base: number; EXTICR: number; design: 'f1' | 'g0' };
  units: UnitRow[];
  /** `f1` is the first design of I2C, SPI and USART, and `f0` the second. The L0 mixes them. */
  i2c: 'f1' | 'f0';
  spi: 'f1' | 'f0';
  usart: 'f1' | 'f0';
  wideTimers: string[];
  adc: { design: 'f1' | 'f4' | 'f0' | 'f3' | 'g4'; rows: AdcRow[]; sensorVolts: number };
  dma: { design: 'channels' | 'streams'; base: number; irqs: number[][] };
  rtc: 'f1' | 'f4' | 'g0';
  flash: 'f1' | 'f4' | 'l4' | 'l0';
}

const KIB = 1024;
const SECOND_RAM = [{ start: 0x10000000, size: 64 * KIB }];
const ANALOGUE = 0xffffffff;

const f0: Stm32Family = {
  core: 'M0',
  flashKiB: 256,
  ramKiB: 32,
  otherRam: [],
  tree: trees.F0_TREE,
  usualCrystalHz: 8e6,
  gpio: { base: 0x48000000, ports: 6, design: 'f4', MODER: [0x28000000, 0, 0] },
  functions: { I2C: [0, 1, 3, 4, 5], SPI: [0, 1, 5], Serial: [0, 1, 4], Timer: [0, 1, 2, 3, 4, 5] },
  exti: { base: 0x40010400, EXTICR: 0x40010008, design: 'f1' },
  units: UNITS.f0,
  i2c: 'f0',
  spi: 'f0',
  usart: 'f0',
  wideTimers: ['TIM2'],
  adc: { design: 'f0', rows: ADCS.f0, sensorVolts: 1.43 },
  dma: { design: 'channels', base: 0x40020000, irqs: DMA_IRQS.small },
  rtc: 'f4',
  flash: 'f1',
};

const f1: Stm32Family = {
  ...f0,
  core: 'M3',
  flashKiB: 1024,
  ramKiB: 96,
  tree: trees.F1_TREE,
  gpio: { base: 0x40010800, ports: 7, design: 'f1', MODER: [0, 0, 0] },
  functions: undefined,
  units: UNITS.f1,
  i2c: 'f1',
  spi: 'f1',
  usart: 'f1',
  wideTimers: [],
  adc: { design: 'f1', rows: ADCS.f1, sensorVolts: 1.43 },
  dma: { ...f0.dma, irqs: DMA_IRQS.f1 },
  rtc: 'f1',
};

const f3: Stm32Family = {
  ...f0,
  core: 'M4',
  flashKiB: 512,
  ramKiB: 64,
  otherRam: SECOND_RAM,
  tree: trees.F3_TREE,
  gpio: { ...f0.gpio, ports: 7, MODER: [0xa8000000, 0x280, 0] },
  functions: {
    I2C: [2, 3, 4, 8, 9],
    SPI: [5, 6],
    Serial: [5, 7, 8, 12],
    Timer: [1, 2, 3, 4, 6, 9, 10, 11, 14],
  },
  units: UNITS.f3,
  adc: { design: 'f3', rows: ADCS.f3, sensorVolts: 1.43 },
  dma: { ...f0.dma, irqs: DMA_IRQS.l4 },
};

const f4: Stm32Family = {
  ...f1,
  core: 'M4',
  flashKiB: 2048,
  ramKiB: 384,
  otherRam: SECOND_RAM,
  tree: trees.F4_TREE,
  usualCrystalHz: 25e6,
  gpio: { ...f3.gpio, base: 0x40020000, ports: 9 },
  functions: { I2C: [4, 9], SPI: [5, 6, 7], Serial: [7, 8], Timer: [1, 2, 3, 9] },
  exti: { base: 0x40013c00, EXTICR: 0x40013808, design: 'f1' },
  units: UNITS.f4,
  wideTimers: ['TIM2', 'TIM5'],
  adc: { design: 'f4', rows: ADCS.f4, sensorVolts: 0.76 },
  dma: { design: 'streams', base: 0x40026000, irqs: DMA_IRQS.f4 },
  rtc: 'f4',
  flash: 'f4',
};

const f7: Stm32Family = {
  ...f4,
  core: 'M7',
  ramKiB: 512,
  otherRam: [],
  tree: trees.F7_TREE,
  functions: { I2C: [1, 4, 11], SPI: [5, 6, 7], Serial: [4, 7, 8], Timer: [1, 2, 3, 9] },
  i2c: 'f0',
  spi: 'f0',
  usart: 'f0',
};

const l4: Stm32Family = {
  ...f3,
  flashKiB: 2048,
  ramKiB: 640,
  tree: trees.L4_TREE,
  gpio: { ...f0.gpio, ports: 8, MODER: [0xabffffff, 0xfffffebf, ANALOGUE] },
  units: UNITS.l4,
  wideTimers: f4.wideTimers,
  adc: { design: 'f3', rows: ADCS.l4, sensorVolts: 0.76 },
  flash: 'l4',
};

const g4: Stm32Family = {
  ...l4,
  flashKiB: 512,
  ramKiB: 128,
  tree: trees.G4_TREE,
  units: UNITS.g4,
  adc: { design: 'g4', rows: ADCS.g4, sensorVolts: 0.76 },
  dma: { ...f0.dma, irqs: DMA_IRQS.g4 },
  rtc: 'g0',
};

const g0: Stm32Family = {
  ...f0,
  core: 'M0+',
  flashKiB: 512,
  ramKiB: 144,
  tree: trees.G0_TREE,
  gpio: { base: 0x50000000, ports: 6, design: 'f4', MODER: [0xebffffff, ANALOGUE, ANALOGUE] },
  functions: {
    I2C: [6, 7, 8, 14],
    SPI: [0, 1, 4, 5, 8, 9, 10],
    Serial: [0, 1, 3, 4, 6],
    Timer: [1, 2, 3, 4, 5, 11, 12, 13],
  },
  exti: { base: 0x40021800, EXTICR: 0x40021860, design: 'g0' },
  units: UNITS.g0,
  adc: { design: 'f0', rows: ADCS.g0, sensorVolts: 0.76 },
  rtc: 'g0',
  flash: 'l4',
};

const c0: Stm32Family = {
  ...g0,
  flashKiB: 256,
  ramKiB: 36,
  tree: trees.C0_TREE,
  adc: { ...g0.adc, rows: ADCS.c0 },
};

const l0: Stm32Family = {
  ...f0,
  core: 'M0+',
  flashKiB: 192,
  ramKiB: 20,
  // The data EEPROM is written like RAM.
  otherRam: [{ start: 0x08080000, size: 6 * KIB }],
  tree: trees.L0_TREE,
  gpio: { ...g0.gpio, ports: 8, MODER: [0xebfffcff, ANALOGUE, ANALOGUE] },
  functions: { I2C: [1, 3, 4, 5, 6, 7], SPI: [0, 1, 2, 5], Serial: [0, 2, 4, 6], Timer: [0, 2, 4, 5, 6] },
  units: UNITS.l0,
  spi: 'f1',
  wideTimers: [],
  adc: { ...f0.adc, sensorVolts: 0.67 },
  flash: 'l0',
};

const FAMILIES: Record<string, Stm32Family | undefined> = { f0, f1, f3, f4, f7, g0, g4, l0, l4, c0 };

export const FAMILY_NAMES = Object.keys(FAMILIES).map((name) => name.toUpperCase());

/** Of a name in lower case, such as `stm32f103c8`. */
export const familyOf = (mcu: string): Stm32Family | undefined =>
  FAMILIES[/^stm32([a-z]\d)\w*$/.exec(mcu)?.[1] ?? ''];
