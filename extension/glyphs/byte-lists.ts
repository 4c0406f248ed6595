// Reads a group as a list of bytes, if that is all it holds.
import { calleeOf, type Group } from './groups';
import { type Literal, readLiteral, readStringBytes } from './literal';
import { LINE_END, NUMBER, STRING, type Tokens, WORD } from './tokens';

const FEWEST_ROWS = 7;
const MAX_CAST_TOKENS = 12;
const CAST_WORD = /^(?:byte|char|unsigned|const|int|std|static_cast|u(?:int)?8(?:_t)?|uchar|uint8_c)$/i;
const LIST_BRACKETS = { c: '{', python: '([', rust: '[', lcd: '' };

export function readByteList(tokens: Tokens, group: Group): Literal[] | undefined {
  const bytes = tokens.kind(group.open) === STRING ? readStrings(tokens, group) : readElements(tokens, group);
  return bytes && bytes.length >= FEWEST_ROWS ? bytes : undefined;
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

function readElements(tokens: Tokens, group: Group): Literal[] | undefined {
  const { text, kinds, starts, ends, language } = tokens;
  const { open, close } = group;
  if (close - open < FEWEST_ROWS * 2 || !LIST_BRACKETS[language].includes(text[starts[open]]))
    return undefined;
  if (calleeOf(tokens, group)) return undefined;
  const bytes: Literal[] = [];
  let literal: Literal | undefined;
  let castTokens = 0;
  let depth = 0;
  for (let at = open + 1; at < close; at++) {
    const kind = kinds[at];
    if (kind === LINE_END) continue;
    if (tokens.is(at, ',')) {
      if (!literal || depth !== 0) return undefined;
      literal = undefined;
      castTokens = 0;
      continue;
    }
    if (!literal && (kind === NUMBER || kind === WORD)) {
      literal = readLiteral(text, starts[at], ends[at], language);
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
