import { NO_ORIGIN } from '../../checks/origins';
import type { CodeMap } from './code-map';
import type { InlineLevel } from './line-starts';
import type { Cpu } from '../cpu';
import type { FirmwareLines } from './lines';
import type { CodeRole } from './own-code';

/** A call in progress. Inlined calls share their function's address and stack frame. */
export interface Call {
  /** Code with neither debug information nor a symbol has no level. */
  level?: InlineLevel;
  address: number;
  inlined: boolean;
  /** Whether the processor's registers are this call's. */
  live: boolean;
  /** SP at the function's entry, where it is known. */
  entrySp?: number;
  /** Only the outermost call of an interrupt has a vector. */
  vector?: number;
}

/** One level of the code at an address, as far as it matters to who is writing to the display. */
interface CallerLevel {
  origin: number;
  role: CodeRole;
  library?: string;
}

/** Reads the machine's shadow stack through the code map. */
export class CallStack {
  /** The levels at each address, innermost first. */
  private readonly steps = new Map<number, CallerLevel[]>();

  constructor(
    private readonly cpu: Cpu,
    private readonly code: CodeMap,
    private readonly lines: FirmwareLines,
  ) {}

  /** Lists the calls, innermost first. `topLevels` leaves out inlined calls that begin at PC and have not been stepped into. */
  calls(topLevels: number): Call[] {
    const { depth, callSites, sps, vectors } = this.cpu.calls;
    const calls: Call[] = [];
    const add = (address: number, count: number, { live, entrySp }: Pick<Call, 'live' | 'entrySp'>) => {
      const levels = this.code.levelsAt(address).slice(0, count);
      for (let index = Math.max(0, levels.length - 1); index >= 0; index--)
        calls.push({ live, entrySp, level: levels.at(index), address, inlined: index > 0 });
    };
    let address = this.cpu.pc;
    for (let frame = depth - 1; ; frame--) {
      const live = frame === depth - 1;
      add(address, live ? topLevels : Infinity, { live, entrySp: frame < 0 ? undefined : sps[frame] });
      // The start-up code that calls `main` has no name, and is of no interest.
      if (frame < 0) return calls.length > 1 && !calls[calls.length - 1].level ? calls.slice(0, -1) : calls;
      const jump = vectors[frame] ? undefined : this.code.tailJump(callSites[frame], address);
      if (jump !== undefined) add(jump, Infinity, { live: false });
      if (vectors[frame]) calls[calls.length - 1].vector = vectors[frame];
      address = callSites[frame];
    }
  }

  /** The user's call that is behind what the processor is doing, or `NO_ORIGIN`. */
  ownLine(beneathInterrupts: boolean): number {
    let line = NO_ORIGIN;
    let hasDriverFile = false;
    this.walk(beneathInterrupts, ({ origin, role }) => {
      hasDriverFile ||= role === 'displayDriver';
      if (role === 'displayDriver' || role === 'other') return false;
      // With no driver in another file, the innermost routine moves the pins itself, whatever it is called.
      const isDriver =
        role === 'ownDriver' || (!hasDriverFile && (role === 'likeDriver' || line === NO_ORIGIN));
      line = origin;
      return role === 'entry' || !isDriver;
    });
    return line;
  }

  /** The display library that the user's code has called, if it is at work. */
  library(beneathInterrupts: boolean): string | undefined {
    let name: string | undefined;
    this.walk(beneathInterrupts, ({ library }) => {
      name = library ?? name;
      return false;
    });
    return name;
  }

  /** Goes outwards through the calls of the present handler or the main program, until `visit` says that it is done. */
  private walk(beneathInterrupts: boolean, visit: (step: CallerLevel) => boolean): void {
    const { depth, callSites, vectors, interrupts } = this.cpu.calls;
    let frame = depth - 1;
    let address = this.cpu.pc;
    for (let left = beneathInterrupts ? interrupts : 0; left > 0 && frame >= 0; frame--) {
      if (vectors[frame]) left--;
      address = callSites[frame];
    }
    for (; ; frame--) {
      if (this.stepsAt(address).some(visit) || frame < 0 || vectors[frame]) return;
      const jump = this.code.tailJump(callSites[frame], address);
      if (jump !== undefined && this.stepsAt(jump).some(visit)) return;
      address = callSites[frame];
    }
  }

  private stepsAt(address: number): CallerLevel[] {
    let steps = this.steps.get(address);
    if (steps) return steps;
    const { lines } = this;
    steps = this.code.levelsAt(address).map(({ scope, origin }) => {
      const [file, isOwn] = [lines.fileOf(origin), lines.isOwn(origin)];
      const library = isOwn ? undefined : lines.ownCode.libraryOf(scope, file);
      return { origin, library, role: lines.ownCode.roleOf(scope, file, isOwn) };
    });
    this.steps.set(address, steps.reverse());
    return steps;
  }
}
