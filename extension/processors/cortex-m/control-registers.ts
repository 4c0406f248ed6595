// B3.2.2: the addresses of the System Control Block.
export const [CPUID, ICSR, VTOR, AIRCR, SCR, CCR] = [0, 4, 8, 12, 16, 20].map(
  (offset) => 0xe000ed00 + offset,
);
export const [SHCSR, CFSR, HFSR, BFAR, CPACR] = [0xe000ed24, 0xe000ed28, 0xe000ed2c, 0xe000ed38, 0xe000ed88];

export const enum ScrBit {
  sleepOnExit = 2,
  sleepDeep = 4,
}
