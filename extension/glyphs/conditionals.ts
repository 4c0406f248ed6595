// Lists the paths through a list that has preprocessor conditions inside it.
import type { Group } from './groups';
import { OPAQUE, type Tokens } from './tokens';

const MAX_BRANCHES = 8;

/** The token numbers from a directive to the next directive of the same condition. */
export interface ConditionalBranch {
  from: number;
  to: number;
}

export interface BranchPath {
  /** The branch that tells this path from the others. */
  taken?: ConditionalBranch;
  /** The tokens of the list on this path. */
  elements: number[];
}

/** The nth way takes the nth branch of each condition, or its last. */
export function branchPaths(tokens: Tokens, { open, close }: Group): BranchPath[] {
  const conditions: ConditionalBranch[][] = [];
  const unclosed: ConditionalBranch[][] = [];
  const elements: number[] = [];
  for (let at = open + 1; at < close; at++) {
    const word = tokens.kinds[at] === OPAQUE && /^#\s*(if|el|endif)/.exec(tokens.textOf(at))?.[1];
    const branches = unclosed.at(-1);
    if (!word) elements.push(at);
    else if (word === 'if') unclosed.push([{ from: at, to: close }]);
    else if (!branches) return [];
    else {
      branches[branches.length - 1].to = at;
      if (word === 'el') branches.push({ from: at, to: close });
      // A branch under `#if 0` has no tokens.
      else conditions.push(unclosed.pop()?.filter(({ from, to }) => to > from + 1) ?? []);
    }
  }
  if (unclosed.length > 0 || conditions.length > MAX_BRANCHES) return [];
  const widest = conditions.reduce((most, branches) => (branches.length > most.length ? branches : most), []);
  if (widest.length < 2) return [{ elements }];
  return widest.slice(0, MAX_BRANCHES).map((taken, nth) => {
    const skipped = conditions.flatMap((branches) =>
      branches.filter((_, index) => index !== Math.min(nth, branches.length - 1)),
    );
    return {
      taken,
      elements: elements.filter((at) => !skipped.some(({ from, to }) => at > from && at < to)),
    };
  });
}
