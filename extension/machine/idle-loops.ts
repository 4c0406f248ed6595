// A loop that comes round with its registers and memory as they were will do so until something happens. Its further
// turns are then counted and not run. Only whole turns are skipped, so the result is exactly that of running them.
import type { Clock } from './clock';
import type { Core } from './run-loop';

/** How a processor tells that a turn of a loop has changed nothing. */
export interface TurnWatcher {
  /** Remembers the present state, and starts to watch what the instructions do. */
  beginTurn(): void;
  isUnchanged(): boolean;
  /** The first cycle at which something that the turn has read may differ, though no alarm has rung. */
  readonly steadyUntil: number;
  stopWatching(): void;
}

/** This bit of a mark stops a run where the turn began. The debugger uses the other seven. */
const TURN = 0x80;
/** These are in cycles. A program that has long been busy is looked at seldom, and for longer. */
const [SHORTEST_GAP, LONGEST_GAP] = [60, 60_000];
const [SHORTEST_LOOK, LONGEST_LOOK] = [150, 3000];
/** The first turn after an event may still hold values from before the event. */
const TRIES = 2;

/** Counts the whole turns that fit before the cycle `until`, and gives their cycles. With no end, the run stops. */
export function skipTurns(clock: Clock, turnCycles: number, until: number): number {
  if (until === Infinity) {
    clock.stopRequested = true;
    return 0;
  }
  const cycles = Math.max(0, Math.floor((until - clock.time.cycles) / turnCycles)) * turnCycles;
  clock.time.cycles += cycles;
  return cycles;
}

/** Finds idle loops of any shape, by watching a turn from time to time. */
export class IdleLoops {
  // These fields change only the speed of a run, so they are not saved.
  skippedCycles = 0;
  private lookAt = 0;
  private idleAt = 0;
  private lookCycles = SHORTEST_LOOK;

  constructor(
    private readonly clock: Clock,
    private readonly core: Pick<Core, 'markIndex'>,
    private readonly watcher: TurnWatcher,
    private readonly runToLimit: Core['execute'],
  ) {}

  /** Does what `runToLimit` does, but skips idle turns. */
  execute(marks: Uint8Array, mask: number): void {
    const { clock } = this;
    const { cycles } = clock.time;
    // A step back leaves these moments in the future.
    if (cycles < this.idleAt || this.lookAt > cycles + LONGEST_GAP) this.lookAt = this.idleAt = cycles;
    if (cycles < this.lookAt || this.core.markIndex < 0) {
      clock.limit = Math.min(clock.limit, Math.max(this.lookAt, cycles + SHORTEST_GAP));
      this.runToLimit(marks, mask);
      return;
    }
    const isIdle = this.look(marks, mask);
    const now = clock.time.cycles;
    if (isIdle) this.idleAt = now;
    const gap = Math.min(SHORTEST_GAP + Math.floor((now - this.idleAt) / 2), LONGEST_GAP);
    this.lookAt = now + gap;
    this.lookCycles = Math.min(Math.max(SHORTEST_LOOK, gap), LONGEST_LOOK);
  }

  private look(marks: Uint8Array, mask: number): boolean {
    const { clock, core, watcher } = this;
    const { time } = clock;
    const [start, end] = [core.markIndex, clock.limit];
    const mark = marks[start];
    const goesOn = () => core.markIndex === start && time.cycles < clock.limit && (mark & mask) === 0;
    marks[start] |= TURN;
    let turnCycles = 0;
    for (let tries = 0; tries < TRIES && turnCycles === 0; tries++) {
      const from = time.cycles;
      watcher.beginTurn();
      clock.limit = Math.min(clock.limit, from + this.lookCycles);
      // One turn may pass through a function more than once.
      do this.runToLimit(marks, mask | TURN);
      while (goesOn() && tries > 0 && !watcher.isUnchanged());
      if (!goesOn()) break;
      if (watcher.isUnchanged()) turnCycles = time.cycles - from;
    }
    marks[start] = mark;
    watcher.stopWatching();
    if (turnCycles === 0) return false;
    const { steadyUntil } = watcher;
    this.skippedCycles += skipTurns(clock, turnCycles, Math.min(end, clock.schedule.deadline, steadyUntil));
    return steadyUntil > time.cycles;
  }
}
