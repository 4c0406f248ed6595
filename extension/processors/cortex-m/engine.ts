// The instruction loop. Nothing here may let the end of a run, or a mark, change the machine's state.
import type { CortexProcessor } from './processor';
import { execute } from './execute';
import { Fault } from './fault';
import { IdleLoops } from './idle-loops';
import { interpret } from './interpreter';
import { DecodedProgram } from './program';
import { R } from './registers';

export class CortexEngine {
  /** The cycles that were really run, and neither slept through nor skipped. It is no state. */
  busyCycles = 0;
  private readonly idleLoops: IdleLoops;
  /** Code in RAM may change, so it is decoded each time, one instruction at once. */
  private readonly elsewhere: DecodedProgram;
  private readonly noMarks = new Uint8Array(1);

  /** Without `skipsIdleLoops` every turn is run, which the tests hold to give the same. */
  constructor(
    private readonly core: CortexProcessor,
    private readonly skipsIdleLoops = true,
  ) {
    this.elsewhere = new DecodedProgram(core.system.memory, core.isBaseline, 0, 1);
    this.idleLoops = new IdleLoops(core, (marks, mask) => this.runToLimit(marks, mask));
  }

  /**
   * Runs at least one instruction, and stops at the first boundary from `untilCycles` on, or at a mark, a request to
   * stop or a halt. Taking an exception is part of the instruction before it. In sleep, marks do not count.
   */
  run(untilCycles: number, marks: Uint8Array, mask: number): void {
    const { core, idleLoops } = this;
    const { system, state } = core;
    const { time } = system;
    const until = Math.ceil(untilCycles);
    core.stopRequested = false;
    while (!state.isHalted) {
      system.limit = Math.min(until, time.deadline);
      if (state.asleep) {
        if (system.limit === Infinity) return;
        time.cycles = Math.max(time.cycles + 1, system.limit);
      } else {
        const before = time.cycles - idleLoops.skippedCycles;
        if (this.skipsIdleLoops) idleLoops.run(marks, mask);
        else this.runToLimit(marks, mask);
        this.busyCycles += time.cycles - idleLoops.skippedCycles - before;
      }
      while (time.cycles >= time.deadline) {
        system.ringAlarms();
        core.exceptions.takePending();
      }
      if (time.cycles >= until || this.mustStop(marks, mask)) return;
    }
  }

  private mustStop(marks: Uint8Array, mask: number): boolean {
    const { core } = this;
    return core.stopRequested || (!core.state.asleep && this.isMarked(marks, mask));
  }

  private isMarked(marks: Uint8Array, mask: number): boolean {
    const { program, r } = this.core;
    return program.holds(r[R.pc]) && (marks[(r[R.pc] - program.start) >> 1] & mask) !== 0;
  }

  private runToLimit(marks: Uint8Array, mask: number): void {
    const { core } = this;
    const { system } = core;
    try {
      while (
        !this.runSome(marks, mask) ||
        (system.time.cycles < system.limit && !this.isMarked(marks, mask))
      );
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      core.beforeStore?.(-1, 0);
      core.exceptions.fault(error);
    }
  }

  /** False if it has come to an instruction that had yet to be decoded. */
  private runSome(marks: Uint8Array, mask: number): boolean {
    const { core, elsewhere } = this;
    const { r } = core;
    const program = core.program.holds(r[R.pc]) ? core.program : elsewhere;
    if (program === elsewhere) elsewhere.moveTo(r[R.pc]);
    if (!interpret(core, program, program === elsewhere ? this.noMarks : marks, mask)) return true;
    const instruction = program.instructions[(r[R.pc] - program.start) >> 1];
    if (instruction) execute(core, instruction);
    else program.prepare(r[R.pc]);
    return instruction !== undefined;
  }
}
