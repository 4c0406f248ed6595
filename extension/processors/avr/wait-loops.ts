// Finds the loops that only let time pass. It reads the code once, because translated code cannot watch a turn.
import { skipTurns } from '../../machine/idle-loops';
import type { AvrCore } from './core';
import { lengthAt } from './decoder';
import { runInstruction } from './instruction';
import { dOf, kOf, AvrOp, opOf, pack } from './interpreter';
import { SregFlag, IO_START, SREG } from './registers';

/** A loop reaches from `head` to the jump back at `tail`. Both count words. */
export interface WaitLoop {
  head: number;
  tail: number;
  /** For a loop that counts down to zero: the registers, low byte first, and the cycles of a turn. */
  counter?: { registers: number[]; turnCycles: number };
}

const LONGEST_LOOP_WORDS = 16;
const BRANCH_CYCLES = 2;
const JUMPS = new Set([AvrOp.brbs, AvrOp.brbc, AvrOp.rjmp]);
/** Instructions that change nothing but registers and flags, and soon stop changing those. */
const IDLE_OPS = new Set([
  ...JUMPS,
  ...[AvrOp.nop, AvrOp.ldi, AvrOp.lds, AvrOp.and, AvrOp.andi, AvrOp.or, AvrOp.ori],
  ...[AvrOp.cp, AvrOp.cpi, AvrOp.cpc, AvrOp.cpse, AvrOp.sbrs, AvrOp.sbrc],
]);

function isIdle(instruction: number): boolean {
  const op = opOf(instruction);
  if (op === AvrOp.mov) return dOf(instruction) < IO_START;
  return op === AvrOp.sbiw ? kOf(instruction) === 0 : IDLE_OPS.has(op);
}

/** DEC, SBIW 1, or SUBI 1 and any number of SBCI 0; then any NOPs, and BRNE. */
function findCounter(program: Int32Array, head: number, tail: number): WaitLoop['counter'] {
  if (program[tail] !== pack(AvrOp.brbc, SregFlag.Z, head)) return undefined;
  const first = program[head];
  const registers = [dOf(first)];
  const is = (op: AvrOp, k: number) => first === pack(op, dOf(first), k);
  let pc = head + 1;
  if (is(AvrOp.sbiw, 1)) registers.push(dOf(first) + 1);
  else if (is(AvrOp.subi, 1))
    while (opOf(program[pc]) === AvrOp.sbci && kOf(program[pc]) === 0) registers.push(dOf(program[pc++]));
  else if (!is(AvrOp.dec, 0)) return undefined;
  while (opOf(program[pc]) === AvrOp.nop) pc++;
  if (pc !== tail || registers.length > 4 || new Set(registers).size < registers.length) return undefined;
  return { registers, turnCycles: tail - head + (is(AvrOp.sbiw, 1) ? 1 : 0) + BRANCH_CYCLES };
}

function hasIdleBody(core: AvrCore, program: Int32Array, head: number, tail: number): boolean {
  for (let pc = head; pc < tail; pc += lengthAt(core, pc)) if (!isIdle(program[pc])) return false;
  return true;
}

export class WaitLoops {
  /** By tail. */
  private readonly loops = new Map<number, WaitLoop>();
  /** By word: whether the instruction can be part of an idle loop. */
  private readonly idle: Uint8Array;
  private readonly registersBefore = new Uint8Array(IO_START);

  /** Takes the last jump of each loop out of `program`, so that the interpreter stops there. */
  constructor(
    private readonly core: AvrCore,
    program: Int32Array,
  ) {
    this.idle = new Uint8Array(program.length);
    for (let tail = 0; tail < program.length; tail++) {
      if (opOf(program[tail]) === AvrOp.other || !isIdle(program[tail])) continue;
      this.idle[tail] = 1;
      const head = kOf(program[tail]);
      if (!JUMPS.has(opOf(program[tail])) || head > tail || tail - head > LONGEST_LOOP_WORDS) continue;
      const counter = findCounter(program, head, tail);
      if (counter || hasIdleBody(core, program, head, tail)) this.loops.set(tail, { head, tail, counter });
    }
    for (const tail of this.loops.keys()) program[tail] = pack(AvrOp.other);
  }

  /** To be called after the instruction at `tail` has jumped back. Goes no further than `core.limit`. */
  skipTurns(tail: number, marks: Uint8Array, mask: number): void {
    const { cpu, limit } = this.core;
    const loop = this.loops.get(tail);
    if (cpu.pc !== loop?.head || cpu.cycles >= limit) return;
    for (let pc = loop.head; pc <= tail; pc++) if (marks[pc] & mask) return;
    if (loop.counter) this.countDown(loop.counter.registers, loop.counter.turnCycles);
    else if (limit !== Infinity) this.idleOn(loop);
  }

  /** Stops short of zero and of the limit: the next instruction then runs, and it sets every flag that a turn does. */
  private countDown(registers: number[], turnCycles: number): void {
    const { cpu, data, limit } = this.core;
    let count = 0;
    for (let i = registers.length - 1; i >= 0; i--) count = count * 256 + data[registers[i]];
    const turns = Math.min(count, Math.ceil((limit - cpu.cycles) / turnCycles)) - 1;
    if (turns <= 0) return;
    for (let i = 0; i < registers.length; i++) data[registers[i]] = (count - turns) >>> (8 * i);
    cpu.cycles += turns * turnCycles;
  }

  /** Runs one turn. If that changed nothing, neither will any other until something happens. */
  private idleOn({ head, tail }: WaitLoop): void {
    const { cpu, data, limit } = this.core;
    const { registersBefore, idle } = this;
    const [start, sreg] = [cpu.cycles, data[SREG]];
    for (let i = 0; i < IO_START; i++) registersBefore[i] = data[i];
    do runInstruction(cpu);
    while (cpu.pc > head && cpu.pc <= tail && idle[cpu.pc] && cpu.cycles < limit);
    if (cpu.pc !== head || cpu.cycles >= limit || data[SREG] !== sreg) return;
    for (let i = 0; i < IO_START; i++) if (registersBefore[i] !== data[i]) return;
    skipTurns(this.core, cpu.cycles - start, limit);
  }
}
