// Runs the common instructions from their decoded form, with exactly the results of `runInstruction`.
// It calls no hook: whatever could reach a peripheral, or leave RAM or flash, is left to avr8js.
import type { AvrCore } from './core';
import { DEC_FLAGS, INC_FLAGS, LOGIC_FLAGS, SHIFT_FLAGS, sumFlags, wordFlags } from './flags';
import { SregFlag, Pointer, SPL, SREG, SREG_I } from './registers';

/** An enum, because the engine makes a jump table only of cases that are literal numbers. */
export const enum AvrOp {
  /** Not decoded. */
  other,
  nop,
  ldi,
  mov,
  movw,
  swap,
  bld,
  bst,
  bclr,
  bset,
  add,
  adc,
  sub,
  subi,
  sbc,
  sbci,
  cp,
  cpi,
  cpc,
  adiw,
  sbiw,
  inc,
  dec,
  mul,
  and,
  andi,
  or,
  ori,
  eor,
  com,
  lsr,
  asr,
  ror,
  lds,
  sts,
  ldd,
  std,
  ldIncrement,
  stIncrement,
  ldDecrement,
  stDecrement,
  lpm,
  push,
  pop,
  inSreg,
  outSreg,
  brbs,
  brbc,
  cpse,
  sbrs,
  sbrc,
  rjmp,
  jmp,
  rcall,
  call,
  icall,
  ret,
}

/** `d` is a data address below 0x100, or a mask of SREG. `k` is the other operand, of up to 17 bits. */
export const pack = (op: AvrOp, d = 0, k = 0): number => op | (d << 6) | (k << 14);
// eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- A typed array holds plain numbers.
export const opOf = (instruction: number): AvrOp => instruction & 0x3f;
export const dOf = (instruction: number): number => (instruction >> 6) & 0xff;
export const kOf = (instruction: number): number => instruction >> 14;
/** A `k` in two parts: a pointer and its displacement or step, or a skip's operand and the words that it skips. */
export const twoParts = (low: number, high: number): number => low | (high << 8);

/** The interpreter returns this often, so that the engine learns where the time goes. */
const MOST_CYCLES = 1000;

/** The bits of SREG, ITHS_VNZC, that each family of instructions leaves alone. */
const enum Kept {
  sum = 0b1100_0000,
  shift = 0b1110_0000,
  logic = 0b1110_0001,
  product = 0b1111_1100,
}

/**
 * Runs one instruction or more, at most up to `core.limit` or a mark.
 * Returns false when it has come to an instruction that it cannot run, be it the first.
 */
