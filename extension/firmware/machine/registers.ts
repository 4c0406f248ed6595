// Data addresses that are the same on every processor.
export const MCUSR = 0x54;
export const EIND = 0x5c;
export const SPL = 0x5d;
export const SPH = 0x5e;
export const SREG = 0x5f;

/** The global interrupt enable in SREG. */
export const SREG_I = 0x80;
