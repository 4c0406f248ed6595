// Data addresses that are the same on every processor.
export const MCUSR = 0x54;
export const EIND = 0x5c;
export const SPL = 0x5d;
export const SPH = 0x5e;
export const SREG = 0x5f;

/** The global interrupt enable in SREG. */
export const SREG_I = 0x80;

/** The other bits of SREG. */
export const enum SregFlag {
  C = 0x01,
  Z = 0x02,
  N = 0x04,
  V = 0x08,
  S = 0x10,
  H = 0x20,
  T = 0x40,
}

/** The low registers of the pointers. */
export const Pointer = { X: 26, Y: 28, Z: 30 } as const;
/** The data address of I/O address 0. The registers are below it. */
export const IO_START = 0x20;
