// The interpreter's instructions as WebAssembly. The flags follow the AVR Instruction Set Manual.
import type { WasmCode } from '../../../machine/wasm';
import * as w from '../../../machine/wasm';
import type { AvrCore } from '../core';
import { dOf, kOf, AvrOp, opOf } from '../interpreter';
import { isIn, portOf, registerOf } from '../instruction';
import { SregFlag, Pointer, SPL, SREG_I } from '../registers';
import { a, b, left, noteCall, noteReturn, Place, result, sreg } from './frame';

export interface Translation {
  /** Words and cycles are 1 unless given. */
  words?: number;
  cycles?: number;
  /** When this holds, the instruction is left to the interpreter. It is worked out first, and may set `a`. */
  refused?: WasmCode;
  code?: WasmCode;
  /** The flags that it reads, and the value of each that it sets, from `a`, `b` and `result`. */
  reads?: number;
  flags?: Flags;
  /** Where control goes, if not on. A jump with a condition takes `extraCycles` more when it is made. */
  jump?: { to: WasmCode; condition?: WasmCode; extraCycles?: number };
}

export type Flags = Partial<Record<SregFlag, WasmCode>>;
export const ALL_FLAGS = 0xff;

const bit = (value: WasmCode, place: number) => w.and(w.shiftRight(value, place), 1);
const carry = w.and(sreg.get, SregFlag.C);
const sp = w.load16(SPL);
const isBelowFloor = w.or(
  w.aboveUnsigned(w.load16(Place.floor), a.get),
  w.aboveUnsigned(w.load16(w.load16(Place.raisedFloorAt)), a.get),
);

function signFlags(bits: number, overflow: WasmCode): Flags {
  const negative = bit(result.get, bits - 1);
  return {
    [SregFlag.Z]: w.isZero(w.and(result.get, 2 ** bits - 1)),
    [SregFlag.N]: negative,
    [SregFlag.V]: overflow,
    [SregFlag.S]: w.xor(negative, overflow),
  };
}

const carries = w.xor(w.xor(a.get, b.get), result.get);
/** V is set when the carries into and out of the top bit differ. */
const carryFlags = (bits: number): Flags => ({
  ...signFlags(bits, bit(w.xor(carries, w.shiftRight(carries, 1)), bits - 1)),
  [SregFlag.C]: bit(result.get, bits),
});
const SUM: Flags = { ...carryFlags(8), [SregFlag.H]: bit(carries, 4) };
/** SBC, SBCI and CPC can only clear Z. */
const BORROW: Flags = { ...SUM, [SregFlag.Z]: w.and(w.isZero(w.and(result.get, 0xff)), bit(sreg.get, 1)) };
const WORD = carryFlags(16);
const LOGIC = signFlags(8, 0);
const SHIFT: Flags = {
  ...signFlags(8, w.xor(bit(result.get, 7), bit(a.get, 0))),
  [SregFlag.C]: bit(a.get, 0),
};

const operands = (d: number, other: WasmCode) => [a.set(w.load8(d)), b.set(other)];
const [sum, difference] = [w.add(a.get, b.get), w.subtract(a.get, b.get)];
const borrowed = w.subtract(difference, carry);

const compare = (d: number, other: WasmCode, value: WasmCode, flags: Flags, reads = 0): Translation => ({
  code: [operands(d, other), result.set(value)],
  flags,
  reads,
});

function compute(...setting: Parameters<typeof compare>): Translation {
  const compared = compare(...setting);
  return { ...compared, code: [compared.code ?? [], w.store8(setting[0], result.get)] };
}

const counted = (d: number, by: number, overflowsTo: number) =>
  compute(d, by, w.and(sum, 0xff), signFlags(8, w.equal(result.get, overflowsTo)));
const shifted = (d: number, top: WasmCode, reads = 0) =>
  compute(d, top, w.or(w.shiftRight(a.get, 1), b.get), SHIFT, reads);
const onPair = (d: number, k: number, value: WasmCode): Translation => ({
  cycles: 2,
  code: [a.set(w.load16(d)), b.set(k), result.set(value), w.store16(d, result.get)],
  flags: WORD,
});
const skip = (at: number, words: number, condition: WasmCode): Translation => ({
  jump: { to: at + 1 + words, condition, extraCycles: words },
});

