// Reads a group as a list of bytes, if that is all it holds.
import { type ConditionalBranch, branchPaths } from './conditionals';
import type { SourceLanguage } from './glyph';
import { calleeOf, type Group } from './groups';
import { type Literal, readLiteral, readStringBytes, readTextRow } from './literal';
import { isOneGlyphLong } from './rows';
import { LINE_END, NUMBER, OPAQUE, STRING, type Tokens, WORD } from './tokens';

const FEWEST_ROWS = 7;
const MAX_CAST_TOKENS = 12;
/** Attributes such as PROGMEM may stand between an array's size and its equals sign. */
const MAX_TOKENS_AFTER_SIZE = 3;
const CAST_WORD = /^(?:byte|char|unsigned|const|int|std|static_cast|u(?:int)?8(?:_t)?|uchar|uint8_c)$/i;
const LIST_BRACKETS: Partial<Record<SourceLanguage, string>> = {
  c: '{',
  go: '{',
  python: '([',
  rust: '[',
  javascript: '[',
};

export interface ByteList {
  bytes: Literal[];
  /** The declared size, where there are fewer values than that. */
  size?: number;
  /** If the list has an `#if` inside, this is the branch that gives these bytes. */
  branch?: ConditionalBranch;
}

/** Reads the list, or a list for each branch of a condition inside it. */
export function readByteLists(tokens: Tokens, group: Group): ByteList[] {
  const { open, close } = group;
  if (tokens.kind(open) === STRING) {
    const bytes = readStrings(tokens, group);
    return bytes && bytes.length >= FEWEST_ROWS ? [{ bytes }] : [];
  }
  if (group.isBlock || !LIST_BRACKETS[tokens.language]?.includes(tokens.text[tokens.starts[open]])) return [];
  const size = declaredRows(tokens, group);
  if ((size === 0 && close - open < FEWEST_ROWS * 2) || calleeOf(tokens, group)) return [];
  const plain = readElements(tokens, close - open - 1, (index) => open + 1 + index);
  // With casts, a row could not simply be added after the last.
  if (Array.isArray(plain) && plain.length < size && close - open <= plain.length * 2 + 1)
    return plain.some(({ value, radix }) => value > 0 || radix === 2) || plain.length > 1
      ? [{ bytes: plain, size }]
      : [];
  const lists =
    plain === 'directive'
      ? branchPaths(tokens, group).map(({ taken, elements }) => ({
          bytes: readElements(tokens, elements.length, (index) => elements[index]),
          branch: taken,
        }))
      : [{ bytes: plain, branch: undefined }];
  return lists.flatMap(({ bytes, branch }) =>
    Array.isArray(bytes) && bytes.length >= FEWEST_ROWS ? { bytes, branch } : [],
  );
}

/** The last size in the declaration of a C array or its table, if that is a glyph's; or 0. */
function declaredRows(tokens: Tokens, group: Group): number {
  const isEntry = group.equals < 0;
  const { equals = -1 } = (isEntry ? group.parent : group) ?? {};
  if (tokens.language !== 'c' || equals < 0) return 0;
  for (let at = equals - 1; at >= equals - 1 - MAX_TOKENS_AFTER_SIZE; at--) {
    if (tokens.kind(at) === WORD) continue;
    if (!tokens.is(at, ']') || !tokens.is(at - 2, '[') || tokens.is(at - 3, ']') !== isEntry) return 0;
    const size = Number(tokens.textOf(at - 1));
    return isOneGlyphLong(size) ? size : 0;
  }
  return 0;
}

function readStrings(tokens: Tokens, { open, close }: Group): Literal[] | undefined {
  const { text, starts, ends, language } = tokens;
  const strings: Literal[][] = [];
  for (let at = open; at <= close; at++) {
    if (tokens.kind(at) !== STRING) continue;
    const opening = /^b?["']\\/i.exec(text.slice(starts[at], starts[at] + 3))?.[0];
    const bytes =
      opening &&
      readStringBytes(text, { start: starts[at] + opening.length - 1, end: ends[at] - 1 }, language);
    if (!bytes) return undefined;
    strings.push(bytes);
  }
  return strings.flat();
}

/** `tokenAt` gives the token number of each of `count` places. */
function readElements(
  tokens: Tokens,
  count: number,
  tokenAt: (index: number) => number,
): Literal[] | 'directive' | undefined {
  const { text, kinds, starts, ends, language } = tokens;
  const bytes: Literal[] = [];
  let literal: Literal | undefined;
  let castTokens = 0;
  let depth = 0;
  for (let index = 0; index < count; index++) {
    const at = tokenAt(index);
    const kind = kinds[at];
    if (kind === OPAQUE && text[starts[at]] === '#') return 'directive';
    if (kind === LINE_END) continue;
    if (tokens.is(at, ',')) {
      if (!literal || depth !== 0) return undefined;
      literal = undefined;
      castTokens = 0;
      continue;
    }
    if (!literal && (kind === NUMBER || kind === WORD || kind === STRING)) {
      literal =
        kind === STRING
          ? readTextRow(text, starts[at], ends[at])
          : readLiteral(text, starts[at], ends[at], language);
      if (literal) {
        bytes.push(literal);
        continue;
      }
    }
    // Anything else has to be part of a cast: (byte)14, std::byte{14}, 14 as u8.
    const token = tokens.textOf(at);
    if (token === '(' || (token === '{' && kinds[at - 1] === WORD)) depth++;
    else if (token === ')' || token === '}') depth--;
    else if (!CAST_WORD.test(token) && !(literal ? token === 'as' : /^[:<>]$/.test(token))) return undefined;
    if (++castTokens > MAX_CAST_TOKENS) return undefined;
  }
  return literal || castTokens === 0 ? bytes : undefined;
}
