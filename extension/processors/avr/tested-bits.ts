// Which bits of a port a program looks at. An instruction reads all eight, so the ones after it are run ahead on a
// copy of the registers, following the value. That also finds a mask which is loaded or shifted into place later.
import { avrInstruction, CPU } from 'avr8js';
import type { AvrCore } from './core';
import { Kind } from './opcodes';
import { IO_START, SREG } from './registers';

export const ALL_BITS = 0xff;
/** Enough for a loop that shifts by seven, or a call of a delay. */
const MOST_INSTRUCTIONS = 64;
/** The top of the stack is copied here, with room for what is pushed on the way. */
const SPARE_STACK = 0xe0;
const STACK_BYTES = 24;

const destination = (opcode: number) => (opcode >> 4) & 31;
const source = (opcode: number) => (opcode & 15) | ((opcode >> 5) & 16);
const constant = (opcode: number) => (opcode & 15) | ((opcode >> 4) & 0xf0);
const rotateLeft = (byte: number, by: number) => ((byte << (by & 7)) | (byte >> (8 - (by & 7)))) & 0xff;
const isAnd = (opcode: number) => opcode >> 10 === 0b001000;
const isAndi = (opcode: number) => opcode >> 12 === 0b0111;
const isLds = (opcode: number) => (opcode & 0xfe0f) === 0x9000;
/** A DEC or an SBIW, and a BRNE back to it. */
const isDelayLoop = (opcode: number, next: number) =>
  next === 0xf7f1 && ((opcode & 0xfe0f) === 0x940a || opcode >> 8 === 0x97);
/** BRCS and BRCC, ADC, SBC and ROR. */
const usesCarry = (opcode: number) =>
  (opcode & 0xf807) === 0xf000 || opcode >> 10 === 7 || opcode >> 10 === 2 || (opcode & 0xfe0f) === 0x9407;
/** BRMI and BRPL, BRLT and BRGE. */
const usesSign = (opcode: number) => (opcode & 0xf807) === 0xf002 || (opcode & 0xf807) === 0xf004;

export class TestedBits {
  private readonly ahead: CPU;
  /** By register: its bits that came from the port, and how far left they must turn to be in the port's order. */
  private readonly bits = new Uint8Array(IO_START);
  private readonly turns = new Uint8Array(IO_START);
  /** One bit for each register that has any. */
  private holders = 0;
  private tested = 0;

  constructor(private readonly core: AvrCore) {
    this.ahead = new CPU(core.cpu.progMem, 0);
    this.ahead.readData = (address) => core.data[address];
    this.ahead.writeData = () => undefined;
  }

  /** To be called while an instruction reads a PIN register. */
  find(): number {
    const { cpu, data } = this.core;
    const opcode = cpu.progMem[cpu.pc];
    const isSkipOnBit = (opcode & 0xfd00) === 0x9900;
    if (isSkipOnBit) return 1 << (opcode & 7);
    const register = destination(opcode);
    // Polling loops are nearly all of these two shapes.
    const next = cpu.progMem[cpu.pc + (isLds(opcode) ? 2 : 1)];
    if (isAndi(next) && (destination(next) | 16) === register) return constant(next);
    if (isAnd(next) && destination(next) === register && source(next) !== register) return data[source(next)];
    return this.runAhead(register);
  }

  private runAhead(register: number): number {
    const { ahead, core } = this;
    for (let i = 0; i < IO_START; i++) ahead.data[i] = core.data[i];
    ahead.data[SREG] = core.data[SREG];
    ahead.SP = SPARE_STACK;
    const sp = core.cpu.SP;
    for (let i = 1; i <= STACK_BYTES; i++) ahead.data[SPARE_STACK + i] = core.data[sp + i];
    ahead.pc = core.cpu.pc;
    avrInstruction(ahead);
    this.bits.fill(0);
    this.holders = this.tested = 0;
    this.hold(register, ALL_BITS, 0);
    for (let count = 0; count < MOST_INSTRUCTIONS && this.holders; count++) {
      const kind = core.kinds[ahead.pc];
      const goesOn =
        kind === Kind.call || kind === Kind.ret
          ? !this.tested
          : kind === Kind.plain || kind === Kind.cbi || kind === Kind.sei;
      if (!goesOn) break;
      const [opcode, next] = [ahead.progMem[ahead.pc], ahead.progMem[ahead.pc + 1]];
      this.follow(opcode, next);
      // OneWire waits out the rest of its time slot before it looks at the bit.
      if (isDelayLoop(opcode, next)) ahead.pc += 2;
      else avrInstruction(ahead);
    }
    // What is left in a register after a test is waste. Without a test, it is on its way to one.
    if (!this.tested) for (let i = 0; i < IO_START; i++) this.test(i);
    return this.tested;
  }

