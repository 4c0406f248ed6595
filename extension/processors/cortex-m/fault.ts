// B1.5.14: why an instruction cannot be carried out.
import type { FaultKind } from '../../machine/cpu';

export const enum Exception {
  reset = 1,
  nmi,
  hardFault,
  memManage,
  busFault,
  usageFault,
  svCall = 11,
  pendSv = 14,
  sysTick,
  irq0,
}

/** The exception that takes it if enabled, and its bits in CFSR (B3.2.15). */
export const FAULTS: Record<FaultKind, { exception: Exception; status: number }> = {
  read: { exception: Exception.busFault, status: 0x8200 },
  write: { exception: Exception.busFault, status: 0x8200 },
  stack: { exception: Exception.busFault, status: 0x1000 },
  fetch: { exception: Exception.busFault, status: 0x100 },
  undefined: { exception: Exception.usageFault, status: 1 << 16 },
  state: { exception: Exception.usageFault, status: 1 << 17 },
  return: { exception: Exception.usageFault, status: 1 << 18 },
  coprocessor: { exception: Exception.usageFault, status: 1 << 19 },
  unaligned: { exception: Exception.usageFault, status: 1 << 24 },
  divide: { exception: Exception.usageFault, status: 1 << 25 },
  breakpoint: { exception: Exception.hardFault, status: 0 },
  call: { exception: Exception.hardFault, status: 0 },
};

/** Thrown out of the instruction, and caught by the run loop. */
export class Fault extends Error {
  constructor(
    readonly kind: FaultKind,
    readonly address = 0,
  ) {
    super(kind);
  }
}
