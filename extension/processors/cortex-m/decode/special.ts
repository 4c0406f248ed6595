// Hints, barriers, and the instructions of B5.2 that reach the special registers.
import type { CortexCore } from '../core';
import { bits, type ThumbInstruction, nop, other, undefinedInstruction } from '../instruction';
import { ControlBit, GE_BITS, Q_BIT, R } from '../registers';

/** B5.1.1, the values of SYSm. Those below 8 are the parts of xPSR. */
const Special = {
  msp: 8,
  psp: 9,
  primask: 16,
  basepri: 17,
  basepriMax: 18,
  faultmask: 19,
  control: 20,
};

export function hint(number: number): ThumbInstruction {
  if (number === 2) return other((core) => core.waitForEvent());
  if (number === 3) return other((core) => core.sleep());
  return number === 4 ? other((core) => (core.state.hasEvent = true)) : nop();
}

/** CPS. */
export const changeState = (code: number): ThumbInstruction =>
  other((core) => {
    if (bits(code, 1)) writeSpecial(core, Special.primask, bits(code, 4));
    if (bits(code, 0)) writeSpecial(core, Special.faultmask, bits(code, 4));
  });

/** The rest of A5.3.4. */
export function control(code: number): ThumbInstruction {
  const [n, d, sysm] = [bits(code, 19, 16), bits(code, 11, 8), code & 0xff];
  switch (bits(code, 26, 20)) {
    case 0b0111000:
    case 0b0111001:
      return other((core, r) => {
        if (sysm >= 8) writeSpecial(core, sysm, r[n]);
        else if (sysm < 4) writeApsr(r, r[n], bits(code, 11, 10));
      });
    case 0b0111010:
      return hint(sysm);
    case 0b0111011:
      // CLREX. The barriers have nothing to wait for.
      return bits(code, 7, 4) === 2 ? other((_, r) => (r[R.exclusive] = 0)) : nop();
    case 0b0111110:
    case 0b0111111:
      return other((core, r) => (r[d] = sysm < 8 ? readPsr(r, sysm) : readSpecial(core, sysm)));
    default:
      return undefinedInstruction();
  }
}

const readPsr = (r: Int32Array, sysm: number) =>
  (sysm & 1 ? r[R.ipsr] : 0) | (sysm & 4 ? 0 : (r[R.flags] << 28) | r[R.qge]);

function writeApsr(r: Int32Array, value: number, mask: number): void {
  if (mask & 2) r[R.flags] = value >>> 28;
  const changed = (mask & 2 ? Q_BIT : 0) | (mask & 1 ? GE_BITS : 0);
  r[R.qge] = (r[R.qge] & ~changed) | (value & changed);
}

function readSpecial(core: CortexCore, sysm: number): number {
  const { r } = core;
  if (sysm === Special.control) return r[R.control];
  if (!core.isPrivileged) return 0;
  if (sysm === Special.msp || sysm === Special.psp) return r[core.stackRegister(sysm === Special.psp)];
  if (sysm === Special.basepri || sysm === Special.basepriMax) return r[R.basepri];
  return sysm === Special.primask ? r[R.primask] : sysm === Special.faultmask ? r[R.faultmask] : 0;
}

function writeSpecial(core: CortexCore, sysm: number, value: number): void {
  const { r, nvic } = core;
  if (!core.isPrivileged) return;
  const priority = value & nvic.priorityMask;
  switch (sysm) {
    case Special.msp:
    case Special.psp:
      r[core.stackRegister(sysm === Special.psp)] = value & ~3;
      break;
    case Special.primask:
      r[R.primask] = value & 1;
      break;
    case Special.basepri:
      r[R.basepri] = priority;
      break;
    case Special.basepriMax:
      if (priority !== 0 && (priority < r[R.basepri] || r[R.basepri] === 0)) r[R.basepri] = priority;
      break;
    case Special.faultmask:
      if (!(value & 1) || nvic.executionPriority() > -1) r[R.faultmask] = value & 1;
      break;
    case Special.control:
      // A handler always has the main stack.
      core.setControl(value & (r[R.ipsr] ? 7 & ~ControlBit.processStack : 7));
  }
  nvic.masksChanged();
}
