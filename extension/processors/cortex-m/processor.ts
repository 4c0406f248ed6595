import { addControlBlock } from './control-block';
import { CortexCore } from './core';
import { Exceptions } from './exceptions';
import { Fault } from './fault';
import { DecodedProgram } from './program';
import { R } from './registers';
import type { System } from './system';
import { addCycleCounter, SysTick } from './timers';

/** A core with its program, its exceptions and its own peripherals. */
export class CortexProcessor extends CortexCore {
  readonly exceptions = new Exceptions(this);
  readonly program: DecodedProgram;

  /** `codeSize` is how much of the flash is programmed. */
  constructor(system: System, codeSize: number) {
    super(system);
    this.program = new DecodedProgram(
      system.memory,
      this.isBaseline,
      this.flashStart,
      Math.ceil(codeSize / 2),
    );
    addControlBlock(this);
    new SysTick(this).connect();
    addCycleCounter(this);
    system.onReset(() => this.exceptions.takeReset());
  }

  /** A2.3.1, BXWritePC. */
  branchExchange(target: number): void {
    if (this.r[R.ipsr] !== 0 && target >>> 28 === 0xf) this.exceptions.leave(target);
    else if (target & 1) this.branch(target);
    else throw new Fault('state', target >>> 0);
  }
}