export function interpret(core: AvrCore, program: Int32Array, marks: Uint8Array, mask: number): boolean {
  const { cpu, data, calls, state } = core;
  const { dataView: view, progBytes } = cpu;
  const { ramStart, ramEnd } = core.processor;
  const addressBytes = cpu.pc22Bits ? 3 : 2;
  const budget = Math.max(0, Math.min(Math.ceil(core.limit - cpu.cycles), MOST_CYCLES)) | 0;
  let pc = cpu.pc | 0;
  let sreg = data[SREG];
  let cycles = 0;
  let finished = false;

  // A case does what goes beyond one word and one cycle, which are counted after the switch.
  run: while (!finished) {
    const instruction = program[pc];
    const d = (instruction >> 6) & 0xff;
    const k = instruction >> 14;
    switch (opOf(instruction)) {
      case AvrOp.other:
        break run;
      case AvrOp.nop:
        break;
      case AvrOp.ldi:
        data[d] = k;
        break;
      case AvrOp.mov:
        data[d] = data[k];
        break;
      case AvrOp.movw:
        data[d] = data[k];
        data[d + 1] = data[k + 1];
        break;
      case AvrOp.swap:
        data[d] = (data[d] << 4) | (data[d] >> 4);
        break;
      case AvrOp.bld:
        data[d] = sreg & SregFlag.T ? data[d] | k : data[d] & ~k;
        break;
      case AvrOp.bst:
        sreg = data[d] & k ? sreg | SregFlag.T : sreg & ~SregFlag.T;
        break;
      case AvrOp.bclr:
        sreg &= ~d;
        break;
      case AvrOp.bset:
        sreg |= d;
        break;

      case AvrOp.add: {
        const result = data[d] + data[k];
        sreg = (sreg & Kept.sum) | sumFlags(data[d], data[k], result);
        data[d] = result;
        break;
      }
      case AvrOp.adc: {
        const result = data[d] + data[k] + (sreg & SregFlag.C);
        sreg = (sreg & Kept.sum) | sumFlags(data[d], data[k], result);
        data[d] = result;
        break;
      }
      case AvrOp.sub:
        sreg = (sreg & Kept.sum) | sumFlags(data[d], data[k], data[d] - data[k]);
        data[d] -= data[k];
        break;
      case AvrOp.subi:
        sreg = (sreg & Kept.sum) | sumFlags(data[d], k, data[d] - k);
        data[d] -= k;
        break;
      case AvrOp.sbc: {
        const result = data[d] - data[k] - (sreg & SregFlag.C);
        sreg = afterBorrow(sreg, data[d], data[k], result);
        data[d] = result;
        break;
      }
      case AvrOp.sbci: {
        const result = data[d] - k - (sreg & SregFlag.C);
        sreg = afterBorrow(sreg, data[d], k, result);
        data[d] = result;
        break;
      }
      case AvrOp.cp:
        sreg = (sreg & Kept.sum) | sumFlags(data[d], data[k], data[d] - data[k]);
        break;
      case AvrOp.cpi:
        sreg = (sreg & Kept.sum) | sumFlags(data[d], k, data[d] - k);
        break;
      case AvrOp.cpc:
        sreg = afterBorrow(sreg, data[d], data[k], data[d] - data[k] - (sreg & SregFlag.C));
        break;
      case AvrOp.adiw: {
        const pair = view.getUint16(d, true);
        view.setUint16(d, pair + k, true);
        sreg = (sreg & Kept.shift) | wordFlags(pair, pair + k);
        cycles++;
        break;
      }
      case AvrOp.sbiw: {
        const pair = view.getUint16(d, true);
        view.setUint16(d, pair - k, true);
        sreg = (sreg & Kept.shift) | wordFlags(pair, pair - k);
        cycles++;
        break;
      }
      case AvrOp.inc:
        data[d]++;
        sreg = (sreg & Kept.logic) | INC_FLAGS[data[d]];
        break;
      case AvrOp.dec:
        data[d]--;
        sreg = (sreg & Kept.logic) | DEC_FLAGS[data[d]];
        break;
      case AvrOp.mul: {
        const product = data[d] * data[k];
        view.setUint16(0, product, true);
        sreg = (sreg & Kept.product) | (product ? 0 : SregFlag.Z) | (product >> 15);
        cycles++;
        break;
      }

      case AvrOp.and:
        sreg = (sreg & Kept.logic) | LOGIC_FLAGS[(data[d] &= data[k])];
        break;
      case AvrOp.andi:
        sreg = (sreg & Kept.logic) | LOGIC_FLAGS[(data[d] &= k)];
        break;
      case AvrOp.or:
        sreg = (sreg & Kept.logic) | LOGIC_FLAGS[(data[d] |= data[k])];
        break;
      case AvrOp.ori:
        sreg = (sreg & Kept.logic) | LOGIC_FLAGS[(data[d] |= k)];
        break;
      case AvrOp.eor:
        sreg = (sreg & Kept.logic) | LOGIC_FLAGS[(data[d] ^= data[k])];
        break;
      case AvrOp.com:
        sreg = (sreg & Kept.logic) | LOGIC_FLAGS[(data[d] ^= 0xff)] | SregFlag.C;
        break;
      case AvrOp.lsr: {
        const shifted = (data[d] >> 1) | ((data[d] & 1) << 8);
        data[d] = shifted;
        sreg = (sreg & Kept.shift) | SHIFT_FLAGS[shifted];
        break;
      }
      case AvrOp.asr: {
        const shifted = (data[d] >> 1) | ((data[d] & 1) << 8) | (data[d] & 0x80);
        data[d] = shifted;
        sreg = (sreg & Kept.shift) | SHIFT_FLAGS[shifted];
        break;
      }
      case AvrOp.ror: {
        const shifted = (data[d] >> 1) | ((data[d] & 1) << 8) | ((sreg & SregFlag.C) << 7);
        data[d] = shifted;
        sreg = (sreg & Kept.shift) | SHIFT_FLAGS[shifted];
        break;
      }

      case AvrOp.lds:
        data[d] = data[k];
        pc++;
        cycles++;
        break;
      case AvrOp.sts:
        data[k] = data[d];
        pc++;
        cycles++;
        break;
      case AvrOp.ldd: {
        const address = view.getUint16(k & 0xff, true) + (k >> 8);
        if (address < ramStart || address > ramEnd) break run;
        data[d] = data[address];
        cycles++;
        break;
      }
      case AvrOp.std: {
        const address = view.getUint16(k & 0xff, true) + (k >> 8);
        if (address < ramStart || address > ramEnd) break run;
        data[address] = data[d];
        cycles++;
        break;
      }
      case AvrOp.ldIncrement: {
        const address = view.getUint16(k, true);
        if (address < ramStart || address > ramEnd) break run;
        data[d] = data[address];
        view.setUint16(k, address + 1, true);
        cycles++;
        break;
      }
      case AvrOp.stIncrement: {
        const address = view.getUint16(k, true);
        if (address < ramStart || address > ramEnd) break run;
        data[address] = data[d];
        view.setUint16(k, address + 1, true);
        cycles++;
        break;
      }
      case AvrOp.ldDecrement: {
        const address = view.getUint16(k, true) - 1;
        if (address < ramStart || address > ramEnd) break run;
        view.setUint16(k, address, true);
        data[d] = data[address];
        cycles++;
        break;
      }
      case AvrOp.stDecrement: {
        const address = view.getUint16(k, true) - 1;
        if (address < ramStart || address > ramEnd) break run;
        data[address] = data[d];
        view.setUint16(k, address, true);
        cycles++;
        break;
      }
      case AvrOp.lpm: {
        const address = view.getUint16(Pointer.Z, true);
        if (address >= progBytes.length) break run;
        data[d] = progBytes[address];
        if (k) view.setUint16(Pointer.Z, address + 1, true);
        cycles += 2;
        break;
      }
      case AvrOp.push: {
        const sp = view.getUint16(SPL, true);
        if (sp < ramStart || sp > ramEnd) break run;
        data[sp] = data[d];
        view.setUint16(SPL, sp - 1, true);
        cycles++;
        break;
      }
      case AvrOp.pop: {
        const sp = view.getUint16(SPL, true) + 1;
        if (sp < ramStart || sp > ramEnd) break run;
        data[d] = data[sp];
        view.setUint16(SPL, sp, true);
        cycles++;
        break;
      }
      case AvrOp.inSreg:
        data[d] = sreg;
        break;
      case AvrOp.outSreg:
        if (data[d] & ~sreg & SREG_I) {
          // An interrupt that is waiting would move the limit.
          if (state.vector) break run;
          core.interruptsEnabled(cpu.cycles + cycles + 1);
        }
        sreg = data[d];
        break;

      case AvrOp.brbs:
        if (sreg & d) {
          pc = k - 1;
          cycles++;
        }
        break;
      case AvrOp.brbc:
        if (!(sreg & d)) {
          pc = k - 1;
          cycles++;
        }
        break;
      case AvrOp.cpse:
        if (data[d] === data[k & 0xff]) {
          pc += k >> 8;
          cycles += k >> 8;
        }
        break;
      case AvrOp.sbrs:
        if (data[d] & k) {
          pc += k >> 8;
          cycles += k >> 8;
        }
        break;
      case AvrOp.sbrc:
        if (!(data[d] & k)) {
          pc += k >> 8;
          cycles += k >> 8;
        }
        break;
      case AvrOp.rjmp:
        pc = k - 1;
        cycles++;
        break;
      case AvrOp.jmp:
        pc = k - 1;
        cycles += 2;
        break;
      case AvrOp.rcall:
      case AvrOp.call:
      case AvrOp.icall: {
        const sp = view.getUint16(SPL, true) - addressBytes;
        if (sp < ramStart || sp + addressBytes > ramEnd || sp < core.stackGuard.floor) break run;
        // `d` is the length of the instruction.
        for (let byte = 0; byte < addressBytes; byte++)
          data[sp + addressBytes - byte] = (pc + d) >> (8 * byte);
        view.setUint16(SPL, sp, true);
        calls.push(pc * 2, sp, 0);
        pc =
          (opOf(instruction) === AvrOp.icall ? view.getUint16(Pointer.Z, true) & (program.length - 1) : k) -
          1;
        cycles += addressBytes + d - 1;
        break;
      }
      case AvrOp.ret: {
        const sp = view.getUint16(SPL, true) + addressBytes;
        if (sp - addressBytes < ramStart || sp > ramEnd) break run;
        const high = addressBytes === 3 ? data[sp - 2] << 16 : 0;
        pc = ((high | view.getUint16(sp - 1)) & (program.length - 1)) - 1;
        view.setUint16(SPL, sp, true);
        calls.unwind(sp);
        cycles += addressBytes + 1;
        break;
      }
    }
    pc = (pc + 1) | 0;
    cycles = (cycles + 1) | 0;
    finished = cycles >= budget || (marks[pc] & mask) !== 0;
  }

  data[SREG] = sreg;
  cpu.pc = pc;
  cpu.cycles += cycles;
  return finished;
}

/** SBC, SBCI and CPC can only clear Z. */
const afterBorrow = (sreg: number, a: number, b: number, result: number): number =>
  (sreg & Kept.sum) | (sumFlags(a, b, result) & (sreg | ~SregFlag.Z));
