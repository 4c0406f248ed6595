// Optimised code scatters a line over several stretches, and under link-time optimisation a line may exist only as an
// inlined call. This picks the addresses at which a line really begins, so that each run of it is one stop.
import { NO_ORIGIN } from '../../checks/origins';
import type { Code, Flow } from '../cpu';
import type { CodeScope } from '../image';

/** A function and the line that it is at. An instruction has one for its function and one for each inlined call that it is in. */
export interface InlineLevel {
  scope: CodeScope;
  origin: number;
}

/** A position has room for this many stops at one address. */
export const MAX_LEVELS = 16;

interface PlacedInstruction extends Flow {
  address: number;
  levels: readonly InlineLevel[];
}

/** Neighbouring instructions of one line. Indices count the function's instructions. */
interface InstructionRange {
  first: number;
  last: number;
}

export interface LineStart {
  address: number;
  level: number;
  /** The line comes round to here by itself, as a loop on one line does. */
  loops: boolean;
}

export function findLineStarts(
  program: Code,
  scope: CodeScope,
  levelsAt: (address: number) => readonly InlineLevel[],
): LineStart[] {
  const code: PlacedInstruction[] = [];
  for (const { start, end } of scope.ranges.toSorted((a, b) => a.start - b.start)) {
    for (
      let address = start;
      address < Math.min(end, program.codeEnd);
      address += code[code.length - 1].size
    ) {
      code.push({ ...program.flowAt(address), address, levels: levelsAt(address) });
    }
  }
  const indices = new Map(code.map(({ address }, index) => [address, index]));
  const jumpsTo = new Map<number, number[]>();
  code.forEach(({ target, isCall }, from) => {
    const to = target === undefined || isCall ? undefined : indices.get(target);
    if (to !== undefined) jumpsTo.set(to, [...(jumpsTo.get(to) ?? []), from]);
  });

  const starts: LineStart[] = [];
  for (const { level, line, stretches } of groupByLine(code, jumpsTo)) {
    const isOwn = (index: number) => sameLevel(code[index].levels.at(level), line);
    const instructions = ({ first, last }: InstructionRange) => code.slice(first, last + 1);
    const closesLoop = (stretch: InstructionRange) =>
      instructions(stretch).some(
        ({ address, target, isCall }) =>
          !isCall && target !== undefined && target <= address && !isOwn(indices.get(target) ?? 0),
      );
    // Registers loaded ahead of time are not the line yet. The start of a `for` is, and its later stretch closes the loop.
    const real = stretches.filter((stretch, index) => {
      const later = stretches.at(index + 1);
      return !later || closesLoop(later) || !instructions(stretch).every(({ isSetUp }) => isSetUp);
    });
    const jumps = stretches
      .flatMap(instructions)
      .flatMap(({ address, target, isCall }) =>
        target === undefined || isCall ? [] : { from: indices.get(address) ?? 0, to: indices.get(target) },
      );
    const inner = jumps.flatMap(({ from, to }) => (to !== undefined && isOwn(to) ? { from, to } : []));
    // No step could pass the `for (;;)` that ends a function.
    const isEndless = inner.length === jumps.length && inner.at(-1)?.from === code.length - 1;
    const comesRoundTo = (start: number) =>
      !isEndless && inner.some(({ from, to }) => to <= start && start <= from);
    let begun: number | undefined;
    for (const { first } of real) {
      if (begun !== undefined && !canBeEntered(begun, first, jumpsTo, isOwn)) continue;
      begun = first;
      starts.push({ address: code[first].address, level, loops: comesRoundTo(first) });
    }
  }
  return starts;
}

const sameLevel = (a: InlineLevel | undefined, b: InlineLevel) =>
  a?.scope === b.scope && a.origin === b.origin;

function groupByLine(code: PlacedInstruction[], jumpsTo: Map<number, number[]>) {
  const lines = new Map<
    CodeScope,
    Map<number, { level: number; line: InlineLevel; stretches: InstructionRange[] }>
  >();
  code.forEach(({ levels }, index) => {
    levels.slice(0, MAX_LEVELS).forEach((line, level) => {
      if (line.origin === NO_ORIGIN) return;
      const ofScope =
        lines.get(line.scope) ??
        new Map<number, { level: number; line: InlineLevel; stretches: InstructionRange[] }>();
      const group = ofScope.get(line.origin) ?? { level, line, stretches: [] };
      lines.set(line.scope, ofScope.set(line.origin, group));
      const latest = group.stretches.at(-1);
      const enteredHere = jumpsTo.get(index)?.some((from) => !sameLevel(code[from].levels.at(level), line));
      if (latest?.last === index - 1 && !enteredHere) latest.last = index;
      else group.stretches.push({ first: index, last: index });
    });
  });
  return [...lines.values()].flatMap((ofScope) => [...ofScope.values()]);
}

/** Whether other code can come to `next` without passing `begun`. If not, `next` only carries the line on. */
function canBeEntered(
  begun: number,
  next: number,
  jumpsTo: Map<number, number[]>,
  isOwn: (index: number) => boolean,
): boolean {
  for (let index = next; index > begun; index--) {
    if (jumpsTo.get(index)?.some((from) => (from < begun || from >= next) && !isOwn(from))) return true;
  }
  return false;
}
