// The processor's registers, as places in one array of words. Section numbers in this folder are those of the
// ARMv7-M Architecture Reference Manual (DDI 0403E).

/** An enum, so that the interpreter sees literal numbers. */
export const enum R {
  sp = 13,
  lr,
  /** The address of the instruction that is running, or is next. */
  pc,
  /** Always 0: stands for an operand that an instruction does not have. */
  zero,
  /** Takes the result of a comparison. */
  sink,
  /** N, Z, C and V in bits 3 to 0. */
  flags,
  /** Q and GE, where APSR has them. */
  qge,
  it,
  ipsr,
  primask,
  basepri,
  faultmask,
  control,
  /** Whichever of MSP and PSP is not in use. */
  otherSp,
  fpscr,
  /** The monitor of LDREX and STREX. */
  exclusive,
  s0 = 32,
  count = 64,
}

export const enum ApsrFlag {
  v = 1,
  c = 2,
  z = 4,
  n = 8,
}

export const enum ControlBit {
  unprivileged = 1,
  processStack = 2,
  floatActive = 4,
}

/** What a change of PC costs. */
export const REFILL_CYCLES = 2;
export const Q_BIT = 1 << 27;
export const GE_BITS = 0xf << 16;
const THUMB_BIT = 1 << 24;

/** B1.4.2. The IT state is split over two places. */
export function xpsrOf(r: Int32Array): number {
  const it = ((r[R.it] & 3) << 25) | ((r[R.it] >> 2) << 10);
  return (r[R.flags] << 28) | r[R.qge] | THUMB_BIT | it | r[R.ipsr];
}

export function setXpsr(r: Int32Array, xpsr: number): void {
  r[R.flags] = xpsr >>> 28;
  r[R.qge] = xpsr & (Q_BIT | GE_BITS);
  r[R.it] = ((xpsr >> 25) & 3) | (((xpsr >> 10) & 0x3f) << 2);
  r[R.ipsr] = xpsr & 0x1ff;
}

/** A7.3.1: for each condition, a bit for each value of the flags that passes it. */
export const CONDITIONS = Int32Array.from({ length: 16 }, (_, condition) => {
  let passing = 0;
  for (let flags = 0; flags < 16; flags++) {
    const [n, z, c, v] = [ApsrFlag.n, ApsrFlag.z, ApsrFlag.c, ApsrFlag.v].map((flag) => (flags & flag) !== 0);
    const holds = [z, c, n, v, c && !z, n === v, n === v && !z, true][condition >> 1];
    if (condition & 1 && condition !== 15 ? !holds : holds) passing |= 1 << flags;
  }
  return passing;
});

/** A7.3.3, ITAdvance. */
export const advanceIt = (it: number): number => (it & 7 ? (it & 0xe0) | ((it << 1) & 0x1f) : 0);