  private follow(opcode: number, next: number): void {
    const d = destination(opcode);
    const group = opcode >> 12;
    if (opcode >> 8 === 0x01) {
      // MOVW
      for (let i = 0; i < 2; i++) this.copy(2 * (d & 15) + i, 2 * (opcode & 15) + i);
    } else if (opcode >= 0x0400 && group <= 2) this.followTwoRegisters(opcode, next);
    else if (group === 0x7) this.consume(d | 16, constant(opcode));
    else if (group === 0x6) this.consume(d | 16, ~constant(opcode));
    else if (group >= 3 && group <= 5) this.test(d | 16);
    else if (group === 0xe) this.consume(d | 16, 0);
    else if ((opcode & 0xd000) === 0x8000 || opcode >> 10 === 0b100100 || group === 0xb) {
      const isStore = opcode & (group === 0xb ? 0x800 : 0x200);
      this.consume(d, isStore ? ALL_BITS : 0);
    } else if (opcode >> 9 === 0b1001010) this.followOneRegister(opcode, next);
    else if (opcode >> 9 === 0b1001011) this.test(24 + 2 * (d & 3));
    else if (opcode >> 10 === 0b100111) for (const factor of [d, source(opcode)]) this.test(factor);
    // BST, SBRC and SBRS.
    else if (opcode >= 0xfa00) this.test(d, 1 << (opcode & 7));
  }

  private followTwoRegisters(opcode: number, next: number): void {
    const { data } = this.ahead;
    const [d, r] = [destination(opcode), source(opcode)];
    const [ADD, ADC, AND, EOR, OR, MOV] = [3, 7, 8, 9, 10, 11];
    const operation = opcode >> 10;
    if (operation === MOV) this.copy(d, r);
    else if (d === r && (operation === ADD || operation === ADC)) this.shift(d, 1, next);
    else if (d === r && operation === EOR) this.consume(d, 0);
    else if (d === r && operation === AND) this.test(d, usesSign(next) ? 0x80 : ALL_BITS);
    else if (operation === AND || operation === OR) {
      const inverted = operation === OR ? ALL_BITS : 0;
      this.test(r, (data[d] ^ inverted) | this.bits[d]);
      this.consume(d, (data[r] ^ inverted) | this.bits[r]);
    } else if (operation === EOR) {
      if (!this.bits[d]) this.copy(d, r);
    } else for (const operand of [d, r]) this.test(operand);
  }

  private followOneRegister(opcode: number, next: number): void {
    const d = destination(opcode);
    const [NEG, SWAP, INC, ASR, ROR, DEC] = [1, 2, 3, 5, 7, 10];
    const operation = opcode & 15;
    if (operation === SWAP) this.hold(d, rotateLeft(this.bits[d], 4), this.turns[d] + 4);
    else if (operation >= ASR && operation <= ROR) this.shift(d, -1, next);
    else if (operation === NEG || operation === INC || operation === DEC) this.test(d);
  }

  private shift(register: number, left: 1 | -1, next: number): void {
    const lost = left > 0 ? 0x80 : 0x01;
    if (usesCarry(next)) this.test(register, lost);
    this.hold(register, rotateLeft(this.bits[register] & ~lost, left), this.turns[register] - left);
  }

  private hold(register: number, bits: number, turns: number): void {
    this.bits[register] = bits;
    this.turns[register] = turns;
    this.holders = bits ? this.holders | (1 << register) : this.holders & ~(1 << register);
  }

  private copy(to: number, from: number): void {
    this.hold(to, this.bits[from], this.turns[from]);
  }

  private test(register: number, mask = ALL_BITS): void {
    this.tested |= rotateLeft(this.bits[register] & mask, this.turns[register]);
  }

  private consume(register: number, mask: number): void {
    this.test(register, mask);
    this.hold(register, 0, 0);
  }
}
