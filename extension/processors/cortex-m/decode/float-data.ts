// A6.4: floating-point data processing, with the M7's double precision and its further instructions.
// Left out: the exception flags, flush-to-zero, rounding other than to nearest in arithmetic, half precision, and
// the payload of a NaN. A fused multiply-add of doubles rounds twice.
import type { CortexCore } from '../core';
import {
  bits,
  type ThumbInstruction,
  instruction,
  ThumbOp,
  other,
  undefinedInstruction,
} from '../instruction';
import { CONDITIONS, ApsrFlag, R } from '../registers';
import { clamp } from './saturate';

const DIVIDE_CYCLES = 14;
const SIGN = 1 << 31;
/** Where the four bits and the one bit of a register's number are. */
const FIELDS = { d: [12, 22], n: [16, 7], m: [0, 5] };

/** The place of its first word among the registers. */
export function registerOf(code: number, field: keyof typeof FIELDS, isDouble: number): number {
  const [four, one] = [bits(code, FIELDS[field][0] + 3, FIELDS[field][0]), bits(code, FIELDS[field][1])];
  return R.s0 + 2 * four + (isDouble ? 32 * one : one);
}

interface Precision {
  words: number;
  get(core: CortexCore, at: number): number;
  /** Any NaN becomes the default one, whose sign is not the host's to choose. */
  set(core: CortexCore, at: number, value: number): void;
  round(value: number): number;
}

const PRECISIONS: Precision[] = [
  {
    words: 1,
    get: (core, at) => core.singles[at],
    set(core, at, value) {
      if (Number.isNaN(value)) core.r[at] = 0x7fc00000;
      else core.singles[at] = value;
    },
    round: Math.fround,
  },
  {
    words: 2,
    get: (core, at) => core.doubles[at >> 1],
    set(core, at, value) {
      if (Number.isNaN(value)) core.r.set([0, 0x7ff80000], at);
      else core.doubles[at >> 1] = value;
    },
    round: (value) => value,
  },
];

const toEven = (value: number) =>
  Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
const tiesAway = (value: number) => Math.sign(value) * Math.round(Math.abs(value));
/** By FPSCR's RMode, and by the RM of an instruction. */
const MODE_ROUNDINGS = [toEven, Math.ceil, Math.floor, Math.trunc];
const GIVEN_ROUNDINGS = [tiesAway, toEven, Math.ceil, Math.floor];
const byMode = (value: number, core: CortexCore) => MODE_ROUNDINGS[bits(core.r[R.fpscr], 23, 22)](value);

const float = (run: ThumbInstruction['run'], cycles = 1) => instruction(ThumbOp.float, { run, cycles });

/** The ways in which one encoding's registers can be used. */
class Operands {
  readonly precision: Precision;
  readonly d: number;
  readonly n: number;
  readonly m: number;

  constructor(readonly code: number) {
    const isDouble = bits(code, 8);
    this.precision = PRECISIONS[isDouble];
    [this.d, this.n, this.m] = (['d', 'n', 'm'] as const).map((field) => registerOf(code, field, isDouble));
  }

  binary(result: (x: number, y: number, old: number) => number, cycles = 1): ThumbInstruction {
    const { precision: p, d, n, m } = this;
    return float((core) => p.set(core, d, result(p.get(core, n), p.get(core, m), p.get(core, d))), cycles);
  }

  unary(result: (value: number, core: CortexCore) => number, cycles = 1): ThumbInstruction {
    const { precision: p, d, m } = this;
    return float((core) => p.set(core, d, result(p.get(core, m), core)), cycles);
  }

  /** Moves the bits as they are, but for what `top` does to the word with the sign. */
  copy(r: Int32Array, from: number, top = (word: number) => word): void {
    const last = this.precision.words - 1;
    const high = top(r[from + last]);
    r[this.d] = r[from];
    r[this.d + last] = high;
  }

  toInteger(round: (value: number, core: CortexCore) => number, isSigned: number): ThumbInstruction {
    const { precision: p, m } = this;
    const [d, lowest] = [registerOf(this.code, 'd', 0), isSigned ? -(2 ** 31) : 0];
    return float((core, r) => (r[d] = clamp(round(p.get(core, m), core), lowest, lowest + 2 ** 32 - 1)));
  }
}

export function floatData(code: number): ThumbInstruction {
  const operands = new Operands(code);
  if (bits(code, 28)) return withoutCondition(operands);
  const { precision } = operands;
  const sign = bits(code, 6) ? -1 : 1;
  switch ((bits(code, 23) << 2) | bits(code, 21, 20)) {
    case 0b000: // VMLA, VMLS
      return operands.binary((x, y, old) => old + sign * precision.round(x * y), 3);
    case 0b001: // VNMLS, VNMLA
      return operands.binary((x, y, old) => -old + sign * precision.round(x * y), 3);
    case 0b010: // VMUL, VNMUL
      return operands.binary((x, y) => sign * x * y);
    case 0b011: // VADD, VSUB
      return operands.binary((x, y) => x + sign * y);
    case 0b100:
      return sign < 0 ? undefinedInstruction() : operands.binary((x, y) => x / y, DIVIDE_CYCLES);
    case 0b101: // VFNMS, VFNMA
      return operands.binary((x, y, old) => -old + sign * x * y, 3);
    case 0b110: // VFMA, VFMS
      return operands.binary((x, y, old) => old + sign * x * y, 3);
    default:
      return bits(code, 6) ? otherData(operands) : moveImmediate(operands);
  }
}

