// A5.3: the 32-bit Thumb instructions. `code` has the first halfword in bits 31 to 16.
import {
  ALWAYS,
  bits,
  type ThumbInstruction,
  instruction,
  ThumbOp,
  signExtend,
  undefinedInstruction,
} from '../instruction';
import { modifiedImmediate, plainImmediate, shiftedRegister } from './data-processing';
import { floatingPoint } from './float';
import { dualExclusiveOrTable, loadStoreMultiple, loadStoreSingle } from './load-store';
import { longMultiplyOrDivide, multiply } from './multiply';
import { registerData } from './register-data';
import { control } from './special';

export function decode32(code: number, address: number): ThumbInstruction {
  const op1 = bits(code, 28, 27);
  if (op1 === 0b10) {
    if (bits(code, 15)) return branchOrControl(code, address);
    return bits(code, 25) ? plainImmediate(code, address) : modifiedImmediate(code);
  }
  if (bits(code, 26)) return floatingPoint(code, address);
  if (op1 === 0b01) {
    if (bits(code, 25)) return shiftedRegister(code);
    return bits(code, 22) ? dualExclusiveOrTable(code, address) : loadStoreMultiple(code);
  }
  if (!bits(code, 25)) return loadStoreSingle(code, address);
  if (!bits(code, 24)) return registerData(code);
  return bits(code, 23) ? longMultiplyOrDivide(code) : multiply(code);
}

/** A5.3.4. */
function branchOrControl(code: number, address: number): ThumbInstruction {
  const [s, j1, j2, imm11] = [bits(code, 26), bits(code, 13), bits(code, 11), bits(code, 10, 0)];
  if (bits(code, 12)) {
    const offset =
      (s << 23) | ((j1 ^ s ^ 1) << 22) | ((j2 ^ s ^ 1) << 21) | (bits(code, 25, 16) << 11) | imm11;
    return instruction(bits(code, 14) ? ThumbOp.bl : ThumbOp.b, {
      mode: ALWAYS,
      k: address + 4 + 2 * signExtend(offset, 24),
    });
  }
  if (bits(code, 14)) return undefinedInstruction();
  if (bits(code, 25, 23) === 0b111) return control(code);
  const offset = (s << 19) | (j2 << 18) | (j1 << 17) | (bits(code, 21, 16) << 11) | imm11;
  return instruction(ThumbOp.b, { mode: bits(code, 25, 22), k: address + 4 + 2 * signExtend(offset, 20) });
}
