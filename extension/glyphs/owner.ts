// Works outwards from a list of bytes to the declaration, table or call that it belongs to.
import { calleeOf, type Group } from './groups';
import { STRING, type Tokens } from './tokens';
import { isUpload } from './vocabulary';

export interface Owner {
  /** The outermost group of the value, which all entries of a table share. */
  root: Group;
  /** The declared name, or nothing. */
  variable: string;
  /** The entry's own key or field, or nothing. */
  key: string;
  /** The name to show, such as `heart` or `table[2]`. */
  name: string;
  /** The function that the array is passed to directly, or nothing. */
  callee: string;
  isEntry: boolean;
  /** Offsets of where the declaration or entry begins, and of where the declaration ends. */
  start: number;
  declarationEnd: number;
}

const MAX_DEPTH = 8;
const MAX_HEAD_TOKENS = 60;
const WRAPPER = /^(?:bytes|bytearray|tuple|list|array|const|memoryview|Uint8Array|Some|from|to_array)$/;
const ATTRIBUTE = /^(?:PROGMEM|\w+_ATTR|\w+MEM|__\w+|alignas|const|code)$/;
const BEFORE_A_NAME = /^(?:const|static|let|mut|pub)$/;

export function ownerOf(tokens: Tokens, list: Group): Owner {
  let root = list;
  let path = '';
  let key = '';
  let label = '';
  let callee = '';
  let first: number | undefined;
  let named = -1;
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const { parent } = root;
    const inValue = parent !== undefined && !parent.isBlock;
    const keyAt = inValue ? keyOf(tokens, root) : -1;
    if (keyAt < 0 && (root.equals >= 0 || !inValue)) named = variableOf(tokens, root);
    if (!inValue || named >= 0) break;

    const called = calleeOf(tokens, parent);
    if (called && !WRAPPER.test(called)) callee ||= called;
    if (keyAt >= 0) {
      const isText = tokens.kind(keyAt) === STRING;
      const text = isText ? tokens.textOf(keyAt).slice(1, -1) : tokens.textOf(keyAt);
      const isIndex = tokens.is(keyAt - 1, '[') || (tokens.language === 'python' && !called);
      key ||= text;
      if (isText) label ||= text + path;
      else if (isIndex) path = `[${text}]${path}`;
      if (isText || isIndex) first ??= root.elementStart;
    } else if (!called && (parent.nestedElements > 1 || tokens.is(parent.open, '['))) {
      if (!isRecord(tokens, root)) {
        path = `[${root.position}]${path}`;
        first ??= root.elementStart;
      }
    }
    root = parent;
    if (isUpload(called)) break;
  }
  const variable = named < 0 ? '' : tokens.textOf(named);
  if (!path && root !== list && isTwoDimensional(tokens, named)) [path, first] = ['[0]', list.open];
  const plainName = [variable, path ? '' : key].filter(Boolean).join('.');
  return {
    root,
    variable,
    key,
    name: label || (plainName || 'glyph') + path,
    callee,
    isEntry: first !== undefined,
    start: tokens.starts[first ?? (named < 0 ? root.open : named)],
    declarationEnd: endOfDeclaration(tokens, root, list),
  };
}

/** The key in `"heart": …`, `rows: …`, `.rows = …`, `[HEART] = …` or a call's `bitmap=…`, or -1. */
function keyOf(tokens: Tokens, { elementStart, equals, colon, parent }: Group): number {
  if (equals < 0) return colon === elementStart + 1 || tokens.is(colon - 2, '.') ? colon - 1 : -1;
  if (tokens.is(elementStart, '.') || tokens.is(elementStart, '[')) return elementStart + 1;
  return equals === elementStart + 1 && parent && calleeOf(tokens, parent) ? elementStart : -1;
}

/** Recognises `{ "heart", { … } }`, where the rows are a field and not an entry. */
const isRecord = (tokens: Tokens, { parent }: Group) =>
  parent?.nestedElements === 2 &&
  tokens.kind(parent.open + 1) === STRING &&
  !tokens.textOf(parent.open + 1).includes('\\');

const isTwoDimensional = (tokens: Tokens, name: number) =>
  name >= 0 && [2, 3].some((gap) => tokens.is(name + gap, ']') && tokens.is(name + gap + 1, '['));

/** The token that names what the group initialises, or -1. */
function variableOf(tokens: Tokens, { open, equals, colon, elementStart }: Group): number {
  const isC = tokens.language === 'c';
  // Only C++ and macros do without the equals sign.
  if (equals < 0 && !(isC && tokens.is(open, '{'))) return -1;
  if (!isC && colon >= 0 && colon < equals && tokens.word(colon - 1)) {
    const isAnnotation =
      colon - 1 === elementStart || tokens.is(colon - 2, '.') || BEFORE_A_NAME.test(tokens.word(colon - 2));
    if (isAnnotation) return colon - 1;
  }
  // Go declares with `:=`.
  const last = (equals < 0 ? open : equals) - (tokens.is(equals - 1, ':') ? 2 : 1);
  let attribute = -1;
  for (let at = last, depth = 0; at >= elementStart && last - at < MAX_HEAD_TOKENS; at--) {
    if (tokens.is(at, ']') || tokens.is(at, ')')) depth++;
    else if (tokens.is(at, '[') || tokens.is(at, '(')) depth--;
    else if (depth === 0) {
      const word = tokens.word(at);
      if (!word || word === 'return') break;
      if (!isC || tokens.is(at + 1, '[') || !(ATTRIBUTE.test(word) || followsBrackets(tokens, at))) return at;
      attribute = at;
    }
  }
  return attribute;
}

/** A word after an array's size is some compiler's attribute, whatever it is called. */
const followsBrackets = (tokens: Tokens, at: number) => tokens.is(at - 1, ']') && !tokens.is(at - 2, ']');

function endOfDeclaration(tokens: Tokens, root: Group, list: Group): number {
  let outermost = root;
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const { parent } = outermost;
    if (!parent || parent.isBlock || parent.close < 0) break;
    outermost = parent;
  }
  return tokens.ends[Math.max(outermost.statement.semicolon, outermost.close, list.close)];
}

/** The words of the statement before the value, among which is its type. */
export function headOf(tokens: Tokens, { statement, open }: Group): string {
  const words: string[] = [];
  for (let at = Math.max(statement.first, open - MAX_HEAD_TOKENS); at < open; at++)
    words.push(tokens.word(at));
  return words.join(' ');
}
