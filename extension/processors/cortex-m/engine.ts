// Runs a Cortex-M's instructions. Neither the limit of a run nor a mark may change the machine's state.
import { IdleLoops } from '../../machine/idle-loops';
import { type Core, isMarked } from '../../machine/run-loop';
import type { CortexProcessor } from './processor';
import { execute } from './execute';
import { Fault } from './fault';
import { interpret } from './interpreter';
import { DecodedProgram } from './program';
import { R } from './registers';
import { CortexTurnWatcher } from './turn-watcher';

export class CortexEngine implements Core {
  /** The cycles that were really run, and neither slept through nor skipped. The count is not saved. */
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
    this.idleLoops = new IdleLoops(core.system, this, new CortexTurnWatcher(core), (marks, mask) =>
      this.runToLimit(marks, mask),
    );
  }

  get halted(): 'loop' | undefined {
    return this.core.state.isHalted ? 'loop' : undefined;
  }

  get asleep(): boolean {
    return this.core.state.asleep;
  }

  get markIndex(): number {
    const { program, r } = this.core;
    return program.holds(r[R.pc]) ? (r[R.pc] - program.start) >> 1 : -1;
  }

  execute(marks: Uint8Array, mask: number): void {
    const { idleLoops } = this;
    const { time } = this.core.system;
    const before = time.cycles - idleLoops.skippedCycles;
    if (this.skipsIdleLoops) idleLoops.execute(marks, mask);
    else this.runToLimit(marks, mask);
    this.busyCycles += time.cycles - idleLoops.skippedCycles - before;
  }

  /** Taking an exception uses cycles, in which more alarms may fall due. */
  service(): void {
    const { system, exceptions } = this.core;
    do {
      system.ringAlarms();
      exceptions.takePending();
    } while (system.time.cycles >= system.schedule.deadline);
  }

  private runToLimit(marks: Uint8Array, mask: number): void {
    const { core } = this;
    const { system } = core;
    try {
      while (
        !this.runSome(marks, mask) ||
        (system.time.cycles < system.limit && !isMarked(this, marks, mask))
      );
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      core.beforeStore?.(-1, 0);
      core.exceptions.fault(error);
    }
  }

  /** Gives false if the run has come to an instruction that had yet to be decoded. */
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
