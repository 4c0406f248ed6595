// Where each family has its units, and their interrupts. A family's row has those of its largest member.

export interface UnitRow {
  name: string;
  base: number;
  /** A timer's second is for its channels, and that of an I2C unit for errors. */
  irqs: number[];
  /** The bit that gives it a clock, counted through APB1ENR and then from 64 through APB2ENR, if its address does not tell. */
  clockBit?: number;
}

type UnitRows = Record<string, [offset: number, ...irqs: number[]]>;

const PERIPHERALS = 0x40000000;

const unitsOf = (rows: UnitRows, clockBits: Record<string, number> = {}): UnitRow[] =>
  Object.entries(rows).map(([name, [offset, ...irqs]]) => ({
    name,
    base: PERIPHERALS + offset,
    irqs,
    clockBit: clockBits[name],
  }));

const SMALL: UnitRows = {
  TIM2: [0, 15],
  TIM3: [0x400, 16],
  TIM6: [0x1000, 17],
  TIM7: [0x1400, 18],
  I2C1: [0x5400, 23],
  I2C2: [0x5800, 24],
  SPI1: [0x13000, 25],
  SPI2: [0x3800, 26],
  USART1: [0x13800, 27],
  USART2: [0x4400, 28],
};
const F0: UnitRows = {
  ...SMALL,
  TIM1: [0x12c00, 13, 14],
  TIM14: [0x2000, 19],
  TIM15: [0x14000, 20],
  TIM16: [0x14400, 21],
  TIM17: [0x14800, 22],
  USART3: [0x4800, 29],
  USART4: [0x4c00, 29],
};
const F1: UnitRows = {
  TIM1: [0x12c00, 25, 27],
  TIM2: [0, 28],
  TIM3: [0x400, 29],
  TIM4: [0x800, 30],
  TIM5: [0xc00, 50],
  TIM6: [0x1000, 54],
  TIM7: [0x1400, 55],
  TIM8: [0x13400, 44, 46],
  TIM15: [0x14000, 24],
  TIM16: [0x14400, 25],
  TIM17: [0x14800, 26],
  I2C1: [0x5400, 31, 32],
  I2C2: [0x5800, 33, 34],
  SPI1: [0x13000, 35],
  SPI2: [0x3800, 36],
  SPI3: [0x3c00, 51],
  USART1: [0x13800, 37],
  USART2: [0x4400, 38],
  USART3: [0x4800, 39],
  UART4: [0x4c00, 52],
  UART5: [0x5000, 53],
};
const F3: UnitRows = { ...F1, TIM20: [0x15000, 78, 80], I2C3: [0x7800, 72, 73], SPI4: [0x13c00, 84] };
const { TIM15: _, TIM16: __, TIM17: ___, ...BOTH_F1_AND_F4 } = F1;

export const UNITS = {
  f0: unitsOf(F0),
  g0: unitsOf({ ...F0, LPUART1: [0x8000, 29] }, { TIM14: 64 + 15, LPUART1: 20 }),
  l0: unitsOf({
    ...SMALL,
    TIM21: [0x10800, 20],
    TIM22: [0x11400, 22],
    I2C3: [0x7800, 21],
    LPUART1: [0x4800, 29],
    USART4: [0x4c00, 14],
    USART5: [0x5000, 14],
  }),
  f1: unitsOf(F1),
  f3: unitsOf(F3),
  l4: unitsOf({ ...F1, I2C3: [0x5c00, 72, 73], LPUART1: [0x8000, 70] }),
  g4: unitsOf({ ...F3, I2C3: [0x7800, 92, 93], I2C4: [0x8400, 82, 83], LPUART1: [0x8000, 91] }),
  f4: unitsOf({
    ...BOTH_F1_AND_F4,
    TIM1: [0x10000, 25, 27],
    TIM8: [0x10400, 44, 46],
    TIM9: [0x14000, 24],
    TIM10: [0x14400, 25],
    TIM11: [0x14800, 26],
    TIM12: [0x1800, 43],
    TIM13: [0x1c00, 44],
    TIM14: [0x2000, 45],
    I2C3: [0x5c00, 72, 73],
    I2C4: [0x6000, 95, 96],
    SPI4: [0x13400, 84],
    SPI5: [0x15000, 85],
    USART1: [0x11000, 37],
    USART6: [0x11400, 71],
    UART7: [0x7800, 82],
    UART8: [0x7c00, 83],
  }),
};

