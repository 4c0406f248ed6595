// A loop that comes round with its registers and memory as they were will do so until something happens. Its further
// turns are then counted and not run. Only whole turns are skipped, so the result is exactly that of running them.
import { Bound } from './core';
import type { CortexProcessor } from './processor';
import { R } from './registers';

/** The bit of a mark that is not the debugger's. */
const TURN = 0x80;
/** In cycles. A program that has long been busy is looked at seldom, and for longer. */
const [SHORTEST_GAP, LONGEST_GAP] = [60, 60_000];
const [SHORTEST_LOOK, LONGEST_LOOK] = [150, 3000];
/** The first turn after an event may still hold values from before it. */
const TRIES = 2;
const MOST_STORES = 64;

export class IdleLoops {
  // What is learnt here changes only the speed, so it is not state.
  skippedCycles = 0;
  private lookAt = 0;
  private idleAt = 0;
  private lookCycles = SHORTEST_LOOK;
  private readonly registers = new Int32Array(R.count);
  /** The words that the turn has stored to, each with what it held before. */
  private readonly indices = new Int32Array(MOST_STORES);
  private readonly before = new Int32Array(MOST_STORES);
  private stores = 0;
  private hasActed = false;

  constructor(
    private readonly core: CortexProcessor,
    private readonly runToLimit: (marks: Uint8Array, mask: number) => void,
  ) {}

  /** Runs one instruction or more, and no further than the system's `limit` or a mark. */
  run(marks: Uint8Array, mask: number): void {
    const { system, program, r } = this.core;
    const { cycles } = system.time;
    // After a step back.
    if (cycles < this.idleAt || this.lookAt > cycles + LONGEST_GAP) this.lookAt = this.idleAt = cycles;
    if (cycles < this.lookAt || !program.holds(r[R.pc])) {
      system.limit = Math.min(system.limit, Math.max(this.lookAt, cycles + SHORTEST_GAP));
      this.runToLimit(marks, mask);
      return;
    }
    const isIdle = this.look(marks, mask);
    const now = system.time.cycles;
    if (isIdle) this.idleAt = now;
    const gap = Math.min(SHORTEST_GAP + Math.floor((now - this.idleAt) / 2), LONGEST_GAP);
    this.lookAt = now + gap;
    this.lookCycles = Math.min(Math.max(SHORTEST_LOOK, gap), LONGEST_LOOK);
  }

  private look(marks: Uint8Array, mask: number): boolean {
    const { core } = this;
    const { system, r } = core;
    const { time } = system;
    const [pc, end] = [r[R.pc], system.limit];
    const at = (pc - core.program.start) >> 1;
    const mark = marks[at];
    marks[at] |= TURN;
    core.bounds[Bound.writableSize] = 0;
    core.beforeStore = this.noteStore;
    let period = 0;
    for (let tries = 0; tries < TRIES && period === 0; tries++) {
      const from = time.cycles;
      this.registers.set(r);
      this.stores = 0;
      this.hasActed = false;
      system.steadyUntil = Infinity;
      system.limit = Math.min(system.limit, from + this.lookCycles);
      const goesOn = () => r[R.pc] === pc && time.cycles < system.limit && (mark & mask) === 0;
      // A function may be passed more than once in a turn. The first try is only to get past what is stale.
      do this.runToLimit(marks, mask | TURN);
      while (goesOn() && tries > 0 && !this.isAsBefore());
      if (!goesOn()) break;
      if (this.isAsBefore()) period = time.cycles - from;
    }
    marks[at] = mark;
    core.bounds[Bound.writableSize] = core.ramSize;
    core.beforeStore = undefined;
    if (period === 0) return false;
    const turns = Math.floor((Math.min(end, time.deadline, system.steadyUntil) - time.cycles) / period);
    if (turns === Infinity) core.stopRequested = true;
    else if (turns > 0) {
      time.cycles += turns * period;
      this.skippedCycles += turns * period;
    }
    return system.steadyUntil > time.cycles;
  }

  private readonly noteStore = (offset: number, size: number): void => {
    const index = offset >> 2;
    if (offset < 0 || (offset + size - 1) >> 2 !== index || this.stores === MOST_STORES) {
      this.hasActed = true;
      this.core.system.limit = 0;
      return;
    }
    for (let store = 0; store < this.stores; store++) if (this.indices[store] === index) return;
    this.indices[this.stores] = index;
    this.before[this.stores++] = this.core.words[index];
  };

  private isAsBefore(): boolean {
    const { r, words } = this.core;
    for (let at = 0; at < r.length; at++) if (r[at] !== this.registers[at]) return false;
    for (let store = 0; store < this.stores; store++)
      if (words[this.indices[store]] !== this.before[store]) return false;
    return !this.hasActed;
  }
}
