// The two ways to run an AVR's instructions. Neither the limit of a run nor a mark may change the machine's state.
import { avrInstruction } from 'avr8js';
import type { AvrCore } from './core';
import { decodeFlash } from './decoder';
import { runInstruction, runPortAccess } from './instruction';
import { interpret, AvrOp, opOf } from './interpreter';
import { isJmp, Kind } from './opcodes';
import { SREG, SREG_I } from './registers';
import { ENTRY } from './translated/frame';
import { HotCode } from './translated/hot-code';
import { WaitLoops } from './wait-loops';

/** Runs one instruction or more, up to `core.limit` or a mark. Marks that have changed come in a new array. */
export type AvrEngine = (marks: Uint8Array, mask: number) => void;

/** Every instruction goes through avr8js, with its flags corrected. The tests hold the fast engine equal to this one. */
export function plainEngine(core: AvrCore): AvrEngine {
  const { cpu } = core;
  return (marks, mask) => {
    do step(core, marks, mask);
    while (cpu.cycles < core.limit && (marks[cpu.pc] & mask) === 0);
  };
}

/** `hotCycles` are interpreted in a page before it is translated, which takes about as long as they do. */
export function fastEngine(core: AvrCore, hotCycles = 200_000): AvrEngine {
  const { cpu } = core;
  const program = decodeFlash(core);
  const loops = new WaitLoops(core, program);
  const hot = new HotCode(core, program, hotCycles);
  return (marks, mask) => {
    hot.useMarks(marks);
    do {
      if (hot.run(mask) && (marks[cpu.pc] & mask) !== 0) return;
      if (opOf(program[cpu.pc]) !== AvrOp.other) {
        const { pc: from, cycles } = cpu;
        const finished = interpret(core, program, hot.stops, mask | ENTRY);
        hot.interpreted(from, cpu.cycles - cycles);
        if (finished) continue;
      }
      const { pc } = cpu;
      if (core.kinds[pc] !== Kind.plain || !runPortAccess(cpu)) step(core, marks, mask);
      if (cpu.pc <= pc) loops.skipTurns(pc, marks, mask);
    } while (cpu.cycles < core.limit && (marks[cpu.pc] & mask) === 0);
  };
}

function step(core: AvrCore, marks: Uint8Array, mask: number): void {
  const { cpu } = core;
  const kind = core.kinds[cpu.pc];
  if (kind === Kind.plain) runInstruction(cpu);
  else runSpecial(core, kind, (marks[cpu.pc] & mask) !== 0);
}

function runSpecial(core: AvrCore, kind: number, marked: boolean): void {
  const { cpu, calls } = core;
  const { pc } = cpu;
  if (kind === Kind.ret || kind === Kind.reti) {
    runReturn(core, kind === Kind.reti);
  } else if (kind === Kind.blank || kind === Kind.selfJump) {
    if (core.halted) core.limit = 0;
    else runSelfJump(core, marked);
  } else {
    const wasEnabled = cpu.interruptsEnabled;
    avrInstruction(cpu);
    // avr8js leaves the counter negative where it should wrap round the flash.
    cpu.pc &= core.kinds.length - 1;
    if (kind === Kind.call) {
      calls.push(pc * 2, cpu.SP, 0);
      core.stackGuard.afterCall();
    } else if (kind === Kind.unwind) {
      core.stackGuard.afterMove(pc);
      calls.unwind(cpu.SP);
    } else if (kind === Kind.sleep) core.sleep();
    else if (kind === Kind.sei && !wasEnabled) core.interruptsEnabled(cpu.cycles);
    // CBI takes two cycles and avr8js counts one, which would shorten the pulses on a bus.
    else if (kind === Kind.cbi) cpu.cycles++;
  }
}

/** avr8js's return gives no address when SP is outside RAM, and a wrong one at a multiple of 128K. */
function runReturn(core: AvrCore, fromInterrupt: boolean): void {
  const { cpu, data } = core;
  const size = cpu.pc22Bits ? 3 : 2;
  const sp = cpu.SP + size;
  const high = size === 3 ? data[sp - 2] << 16 : 0;
  cpu.pc = (high | (data[sp - 1] << 8) | data[sp]) & (core.kinds.length - 1);
  cpu.SP = sp;
  cpu.cycles += 2 + size;
  core.calls.unwind(sp);
  if (!fromInterrupt) return;
  data[SREG] |= SREG_I;
  core.interruptsEnabled(cpu.cycles);
}

/** Takes at once all the turns of the loop that nothing can come between. */
function runSelfJump(core: AvrCore, marked: boolean): void {
  const { cpu, limit } = core;
  const cycles = isJmp(cpu.progMem[cpu.pc]) ? 3 : 2;
  if (marked) cpu.cycles += cycles;
  else if (limit === Infinity) core.stopRequested = true;
  else cpu.cycles += cycles * Math.max(1, Math.ceil((limit - cpu.cycles) / cycles));
  core.limit = 0;
}