/** The pins of an ADC's channels from 0 up. T is the temperature sensor, and V the reference. */
export interface AdcRow {
  base: number;
  irq: number;
  channels: string;
}

const CLASSIC = 'A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 C0 C1 C2 C3 C4 C5';
const THIRD = 'A0 A1 A2 A3 F6 F7 F8 F9 F10 F3 C0 C1 C2 C3 F4 F5';
const L4 = 'V C0 C1 C2 C3 A0 A1 A2 A3 A4 A5 A6 A7 C4 C5 B0 B1 T';
const adc = (base: number, irq: number, channels: string): AdcRow => ({ base, irq, channels });

export const ADCS = {
  f0: [adc(0x40012400, 12, `${CLASSIC} T V T`)],
  g0: [adc(0x40012400, 12, 'A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 B2 B10 T V - B11 B12 C4 C5')],
  c0: [adc(0x40012400, 12, 'A0 A1 A2 A3 A4 A5 A6 A7 A8 T V A11 A12 A13 A14 - - B0 B1 B2 B10 B11 B12')],
  f1: [adc(0x40012400, 18, `${CLASSIC} T V`), adc(0x40012800, 18, CLASSIC), adc(0x40013c00, 47, THIRD)],
  f4: [adc(0x40012000, 18, `${CLASSIC} T V T`), adc(0x40012100, 18, CLASSIC), adc(0x40012200, 18, THIRD)],
  f3: [
    adc(0x50000000, 18, '- A0 A1 A2 A3 F4 C0 C1 C2 C3 F2 B0 B1 B13 B11 A7 T - V'),
    adc(0x50000100, 18, '- A4 A5 A6 A7 C4 C0 C1 C2 C3 F2 C5 B2 B12 B14 B15 - - V'),
    adc(0x50000400, 47, '- B1 E9 E13 - B13 E8 D10 D11 D12 D13 D14 B0 E7 E10 E11 E12 - V'),
    adc(0x50000500, 61, '- E14 E15 B12 B14 B15 E8 D10 D11 D12 D13 D14 D8 D9 - - - - V'),
  ],
  l4: [adc(0x50040000, 18, L4), adc(0x50040100, 18, L4), adc(0x50040200, 47, '- C0 C1 C2 C3')],
  g4: [
    adc(0x50000000, 18, '- A0 A1 A2 A3 B14 C0 C1 C2 C3 F0 B12 B1 - B11 B0 T - V'),
    adc(0x50000100, 18, '- A0 A1 A6 A7 C4 C0 C1 C2 C3 F1 C5 B2 A5 B11 B15 - A4'),
    adc(0x50000400, 47, '- B1 E9 E13 E7 B13 E8 D10 D11 D12 D13 D14 B0'),
    adc(0x50000500, 61, '- E14 E15 B12 B14 B15'),
    adc(0x50000600, 62, '- A8 A9'),
  ],
};

const FIRST_SEVEN = [11, 12, 13, 14, 15, 16, 17];

/** By controller: the interrupt of each channel or stream. */
export const DMA_IRQS = {
  small: [[9, 10, 10, 11, 11, 11, 11]],
  f1: [FIRST_SEVEN, [56, 57, 58, 59, 59]],
  l4: [FIRST_SEVEN, [56, 57, 58, 59, 60, 68, 69]],
  g4: [
    [...FIRST_SEVEN, 96],
    [56, 57, 58, 59, 60, 97, 98, 99],
  ],
  f4: [
    [...FIRST_SEVEN, 47],
    [56, 57, 58, 59, 60, 68, 69, 70],
  ],
};
