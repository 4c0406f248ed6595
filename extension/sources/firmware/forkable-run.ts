// Firmware in a trial run that looks at its memory and at what its functions return.
import { type Cpu, hasCallingConvention, wordCount, wordOf } from '../../machine/cpu';
import type { ForkableRun } from '../../setup/replay';

/** A moment is short in time for a slow processor, and in work for a fast one. */
const MOMENT = { seconds: 0.01, mostCycles: 400_000 };
const RETURN_MARK = 1;

export function forkableRun(cpu: Cpu): ForkableRun {
  const returns = new Set<number>();
  let marks = new Uint8Array(wordCount(cpu));
  const run: ForkableRun = {
    save: () => cpu.save(),
    runOn(onResult) {
      const end = cpu.cycles + Math.min(MOMENT.mostCycles, Math.ceil(cpu.clockHz * MOMENT.seconds));
      while (cpu.cycles < end && !cpu.halted) {
        cpu.run(end, marks, returns.size > 0 ? RETURN_MARK : 0);
        if (returns.has(cpu.pc) && hasCallingConvention(cpu)) onResult?.(cpu.pc, cpu.argument(0) & 0xff);
      }
      return !cpu.halted;
    },
  };
  if (!hasCallingConvention(cpu)) return run;
  return {
    ...run,
    memory: () => cpu.bytesAt('ram', cpu.ram.start, cpu.ram.end - cpu.ram.start),
    watchResults() {
      const { depth, callSites, vectors } = cpu.calls;
      for (let frame = depth - 1; frame >= 0 && vectors[frame] === 0; frame--) {
        const address = callSites[frame] + cpu.flowAt(callSites[frame]).size;
        if (returns.has(address)) continue;
        returns.add(address);
        // Marks that have changed must come in a new array.
        marks = marks.slice();
        marks[wordOf(cpu, address)] = RETURN_MARK;
        cpu.interruptRun();
      }
    },
  };
}
