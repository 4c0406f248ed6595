// Arrays that are glyphs by the company they keep.
import type { ArrayCandidate } from './arrays';
import { fitsFiveDots, isBlank, repeatsIn } from './shapes';

/** Room for a type, a name and a size between two arrays, and for nothing more. */
const MAX_TOKENS_BETWEEN = 24;

/** The glyphs, and the runs of arrays beside them that have their type and size. */
export function withSiblings(
  candidates: ArrayCandidate[],
  isGlyph: (candidate: ArrayCandidate) => boolean,
): ArrayCandidate[] {
  const glyphs = new Set(candidates.filter(isGlyph));
  for (const order of [candidates, candidates.toReversed()])
    order.forEach((candidate, at) => {
      if (at > 0 && glyphs.has(order[at - 1]) && isSibling(candidate, order[at - 1])) glyphs.add(candidate);
    });
  return [...glyphs];
}

function isSibling(
  { declared: own, meaning, glyphs }: ArrayCandidate,
  { declared: other }: ArrayCandidate,
): boolean {
  if (!own || own.type !== other?.type || meaning === 'something else') return false;
  if (Math.max(own.open - other.close, other.open - own.close) > MAX_TOKENS_BETWEEN) return false;
  // A list of pins has no number twice, and a zeroed array is state unless its name says otherwise.
  return glyphs.every(
    ({ name, rows }) =>
      fitsFiveDots(rows) && repeatsIn(rows) > 0 && (!isBlank(rows) || /blank|empty|space/i.test(name)),
  );
}