/** A6.4.1, VFPExpandImm. */
function moveImmediate({ code, precision, d }: Operands): ThumbInstruction {
  const value = (bits(code, 19) ? -1 : 1) * (1 + (code & 15) / 16) * 2 ** ((bits(code, 18, 16) ^ 4) - 3);
  return float((core) => precision.set(core, d, value));
}

function otherData(operands: Operands): ThumbInstruction {
  const { code, precision: p, d, m } = operands;
  const [opc2, op] = [bits(code, 19, 16), bits(code, 7)];
  switch (opc2) {
    case 0b0000: // VMOV, VABS
      return float((_, r) => operands.copy(r, m, op ? (word) => word & ~SIGN : undefined));
    case 0b0001: // VNEG, VSQRT
      return op
        ? operands.unary(Math.sqrt, DIVIDE_CYCLES)
        : float((_, r) => operands.copy(r, m, (word) => word ^ SIGN));
    case 0b0100:
    case 0b0101: // VCMP
      return float((core, r) => {
        const [x, y] = [p.get(core, d), opc2 & 1 ? 0 : p.get(core, m)];
        const flags =
          x === y
            ? ApsrFlag.z | ApsrFlag.c
            : x < y
              ? ApsrFlag.n
              : x > y
                ? ApsrFlag.c
                : ApsrFlag.c | ApsrFlag.v;
        r[R.fpscr] = (r[R.fpscr] & 0x0fffffff) | (flags << 28);
      });
    case 0b0110: // VRINTR, VRINTZ
      return operands.unary(op ? Math.trunc : byMode);
    case 0b0111: {
      // VRINTX, and VCVT to the other precision
      const isDouble = bits(code, 8) ^ 1;
      const to = registerOf(code, 'd', isDouble);
      return op
        ? float((core) => PRECISIONS[isDouble].set(core, to, p.get(core, m)))
        : operands.unary(byMode);
    }
    case 0b1000: {
      // VCVT from an integer
      const from = registerOf(code, 'm', 0);
      return float((core, r) => p.set(core, d, op ? r[from] : r[from] >>> 0));
    }
    case 0b1100:
    case 0b1101:
      return operands.toInteger(op ? Math.trunc : byMode, opc2 & 1);
    default:
      return (opc2 & 0b1010) === 0b1010 ? fixedPoint(operands) : undefinedInstruction();
  }
}

/** VCVT between floating point and fixed point. */
function fixedPoint({ code, precision: p, d }: Operands): ThumbInstruction {
  const [width, isUnsigned] = [bits(code, 7) ? 32 : 16, bits(code, 16)];
  const scale = 2 ** (width - (((code & 15) << 1) | bits(code, 5)));
  const [lowest, spare] = [isUnsigned ? 0 : -(2 ** (width - 1)), 32 - width];
  if (!bits(code, 18))
    return float((core, r) =>
      p.set(core, d, (isUnsigned ? (r[d] << spare) >>> spare : (r[d] << spare) >> spare) / scale),
    );
  return float((core, r) => {
    const value = clamp(Math.trunc(p.get(core, d) * scale), lowest, lowest + 2 ** width - 1);
    r[d + p.words - 1] = value < 0 ? -1 : 0;
    r[d] = value;
  });
}

/** VSEL, VMAXNM, VMINNM, and the VRINT and VCVT that name their rounding. */
function withoutCondition(operands: Operands): ThumbInstruction {
  const { code, n, m } = operands;
  if (!bits(code, 23)) {
    // EQ, VS, GE, GT
    const passing = CONDITIONS[[0, 6, 10, 12][bits(code, 21, 20)]];
    return other((core, r) => {
      core.useFloatingPoint();
      operands.copy(r, bits(passing, r[R.flags]) ? n : m);
    });
  }
  const pick = bits(code, 6) ? Math.min : Math.max;
  if (bits(code, 21, 20) === 0)
    return operands.binary((x, y) => (Number.isNaN(x) ? y : Number.isNaN(y) ? x : pick(x, y)));
  if (bits(code, 21, 19) !== 0b111 || !bits(code, 6)) return undefinedInstruction();
  const round = GIVEN_ROUNDINGS[bits(code, 17, 16)];
  return bits(code, 18) ? operands.toInteger(round, bits(code, 7)) : operands.unary(round);
}
