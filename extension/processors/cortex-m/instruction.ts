// An instruction as the decoder leaves it. The common ones are all `d = n op operand`, where the operand is
// register m, shifted or not, or the constant k. The others bring a function that carries them out.
import type { CortexCore } from './core';
import { Fault } from './fault';
import { R } from './registers';

/** An enum, because the engine makes a jump table only of cases that are literal numbers. */
export const enum ThumbOp {
  undecoded,
  add,
  adc,
  sub,
  sbc,
  rsb,
  and,
  bic,
  orr,
  orn,
  eor,
  /** Adds register `mode`. */
  mla,
  /** Shifts n left by `mode`, and then right by the operand. */
  ubfx,
  sbfx,
  /** A word, with no write-back. */
  ldr,
  str,
  load,
  store,
  /** The operand is the list of registers. */
  ldm,
  stm,
  /** The operand is the target, and `mode` the condition. */
  b,
  cbz,
  cbnz,
  bl,
  bx,
  blx,
  it,
  /** `run` changes only general registers, Q and GE. */
  compute,
  /** `run` changes only registers other than the flags, and needs the floating-point unit. */
  float,
  /** `run` may do anything. */
  other,
  loadPc,
  /** Stands in for one whose condition has failed. */
  skipped,
}

/** The `mode` of a load or store. The low two bits are log2 of its size. */
export const enum AccessMode {
  byte,
  half,
  word,
  size = 3,
  signed = 4,
  writeBack = 8,
  /** Post-indexed; for LDM and STM, "increment after" as against "decrement before". */
  after = 16,
}

/** With `isShifted`, k is one of these plus the amount, or plus `byRegister` and the register that holds it. */
export const enum Shift {
  lsl = 0,
  lsr = 0x100,
  asr = 0x200,
  ror = 0x300,
  rrx = 0x400,
  type = 0x700,
  byRegister = 0x800,
}

export interface ThumbInstruction {
  op: ThumbOp;
  d: number;
  n: number;
  m: number;
  k: number;
  mode: number;
  /** A 16-bit instruction that has a result leaves the flags alone inside an IT block. */
  setsFlags: boolean;
  /** With no m, k is a rotated constant, whose top bit is the carry. */
  isShifted: boolean;
  /** Without the refill after a branch. From the Cortex-M4's manual (DDI 0439, 3.3), for memory with no wait states. */
  cycles: number;
  size: 2 | 4;
  /** For `Op.other`: control never goes on to the next instruction. */
  leaves: boolean;
  run: (core: CortexCore, r: Int32Array) => void;
}

export const ALWAYS = 14;

const nothing = () => undefined;

export const instruction = (op: ThumbOp, fields: Partial<ThumbInstruction>): ThumbInstruction => ({
  op,
  d: fields.d ?? R.sink,
  n: fields.n ?? R.zero,
  m: fields.m ?? R.zero,
  k: fields.k ?? 0,
  mode: fields.mode ?? 0,
  setsFlags: fields.setsFlags ?? false,
  isShifted: fields.isShifted ?? false,
  cycles: fields.cycles ?? 1,
  size: 2,
  leaves: fields.leaves ?? false,
  run: fields.run ?? nothing,
});

export const nop = (): ThumbInstruction => instruction(ThumbOp.orr, {});
export const constant = (d: number, k: number): ThumbInstruction => instruction(ThumbOp.orr, { d, k });

export const compute = (d: number, result: (r: Int32Array) => number, cycles = 1): ThumbInstruction =>
  instruction(ThumbOp.compute, { d, cycles, run: (_, r) => void (r[d] = result(r)) });

export const other = (run: ThumbInstruction['run'], cycles = 1): ThumbInstruction =>
  instruction(ThumbOp.other, { run, cycles });

export const jump = (target: (core: CortexCore, r: Int32Array) => number, cycles = 1): ThumbInstruction =>
  instruction(ThumbOp.other, { cycles, leaves: true, run: (core, r) => core.branch(target(core, r)) });

export const faulting = (kind: Fault['kind']): ThumbInstruction =>
  instruction(ThumbOp.other, {
    leaves: true,
    run: () => {
      throw new Fault(kind);
    },
  });

export const undefinedInstruction = (): ThumbInstruction => faulting('undefined');

/** A7.4.2, DecodeImmShift. */
export function shiftedBy(type: number, amount: number): Partial<ThumbInstruction> {
  if (type === 0 && amount === 0) return {};
  return { isShifted: true, k: type === 3 && amount === 0 ? Shift.rrx + 1 : (type << 8) + (amount || 32) };
}

export const shiftByRegister = (type: number, d: number, m: number, by: number, setsFlags: boolean) =>
  instruction(ThumbOp.orr, { d, m, k: (type << 8) | Shift.byRegister | by, isShifted: true, setsFlags });

export const extract = (
  isSigned: boolean,
  d: number,
  n: number,
  lsb: number,
  width: number,
): ThumbInstruction =>
  instruction(isSigned ? ThumbOp.sbfx : ThumbOp.ubfx, { d, n, mode: (32 - lsb - width) & 31, k: 32 - width });

export function transfer(isLoad: boolean, mode: number, fields: Partial<ThumbInstruction>): ThumbInstruction {
  const isPlain = mode === (AccessMode.word as number);
  const load = fields.d === R.pc ? ThumbOp.loadPc : isPlain ? ThumbOp.ldr : ThumbOp.load;
  return instruction(isLoad ? load : isPlain ? ThumbOp.str : ThumbOp.store, { ...fields, mode, cycles: 2 });
}

/** Its `d` is the number of registers. */
export function multiple(isLoad: boolean, n: number, list: number, mode: number): ThumbInstruction {
  const count = list.toString(2).replaceAll('0', '').length;
  if (count === 0) return undefinedInstruction();
  return instruction(isLoad ? ThumbOp.ldm : ThumbOp.stm, {
    d: count,
    n,
    k: list,
    mode,
    cycles: Math.min(15, 1 + count),
  });
}

/** Bits `high` to `low`, as the manual writes them. */
export const bits = (value: number, high: number, low = high): number =>
  (value >>> low) & (-1 >>> (31 - high + low));

export const signExtend = (value: number, width: number): number => (value << (32 - width)) >> (32 - width);

/** What an instruction at this address reads from PC as the base of a literal. */
export const literalBase = (address: number): number => (address + 4) & ~3;
