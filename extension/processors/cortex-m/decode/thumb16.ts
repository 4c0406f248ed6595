// A5.2: the 16-bit Thumb instructions.
import {
  ALWAYS,
  bits,
  compute,
  constant,
  extract,
  faulting,
  type ThumbInstruction,
  instruction,
  jump,
  literalBase,
  AccessMode,
  multiple,
  ThumbOp,
  other,
  shiftByRegister,
  shiftedBy,
  signExtend,
  transfer,
  undefinedInstruction,
} from '../instruction';
import { R } from '../registers';
import { REVERSALS } from './register-data';
import { changeState, hint } from './special';

/** This BKPT asks the debug probe for a service. Each is said to have succeeded, and the output is lost. */
const SEMIHOSTING = 0xab;
const SYS_OPEN = 1;

export function decode16(code: number, address: number): ThumbInstruction {
  const [low, middle, high, imm5, imm8] = [
    code & 7,
    bits(code, 5, 3),
    bits(code, 10, 8),
    bits(code, 10, 6),
    code & 0xff,
  ];
  const isLoad = bits(code, 11) === 1;
  switch (code >> 12) {
    case 0b0000:
    case 0b0001:
    case 0b0010:
    case 0b0011:
      return shiftAddSubtractMoveCompare(code);
    case 0b0100:
      if (isLoad) return transfer(true, AccessMode.word, { d: high, k: literalBase(address) + 4 * imm8 });
      return bits(code, 10) ? specialDataAndBranch(code, address) : dataProcessing(code);
    case 0b0101: {
      const opB = bits(code, 11, 9);
      return transfer(opB >= 3, REGISTER_OFFSET_MODES[opB], { d: low, n: middle, m: bits(code, 8, 6) });
    }
    case 0b0110:
      return transfer(isLoad, AccessMode.word, { d: low, n: middle, k: 4 * imm5 });
    case 0b0111:
      return transfer(isLoad, AccessMode.byte, { d: low, n: middle, k: imm5 });
    case 0b1000:
      return transfer(isLoad, AccessMode.half, { d: low, n: middle, k: 2 * imm5 });
    case 0b1001:
      return transfer(isLoad, AccessMode.word, { d: high, n: R.sp, k: 4 * imm8 });
    case 0b1010:
      return bits(code, 11)
        ? instruction(ThumbOp.add, { d: high, n: R.sp, k: 4 * imm8 })
        : constant(high, literalBase(address) + 4 * imm8);
    case 0b1011:
      return miscellaneous(code, address);
    case 0b1100:
      return multiple(
        isLoad,
        high,
        imm8,
        AccessMode.after | (isLoad && bits(imm8, high) ? 0 : AccessMode.writeBack),
      );
    case 0b1101:
      return conditionalBranchAndCall(code, address);
    default:
      return instruction(ThumbOp.b, { mode: ALWAYS, k: address + 4 + 2 * signExtend(code, 11) });
  }
}

/** STR, STRH, STRB, LDRSB, LDR, LDRH, LDRB, LDRSH. */
const REGISTER_OFFSET_MODES = [
  AccessMode.word,
  AccessMode.half,
  AccessMode.byte,
  AccessMode.byte | AccessMode.signed,
  AccessMode.word,
  AccessMode.half,
  AccessMode.byte,
  AccessMode.half | AccessMode.signed,
];

/** A5.2.1. */
function shiftAddSubtractMoveCompare(code: number): ThumbInstruction {
  const opcode = bits(code, 13, 11);
  const [d, n, third] = [code & 7, bits(code, 5, 3), bits(code, 8, 6)];
  const setsFlags = true;
  if (opcode < 3)
    return instruction(ThumbOp.orr, { d, m: n, setsFlags, ...shiftedBy(opcode, bits(code, 10, 6)) });
  if (opcode === 3) {
    const operand = bits(code, 10) ? { k: third } : { m: third };
    return instruction(bits(code, 9) ? ThumbOp.sub : ThumbOp.add, { d, n, setsFlags, ...operand });
  }
  const [dn, k] = [bits(code, 10, 8), code & 0xff];
  if (opcode === 4) return instruction(ThumbOp.orr, { d: dn, k, setsFlags });
  if (opcode === 5) return instruction(ThumbOp.sub, { n: dn, k, setsFlags });
  return instruction(opcode === 6 ? ThumbOp.add : ThumbOp.sub, { d: dn, n: dn, k, setsFlags });
}