/** A sketch that waits reads its timer all the time, and to leave for each read would take half of its time. */
function countRead({ steadyCounts }: AvrCore, opcode: number): Translation | undefined {
  const address = portOf(opcode);
  if (!isIn(opcode) || !steadyCounts.has(address)) return undefined;
  const place = Place.counts + 8 * address;
  return {
    refused: [a.set(w.load32(place + 4)), w.equal(a.get, -1)],
    code: [
      result.set(w.shiftRight(w.subtract(w.load32(place), left.get), a.get)),
      w.store8(address, result.get),
      w.store8(registerOf(opcode), result.get),
    ],
  };
}

/** Undefined for an instruction that only the other engines run. `at` is its address in words. */
export function translate(core: AvrCore, instruction: number, at: number): Translation | undefined {
  const { ramStart, ramEnd } = core.processor;
  const [op, d, k] = [opOf(instruction), dOf(instruction), kOf(instruction)];
  const addressBytes = core.cpu.pc22Bits ? 3 : 2;
  const lastWord = core.kinds.length - 1;
  const [Rd, Rk] = [w.load8(d), w.load8(k)];
  const outside = (address: WasmCode, first: number, last: number) => [
    a.set(address),
    w.aboveUnsigned(w.subtract(a.get, first), last - first),
  ];
  const inRam = (address: WasmCode, ...code: WasmCode[]) => ({
    cycles: 2,
    refused: outside(address, ramStart, ramEnd),
    code,
  });
  const [load, store] = [w.store8(d, w.load8(a.get)), w.store8(a.get, Rd)];
  const moveTo = (pointer: number, by: number) => w.store16(pointer, w.add(a.get, by));

  switch (op) {
    case AvrOp.other:
      return at < lastWord ? countRead(core, core.cpu.progMem[at]) : undefined;
    case AvrOp.nop:
      return {};
    case AvrOp.ldi:
      return { code: w.store8(d, k) };
    case AvrOp.mov:
      return { code: w.store8(d, Rk) };
    case AvrOp.movw:
      return { code: [w.store8(d, Rk), w.store8(d + 1, w.load8(k + 1))] };
    case AvrOp.swap:
      return { code: w.store8(d, w.or(w.shiftLeft(Rd, 4), w.shiftRight(Rd, 4))) };
    case AvrOp.bld:
      return {
        reads: SregFlag.T,
        code: w.store8(d, w.select(w.or(Rd, k), w.and(Rd, ~k), w.and(sreg.get, SregFlag.T))),
      };
    case AvrOp.bst:
      return { flags: { [SregFlag.T]: w.isZero(w.isZero(w.and(Rd, k))) } };
    case AvrOp.bclr:
      return { code: sreg.set(w.and(sreg.get, ~d)) };
    case AvrOp.bset:
      return { code: sreg.set(w.or(sreg.get, d)) };

    case AvrOp.add:
      return compute(d, Rk, sum, SUM);
    case AvrOp.adc:
      return compute(d, Rk, w.add(sum, carry), SUM, SregFlag.C);
    case AvrOp.sub:
    case AvrOp.subi:
      return compute(d, op === AvrOp.sub ? Rk : k, difference, SUM);
    case AvrOp.sbc:
    case AvrOp.sbci:
      return compute(d, op === AvrOp.sbc ? Rk : k, borrowed, BORROW, SregFlag.C | SregFlag.Z);
    case AvrOp.cp:
    case AvrOp.cpi:
      return compare(d, op === AvrOp.cp ? Rk : k, difference, SUM);
    case AvrOp.cpc:
      return compare(d, Rk, borrowed, BORROW, SregFlag.C | SregFlag.Z);
    case AvrOp.adiw:
      return onPair(d, k, sum);
    case AvrOp.sbiw:
      return onPair(d, k, difference);
    case AvrOp.inc:
      return counted(d, 1, 0x80);
    case AvrOp.dec:
      return counted(d, -1, 0x7f);
    case AvrOp.mul:
      return {
        cycles: 2,
        code: [result.set(w.multiply(Rd, Rk)), w.store16(0, result.get)],
        flags: { [SregFlag.Z]: w.isZero(result.get), [SregFlag.C]: bit(result.get, 15) },
      };

    case AvrOp.and:
    case AvrOp.andi:
      return compute(d, op === AvrOp.and ? Rk : k, w.and(a.get, b.get), LOGIC);
    case AvrOp.or:
    case AvrOp.ori:
      return compute(d, op === AvrOp.or ? Rk : k, w.or(a.get, b.get), LOGIC);
    case AvrOp.eor:
      return compute(d, Rk, w.xor(a.get, b.get), LOGIC);
    case AvrOp.com:
      return compute(d, 0xff, w.xor(a.get, b.get), { ...LOGIC, [SregFlag.C]: 1 });
    case AvrOp.lsr:
      return shifted(d, 0);
    case AvrOp.asr:
      return shifted(d, w.and(a.get, 0x80));
    case AvrOp.ror:
      return shifted(d, w.shiftLeft(carry, 7), SregFlag.C);

    case AvrOp.lds:
      return { words: 2, cycles: 2, code: w.store8(d, Rk) };
    case AvrOp.sts:
      return { words: 2, cycles: 2, code: w.store8(k, Rd) };
    case AvrOp.ldd:
    case AvrOp.std:
      return inRam(w.add(w.load16(k & 0xff), k >> 8), op === AvrOp.ldd ? load : store);
    case AvrOp.ldIncrement:
    case AvrOp.stIncrement:
      return inRam(w.load16(k), op === AvrOp.ldIncrement ? load : store, moveTo(k, 1));
    case AvrOp.ldDecrement:
      return inRam(w.add(w.load16(k), -1), moveTo(k, 0), load);
    case AvrOp.stDecrement:
      return inRam(w.add(w.load16(k), -1), store, moveTo(k, 0));
    case AvrOp.lpm:
      return {
        cycles: 3,
        refused: outside(w.load16(Pointer.Z), 0, core.cpu.progBytes.length - 1),
        code: [w.store8(d, w.load8(w.add(a.get, Place.flash))), k ? moveTo(Pointer.Z, 1) : []],
      };
    case AvrOp.push:
      return inRam(sp, store, moveTo(SPL, -1));
    case AvrOp.pop:
      return inRam(w.add(sp, 1), load, moveTo(SPL, 0));
    case AvrOp.inSreg:
      return { reads: ALL_FLAGS, code: w.store8(d, sreg.get) };
    case AvrOp.outSreg:
      // An interrupt that is waiting would move the limit. Any other comes at the limit, which is beyond this block.
      return { refused: w.and(w.load8(Place.waiting), w.and(Rd, SREG_I)), code: sreg.set(Rd) };

    case AvrOp.brbs:
      return { jump: { to: k, condition: w.and(sreg.get, d), extraCycles: 1 } };
    case AvrOp.brbc:
      return { jump: { to: k, condition: w.isZero(w.and(sreg.get, d)), extraCycles: 1 } };
    case AvrOp.cpse:
      return skip(at, k >> 8, w.equal(Rd, w.load8(k & 0xff)));
    case AvrOp.sbrs:
      return skip(at, k >> 8, w.and(Rd, k & 0xff));
    case AvrOp.sbrc:
      return skip(at, k >> 8, w.isZero(w.and(Rd, k & 0xff)));
    case AvrOp.rjmp:
      return { cycles: 2, jump: { to: k } };
    case AvrOp.jmp:
      return { words: 2, cycles: 3, jump: { to: k } };
    case AvrOp.rcall:
    case AvrOp.call:
    case AvrOp.icall:
      // `d` is the length of the instruction.
      return {
        words: d,
        cycles: addressBytes + d,
        refused: w.or(outside(w.subtract(sp, addressBytes), ramStart, ramEnd - addressBytes), isBelowFloor),
        code: [
          Array.from({ length: addressBytes }, (_, byte) =>
            w.store8(w.add(a.get, addressBytes - byte), (at + d) >> (8 * byte)),
          ),
          moveTo(SPL, 0),
          noteCall(at * 2, a.get),
        ],
        jump: { to: op === AvrOp.icall ? w.and(w.load16(Pointer.Z), lastWord) : k },
      };
    case AvrOp.ret: {
      const bytes = Array.from({ length: addressBytes }, (_, byte) =>
        w.shiftLeft(w.load8(w.subtract(a.get, byte)), 8 * byte),
      );
      return {
        cycles: addressBytes + 2,
        refused: outside(w.add(sp, addressBytes), ramStart + addressBytes, ramEnd),
        code: [moveTo(SPL, 0), noteReturn(a.get)],
        jump: {
          to: w.and(
            bytes.reduce((all, byte) => w.or(all, byte)),
            lastWord,
          ),
        },
      };
    }
  }
}
