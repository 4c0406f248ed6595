// How brackets nest, and what stands before each in its statement. Positions here are token numbers.
import { LINE_END, NUMBER, OPAQUE, STRING, type Tokens, WORD } from './tokens';

interface TokenStatement {
  first: number;
  /** The token number of the group's semicolon, or -1. */
  semicolon: number;
}

/** A pair of brackets, or a run of adjacent strings. */
export interface Group {
  open: number;
  /** The token number of the closing bracket, or -1 if there is none. */
  close: number;
  parent?: Group;
  statement: TokenStatement;
  /** The index of the parent's comma-separated element that holds this group, and that element's first token. */
  position: number;
  elementStart: number;
  /** The last `=` and the first `:` before it in that element, or -1. */
  equals: number;
  colon: number;
  /** How many of this group's elements hold a group. */
  nestedElements: number;
  /** The group holds statements, not values. */
  isBlock: boolean;
}

interface NestingLevel extends Pick<Group, 'position' | 'elementStart' | 'equals' | 'colon' | 'statement'> {
  group?: Group;
  lastNestedPosition: number;
}

const levelIn = (group: Group | undefined, first: number): NestingLevel => ({
  group,
  position: 0,
  elementStart: first,
  equals: -1,
  colon: -1,
  statement: { first, semicolon: -1 },
  lastNestedPosition: -1,
});

const OPENING: Record<string, string> = { ')': '(', ']': '[', '}': '{' };
/** After one of these characters, an equals sign is part of a longer operator. */
const BEFORE_EQUALS = new Set('=!<+-*/%&|^');
const AFTER_EQUALS = new Set('=>');

/** Every group, in the order in which they open. */
export function groupsOf(tokens: Tokens): Group[] {
  const { kinds, starts, ends, text } = tokens;
  const groups: Group[] = [];
  const outer: NestingLevel[] = [];
  let level = levelIn(undefined, 0);

  function startElement(first: number): void {
    level.elementStart = first;
    level.equals = level.colon = -1;
  }

  function startStatement(first: number): void {
    startElement(first);
    level.statement = { first, semicolon: -1 };
  }

  function countNested(): void {
    if (level.group && level.lastNestedPosition !== level.position) level.group.nestedElements++;
    level.lastNestedPosition = level.position;
  }

  function addGroup(open: number): Group {
    const { group: parent, statement, position, elementStart, equals, colon } = level;
    countNested();
    const group = {
      open,
      close: -1,
      parent,
      statement,
      position,
      elementStart,
      equals,
      colon,
      nestedElements: 0,
      isBlock: false,
    };
    groups.push(group);
    return group;
  }

  function closeGroup(at: number, bracket: string): void {
    const { group } = level;
    if (!group) return;
    const matches = tokens.is(group.open, OPENING[bracket]);
    // A wrong bracket still ends the group, so that one slip does not swallow the rest of the file.
    if (!matches && tokens.is(group.open, '{')) return;
    level = outer.pop() ?? level;
    if (matches) group.close = at;
    // A word never follows the brace of a value, so this was a block, if only an empty one.
    if (bracket === '}' && (group.isBlock || (level.equals < 0 && tokens.kind(at + 1) === WORD))) {
      if (level.group && tokens.is(level.group.open, '{')) level.group.isBlock = true;
      startStatement(at + 1);
    }
  }

  for (let at = 0; at < tokens.count; at++) {
    const kind = kinds[at];
    if (kind === LINE_END) {
      if (!level.group) startStatement(at + 1);
      else if (level.elementStart === at) level.elementStart++;
    } else if (kind === OPAQUE) {
      if (level.statement.first === at) level.statement.first++;
      if (level.elementStart === at) level.elementStart++;
    } else if (kind === STRING && text[starts[at] + 1] !== '\\' && text[starts[at] + 2] !== '\\') {
      // Rows begin with an escape, so this is text, and needs no group.
      countNested();
    } else if (kind === STRING) {
      const group = addGroup(at);
      group.close = at;
      for (
        let next = at + 1;
        tokens.kind(next) === STRING || (level.group && tokens.kind(next) === LINE_END);
        next++
      )
        if (kinds[next] === STRING) at = group.close = next;
    } else if (kind > OPAQUE) {
      const character = text[starts[at]];
      if (character === ',') {
        // The comma of array<uint8_t, 8> separates no elements.
        if (tokens.is(at + 2, '>')) continue;
        level.position++;
        startElement(at + 1);
      } else if (
        character === '[' &&
        (kinds[at + 1] === WORD || kinds[at + 1] === NUMBER) &&
        tokens.is(at + 2, ']')
      ) {
        // A plain index is the commonest bracket, and passing over it saves time.
        at += 2;
      } else if (character === '(' || character === '[' || character === '{') {
        const group = addGroup(at);
        outer.push(level);
        level = levelIn(group, at + 1);
      } else if (character === ')' || character === ']' || character === '}') closeGroup(at, character);
      else if (tokens.is(at, ';')) {
        if (level.group && tokens.is(level.group.open, '{')) level.group.isBlock = true;
        level.statement.semicolon = at;
        startStatement(at + 1);
      } else if (character === '=') {
        const isOperator = BEFORE_EQUALS.has(text[starts[at] - 1]) || AFTER_EQUALS.has(text[ends[at]]);
        if (!isOperator) level.equals = at;
      } else if (character === ':' && level.colon < 0 && !tokens.is(at - 1, ':') && !tokens.is(at + 1, ':'))
        level.colon = at;
    }
  }
  return groups;
}

const BEFORE_A_VALUE = /^(?:return|in|yield|mut|else|if|or|and|not)$/;

/** The name that stands right before a bracket and makes it a call or an index. */
export function calleeOf(tokens: Tokens, { open }: Group): string {
  const word = tokens.is(open, '(') || tokens.is(open, '[') ? tokens.word(open - 1) : '';
  return word && !BEFORE_A_VALUE.test(word) ? word : '';
}
