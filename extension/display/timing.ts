/** Bus limits in nanoseconds. All are minimums but `readDelayNs`. */
export interface BusLimits {
  cycleNs: number;
  highNs: number;
  lowNs: number;
  addressSetupNs: number;
  addressHoldNs: number;
  dataSetupNs: number;
  dataHoldNs: number;
  readDelayNs: number;
}

/** Execution times at the typical oscillator frequency. */
export interface ExecutionTimes {
  clearNs: number;
  instructionNs: number;
  dataNs: number;
  /** tADD: how long after BF clears a status read still gives the old address. */
  addressUpdateNs: number;
}

export const OSCILLATOR_KHZ = { slowest: 190, typical: 270, fastest: 350 };

/** The blink flips every 102400 clocks (HD44780U p26). */
export const blinkPhaseNs = (oscillatorKHz: number) => (102_400 * 1e6) / oscillatorKHz;

/** Hitachi's waits after the first and the second Function Set of a reset by instruction (p45). */
export const RESET_WAITS_NS = [4_100_000, 100_000];

export const HITACHI_TIMES: ExecutionTimes = {
  clearNs: 1_520_000,
  instructionNs: 37_000,
  dataNs: 37_000,
  addressUpdateNs: 5_600,
};

/** Winstar prints the KS0066U's table, whose data time includes the address update. */
export const WINSTAR_TIMES: ExecutionTimes = {
  clearNs: 1_530_000,
  instructionNs: 39_000,
  dataNs: 43_000,
  addressUpdateNs: 0,
};

const hd44780: BusLimits = {
  cycleNs: 500,
  highNs: 230,
  lowNs: 0,
  addressSetupNs: 40,
  addressHoldNs: 10,
  dataSetupNs: 80,
  dataHoldNs: 10,
  readDelayNs: 160,
};
const hd44780At3V: BusLimits = {
  ...hd44780,
  cycleNs: 1000,
  highNs: 450,
  addressSetupNs: 60,
  addressHoldNs: 20,
  dataSetupNs: 195,
  readDelayNs: 360,
};
const st7066: BusLimits = {
  ...hd44780,
  cycleNs: 1200,
  highNs: 140,
  addressSetupNs: 0,
  dataSetupNs: 40,
  readDelayNs: 100,
};

/** Each controller's limits at 5 V and at 3 V. */
export const BUS_LIMITS = {
  hd44780: { 5: hd44780, 3: hd44780At3V },
  ks0066: { 5: { ...hd44780, lowNs: 230, readDelayNs: 120 }, 3: { ...hd44780At3V, lowNs: 450 } },
  st7066: { 5: st7066, 3: { ...st7066, highNs: 460, dataSetupNs: 80, readDelayNs: 320 } },
  // Two Winstar sheets match no known controller and have no 3 V table, so Hitachi's stands in.
  unnamed: { 5: { ...st7066, cycleNs: 400, highNs: 150, addressSetupNs: 30 }, 3: hd44780At3V },
} satisfies Record<string, Record<3 | 5, BusLimits>>;

export type BusFamily = keyof typeof BUS_LIMITS;
