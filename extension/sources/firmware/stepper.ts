import { NO_ORIGIN, type Origins } from '../../checks/origins';
import { hex } from '../../common/format';
import type { Move } from '../../session/moves';
import type { Frame, Source } from '../../session/source';
import type { Call, CallStack } from '../../machine/code/call-stack';
import { type Cpu, hasInterrupts, shownAddress } from '../../machine/cpu';
import { type FirmwareLines, Mark } from '../../machine/code/lines';

interface StepperSetting {
  cpu: Cpu;
  lines: FirmwareLines;
  stack: CallStack;
  origins: Origins;
  hasLines: boolean;
  /** The index of the current line among those that begin at PC, and the cycle of the last transfer. */
  state: Readonly<{ start: number; transferCycles: number }>;
}

/** Which line a firmware stands at, which frames are shown there, and where a step from there ends. */
export class Stepper {
  /** The marks at which the present step may end. */
  marks: number = Mark.ownLine;
  /** The one-line loop that a step set out from. Its further turns are no stops, not even for a breakpoint. */
  private passing = NO_ORIGIN;

  constructor(private readonly setting: StepperSetting) {}

  /** With no line information, each transfer counts as a line. */
  get boundary(): Source['boundary'] {
    const { cpu, state, hasLines } = this.setting;
    if (!hasLines) return state.transferCycles === cpu.cycles ? 'line' : 'none';
    const isPassed = this.passing !== NO_ORIGIN && this.origin === this.passing;
    return this.startingLevel === undefined || isPassed ? 'none' : 'line';
  }

  get origin(): number {
    const { cpu, lines } = this.setting;
    const level = this.startingLevel;
    return level === undefined ? NO_ORIGIN : lines.code.levelsAt(cpu.pc)[level].origin;
  }

  /** The calls in progress, innermost first. */
  calls(): Call[] {
    return this.setting.stack.calls(this.topLevels);
  }

  /** A step from the user's own code passes through libraries, and no step ends in an interrupt or another task. */
  beginStep(move: Move): () => boolean {
    const { cpu, lines, hasLines } = this.setting;
    if (!hasLines) return () => true;
    this.passing = NO_ORIGIN;
    // After a stop inside a library, the user is looking at their own line, and the step is from there.
    const hidden = Math.max(
      0,
      this.frames().findIndex(({ library }) => !library),
    );
    const shown = this.calls().slice(hidden);
    const isOwn = ({ level }: Call) => level !== undefined && lines.isOwn(level.origin);
    const stepping = move === 'over' || move === 'back' || move === 'out';
    // Start-up code calls `main`, which never returns, so a step from there ends at the user's first line.
    const isOutside = !this.isStoppedOnLine && !shown.some(isOwn);
    const anywhere =
      move === 'in' ||
      (stepping && this.isStoppedOnLine && !shown.slice(0, 1).some(isOwn)) ||
      (move === 'out' && !isOutside && !shown.slice(1).some(isOwn));
    const { interrupts } = cpu.calls;
    // A step from a handler, or from before the scheduler starts, may end in any task.
    const task = interrupts ? 0 : cpu.task;
    this.marks = anywhere ? Mark.anyLine : Mark.ownLine;
    const from = shown.at(0)?.level?.origin ?? NO_ORIGIN;
    if (stepping && lines.code.loopingLines.has(from)) this.passing = from;
    return () => {
      if (
        cpu.calls.interrupts > interrupts ||
        (task !== 0 && cpu.task !== task) ||
        !(anywhere ? lines.canBeShown(this.origin) : lines.isOwn(this.origin))
      )
        return false;
      if (move === 'in' || isOutside) return true;
      // Depth alone will not do: once `setup` has returned, `loop` may lie deeper than it did.
      const calls = this.calls();
      const isWithin = shown.every(
        ({ level }, index) => calls[calls.length - shown.length + index]?.level?.scope === level?.scope,
      );
      return !isWithin || (move !== 'out' && calls.length === shown.length);
    };
  }

  frames(): Frame[] {
    const { cpu, lines, origins } = this.setting;
    const calls = this.calls();
    const hasOwnLine = calls.some(({ level }) => level && lines.isOwn(level.origin));
    return calls.map(({ level, address, inlined, vector }, index) => {
      const name =
        vector && hasInterrupts(cpu)
          ? cpu.handlerName(vector)
          : (level?.scope.name ?? hex(shownAddress(cpu, address), 4));
      const origin = level?.origin ?? NO_ORIGIN;
      // A line that was stepped to is shown whoever wrote it. A stop in mid-line is shown at the user's call.
      const library =
        !lines.canBeShown(origin) ||
        (hasOwnLine && !lines.isOwn(origin) && (index > 0 || !this.isStoppedOnLine));
      return {
        name: inlined ? `${name} [inlined]` : name,
        place: origins.lineOf(origin),
        library,
      };
    });
  }

  /** Whether a step or a breakpoint has led to this line, and not just chance. */
  private get isStoppedOnLine(): boolean {
    const { cpu, lines, state } = this.setting;
    const stepped = this.marks === Mark.anyLine && state.transferCycles !== cpu.cycles;
    return this.boundary === 'line' && (stepped || (lines.marksAt(cpu.pc) & Mark.breakpoint) !== 0);
  }

  private get startingLevel(): number | undefined {
    const { cpu, lines, state } = this.setting;
    return cpu.asleep ? undefined : lines.code.lineStarts.get(cpu.pc)?.at(state.start);
  }

  private get topLevels(): number {
    const { cpu, lines } = this.setting;
    const level = this.startingLevel;
    return level === undefined ? Math.max(1, lines.code.levelsAt(cpu.pc).length) : level + 1;
  }
}
