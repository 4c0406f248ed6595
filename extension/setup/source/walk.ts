// Parses source in steps, so that a long program does not hold the thread.
import type { Parser } from '@lezer/common';
import type { SyntaxNode } from '../../common/syntax-tree';
import type { Steps } from '../../common/time-slicer';

/** No more of a program than this is parsed, which takes about a quarter of a second. */
export const MAX_PARSED_LENGTH = 200_000;
/** A longer line is a table that some tool wrote. */
const MAX_LINE_LENGTH = 5000;
const NODES_AT_ONCE = 256;
const TOKENS_AT_ONCE = 64;

export const withoutTables = (lines: readonly string[]) =>
  lines.filter(({ length }) => length <= MAX_LINE_LENGTH).join('\n');

/** Calls the visitor for each node's type, in source order. */
export function* walk(
  parser: Parser,
  text: string,
  visitors: Partial<Record<string, (node: SyntaxNode) => void>>,
): Steps {
  const parse = parser.startParse(text);
  let tree = parse.advance();
  for (let count = 1; !tree; count++, tree = parse.advance()) if (count % TOKENS_AT_ONCE === 0) yield;
  const cursor = tree.cursor();
  for (let count = 1; cursor.next(); count++) {
    visitors[cursor.name]?.(cursor.node);
    if (count % NODES_AT_ONCE === 0) yield;
  }
}
