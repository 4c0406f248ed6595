// Both engines against the Boolean formulas of the AVR Instruction Set Manual, for every operand.
import { describe, expect, test } from 'vitest';
import { fastEngine, plainEngine } from '../../../../extension/processors/avr/run-loop';
import { assemble, rig } from '../../../firmware/machine/rig';

const SREG = 0x5f;
const bit = (value, n) => (value >> n) & 1;
const not = (value) => value ^ 1;
const zero = (value) => Number(value === 0);
const signed = (byte) => (byte << 24) >> 24;
const withSign = (R, V, more) => ({ R, V, N: bit(R, 7), S: bit(R, 7) ^ V, Z: zero(R), ...more });

function add(Rd, Rr, C) {
  const R = (Rd + Rr + C) & 0xff;
  const carry = (n) => bit((Rd & Rr) | (Rr & ~R) | (~R & Rd), n);
  return withSign(R, bit((Rd & Rr & ~R) | (~Rd & ~Rr & R), 7), { H: carry(3), C: carry(7) });
}

function subtract(Rd, Rr, C = 0, Z = 1) {
  const R = (Rd - Rr - C) & 0xff;
  const borrow = (n) => bit((~Rd & Rr) | (Rr & R) | (R & ~Rd), n);
  return withSign(R, bit((Rd & ~Rr & ~R) | (~Rd & Rr & R), 7), {
    H: borrow(3),
    C: borrow(7),
    Z: zero(R) & Z,
  });
}

const compare = (Rd, ...rest) => ({ ...subtract(Rd, ...rest), R: Rd });
const shift = (R, Rd) => withSign(R, bit(R, 7) ^ bit(Rd, 0), { C: bit(Rd, 0) });
const product = (value, by) => ({
  R: (value << by) & 0xffff,
  at: 0,
  C: bit(value, 15),
  Z: zero((value << by) & 0xffff),
});

function word(low, high, K) {
  const R = (low + (high << 8) + K) & 0xffff;
  const [rose, fell] = [not(bit(high, 7)) & bit(R, 15), bit(high, 7) & not(bit(R, 15))];
  const [V, C] = K < 0 ? [fell, rose] : [rose, fell];
  return { R, at: 24, V, C, N: bit(R, 15), S: bit(R, 15) ^ V, Z: zero(R) };
}

/** Each is on r16 and r17, or on r25:r24. `at` is where a result of two bytes goes. */
const TWO_OPERANDS = [
  ['ADD', 0x0f01, (d, r) => add(d, r, 0)],
  ['ADC', 0x1f01, add],
  ['SUB', 0x1b01, (d, r) => subtract(d, r)],
  ['SBC', 0x0b01, subtract],
  ['CP', 0x1701, (d, r) => compare(d, r)],
  ['CPC', 0x0701, compare],
  ['AND', 0x2301, (d, r) => withSign(d & r, 0)],
  ['OR', 0x2b01, (d, r) => withSign(d | r, 0)],
  ['EOR', 0x2701, (d, r) => withSign(d ^ r, 0)],
  ['MUL', 0x9f01, (d, r) => product(d * r, 0)],
  ['MULS', 0x0201, (d, r) => product(signed(d) * signed(r), 0)],
  ['MULSU', 0x0301, (d, r) => product(signed(d) * r, 0)],
  ['FMUL', 0x0309, (d, r) => product(d * r, 1)],
  ['FMULS', 0x0381, (d, r) => product(signed(d) * signed(r), 1)],
  ['FMULSU', 0x0389, (d, r) => product(signed(d) * r, 1)],
  ['ADIW 1', 0x9601, (d, r) => word(d, r, 1)],
  ['ADIW 63', 0x96cf, (d, r) => word(d, r, 63)],
  ['SBIW 1', 0x9701, (d, r) => word(d, r, -1)],
  ['SBIW 63', 0x97cf, (d, r) => word(d, r, -63)],
];
const WITH_CONSTANT = [
  ['SUBI', 0x5000, (d, K) => subtract(d, K)],
  ['SBCI', 0x4000, subtract],
  ['CPI', 0x3000, (d, K) => compare(d, K)],
  ['ANDI', 0x7000, (d, K) => withSign(d & K, 0)],
  ['ORI', 0x6000, (d, K) => withSign(d | K, 0)],
];
const ONE_OPERAND = [
  ['COM', 0x9500, (d) => withSign(d ^ 0xff, 0, { C: 1 })],
  // A subtraction from zero.
  ['NEG', 0x9501, (d) => subtract(0, d)],
  ['INC', 0x9503, (d) => withSign((d + 1) & 0xff, Number(d === 0x7f))],
  ['DEC', 0x950a, (d) => withSign((d - 1) & 0xff, Number(d === 0x80))],
  ['ASR', 0x9505, (d) => shift((d >> 1) | (d & 0x80), d)],
  ['LSR', 0x9506, (d) => shift(d >> 1, d)],
  ['ROR', 0x9507, (d, _, C) => shift((d >> 1) | (C << 7), d)],
];

/** Every pair of C and Z, and each other flag both ways. */
const BEFORE = [0x00, 0x7d, 0x7e, 0x03];

describe.each([
  ['plain', plainEngine],
  ['fast', fastEngine],
])('the %s engine', (_, engine) => {
  /** The program has one instruction for each second operand. */
  function firstSlip(opcodes, formula) {
    const { machine, run } = rig('uno', assemble(...opcodes, 0xc000 | ((-opcodes.length - 1) & 0xfff)), {
      engine,
    });
    const { data } = machine;
    for (const before of BEFORE)
      for (let Rd = 0; Rd < 256; Rd++) {
        for (let Rr = 0; Rr < opcodes.length; Rr++) {
          data[16] = data[24] = Rd;
          data[17] = data[25] = Rr;
          data[SREG] = before;
          run(0);
          const expected = formula(Rd, Rr, bit(before, 0), bit(before, 1));
          const {
            at,
            C = bit(before, 0),
            Z,
            N = bit(before, 2),
            V = bit(before, 3),
            S = bit(before, 4),
            H = bit(before, 5),
          } = expected;
          const sreg = C | (Z << 1) | (N << 2) | (V << 3) | (S << 4) | (H << 5) | (before & 0x40);
          const R = at === undefined ? data[16] : data[at] | (data[at + 1] << 8);
          if (R !== expected.R || data[SREG] !== sreg)
            return { Rd, Rr, before, R, sreg: data[SREG], expected };
        }
        run(0);
      }
  }

  test.each(TWO_OPERANDS)('%s', (_, opcode, formula) => {
    expect(firstSlip(Array(256).fill(opcode), formula)).toBeUndefined();
  });

  test.each(WITH_CONSTANT)('%s', (_, opcode, formula) => {
    const opcodes = Array.from({ length: 256 }, (_, K) => opcode | ((K & 0xf0) << 4) | (K & 15));
    expect(firstSlip(opcodes, formula)).toBeUndefined();
  });

  test.each(ONE_OPERAND)('%s', (_, opcode, formula) => {
    expect(firstSlip([opcode], formula)).toBeUndefined();
  });
});
