import { calleeOf, type Group } from './groups';
import type { Tokens } from './tokens';
import { isUpload } from './vocabulary';

/** The names that are handed to createChar and its like. */
export interface Uploads {
  whole: Set<string>;
  /**
   * The arrays that are uploaded as `table[i]`. An entry of a table is a glyph, but a plain array indexed so
   * holds slot numbers.
   */
  indexed: Set<string>;
}

const MAX_ARGUMENT_TOKENS = 60;

export function uploadsIn(tokens: Tokens, groups: readonly Group[]): Uploads {
  const uploads: Uploads = { whole: new Set(), indexed: new Set() };
  const verdicts = new Map<string, boolean>();
  for (const group of groups) {
    const callee = tokens.is(group.open, '(') ? calleeOf(tokens, group) : '';
    if (!verdicts.has(callee)) verdicts.set(callee, isUpload(callee));
    if (!verdicts.get(callee)) continue;
    const last = Math.min(group.close, group.open + MAX_ARGUMENT_TOKENS);
    for (let at = group.open + 1, depth = 0; at < last; at++) {
      if (tokens.is(at, '[')) depth++;
      else if (tokens.is(at, ']')) depth--;
      const word = depth === 0 && tokens.word(at);
      if (!word) continue;
      const isIndexed = tokens.is(at + 1, '[') && !tokens.is(at - 1, '&') && !isSlice(tokens, at + 2, last);
      uploads[isIndexed ? 'indexed' : 'whole'].add(word);
    }
  }
  return uploads;
}

function isSlice(tokens: Tokens, first: number, last: number): boolean {
  for (let at = first; at < last && !tokens.is(at, ']'); at++) if (tokens.is(at, ':')) return true;
  return false;
}