/** A5.2.2. */
function dataProcessing(code: number): ThumbInstruction {
  const [dn, m] = [code & 7, bits(code, 5, 3)];
  const form =
    (op: ThumbOp, fields: Partial<ThumbInstruction> = {}) =>
    () =>
      instruction(op, { d: dn, n: dn, m, setsFlags: true, ...fields });
  const shift = (type: number) => () => shiftByRegister(type, dn, dn, m, true);
  return [
    form(ThumbOp.and),
    form(ThumbOp.eor),
    shift(0), // LSL
    shift(1), // LSR
    shift(2), // ASR
    form(ThumbOp.adc),
    form(ThumbOp.sbc),
    shift(3), // ROR
    form(ThumbOp.and, { d: R.sink }), // TST
    form(ThumbOp.rsb, { n: m, m: R.zero }),
    form(ThumbOp.sub, { d: R.sink }), // CMP
    form(ThumbOp.add, { d: R.sink }), // CMN
    form(ThumbOp.orr),
    form(ThumbOp.mla, { mode: R.zero }), // MUL
    form(ThumbOp.bic),
    form(ThumbOp.orn, { n: R.zero }), // MVN
  ][bits(code, 9, 6)]();
}

/** A5.2.3. */
function specialDataAndBranch(code: number, address: number): ThumbInstruction {
  const [dn, m] = [(bits(code, 7) << 3) | (code & 7), bits(code, 6, 3)];
  const operand = m === 15 ? { m: R.zero, k: address + 4 } : { m, k: 0 };
  const valueOf = (r: Int32Array) => r[operand.m] | operand.k;
  switch (bits(code, 9, 8)) {
    case 0:
      if (dn === 15) return jump((_, r) => address + 4 + valueOf(r));
      return instruction(ThumbOp.add, { d: dn, n: dn, ...operand });
    case 1:
      return instruction(ThumbOp.sub, { n: dn, ...operand, setsFlags: true });
    case 2:
      return dn === 15 ? jump((_, r) => valueOf(r)) : instruction(ThumbOp.orr, { d: dn, ...operand });
    default:
      return instruction(bits(code, 7) ? ThumbOp.blx : ThumbOp.bx, operand);
  }
}

/** A5.2.5. */
function miscellaneous(code: number, address: number): ThumbInstruction {
  const [d, m, list] = [code & 7, bits(code, 5, 3), code & 0xff];
  switch (bits(code, 11, 8)) {
    case 0b0000:
      return instruction(bits(code, 7) ? ThumbOp.sub : ThumbOp.add, {
        d: R.sp,
        n: R.sp,
        k: 4 * (code & 0x7f),
      });
    case 0b0001:
    case 0b0011:
    case 0b1001:
    case 0b1011: {
      const k = address + 4 + (bits(code, 9) << 6) + 2 * bits(code, 7, 3);
      return instruction(bits(code, 11) ? ThumbOp.cbnz : ThumbOp.cbz, { n: d, k });
    }
    case 0b0010: // SXTH, SXTB, UXTH, UXTB
      return extract(!bits(code, 7), d, m, 0, bits(code, 6) ? 8 : 16);
    case 0b0100:
    case 0b0101: // PUSH
      return multiple(false, R.sp, list | (bits(code, 8) << R.lr), AccessMode.writeBack);
    case 0b0110:
      return bits(code, 7, 5) === 0b011 ? changeState(code) : undefinedInstruction();
    case 0b1010: {
      const reverse = REVERSALS[bits(code, 7, 6)];
      return bits(code, 7, 6) === 2 ? undefinedInstruction() : compute(d, (r) => reverse(r[m]));
    }
    case 0b1100:
    case 0b1101: // POP
      return multiple(true, R.sp, list | (bits(code, 8) << R.pc), AccessMode.writeBack | AccessMode.after);
    case 0b1110:
      return list === SEMIHOSTING ? compute(0, (r) => (r[0] === SYS_OPEN ? 1 : 0)) : faulting('breakpoint');
    case 0b1111:
      return code & 0xf ? instruction(ThumbOp.it, { k: list }) : hint(bits(code, 7, 4));
    default:
      return undefinedInstruction();
  }
}

/** A5.2.6. */
function conditionalBranchAndCall(code: number, address: number): ThumbInstruction {
  const condition = bits(code, 11, 8);
  if (condition === 14) return undefinedInstruction();
  if (condition === 15) return other((core) => core.supervisorCall());
  return instruction(ThumbOp.b, { mode: condition, k: address + 4 + 2 * signExtend(code, 8) });
}
