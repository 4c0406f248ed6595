// The run loop of every processor. Neither the end of a run nor a mark may change the machine's state.
import type { Clock } from './clock';

/** What the run loop needs of a processor. */
export interface Core {
  /** Why the processor can do nothing more, or undefined while it can. */
  readonly halted: string | undefined;
  readonly asleep: boolean;
  /** Runs one instruction or more, and no further than the clock's `limit` or a mark. */
  execute(marks: Uint8Array, mask: number): void;
  /** Rings the clock's alarms, and takes an interrupt if one is due. */
  service(): void;
  /** The place of the next instruction in the marks, or -1 if it has none. */
  readonly markIndex: number;
}

export function isMarked({ markIndex }: Pick<Core, 'markIndex'>, marks: Uint8Array, mask: number): boolean {
  return markIndex >= 0 && (marks[markIndex] & mask) !== 0;
}

/**
 * Runs at least one instruction. The run ends on the first instruction boundary from `untilCycles` on, at a mark, at a
 * request to stop or at a halt. Taking an interrupt is part of the instruction before it. In sleep every cycle is a
 * boundary, and marks do not count, because the processor reaches the marked instruction only after the interrupt.
 */
export function runCore(
  clock: Clock,
  core: Core,
  untilCycles: number,
  marks: Uint8Array,
  mask: number,
): void {
  const { time, schedule } = clock;
  const until = Math.ceil(untilCycles);
  const mustStop = () => clock.stopRequested || (isMarked(core, marks, mask) && !core.asleep);
  clock.stopRequested = false;
  while (!core.halted) {
    clock.limit = Math.min(until, schedule.deadline);
    if (!core.asleep) core.execute(marks, mask);
    else if (clock.limit === Infinity) return;
    else time.cycles = Math.max(time.cycles + 1, clock.limit);
    if (time.cycles >= schedule.deadline) core.service();
    if (time.cycles >= until || mustStop()) return;
  }
}
