// Finds the places where a declaration is legal in C, Python or Rust.
import {
  ancestorsOf,
  childrenOf,
  hasError,
  isComment,
  nodesIn,
  type SyntaxNode,
  textOf,
} from '../../common/syntax-tree';
import { indentAt, type InsertionPoint, lineStartAt, nextLineAt, type SourceFile } from './outline';

const BLOCKS = ['Program', 'CompoundStatement', 'Script', 'Body', 'SourceFile', 'Block', 'DeclarationList'];
const IMPORT = /^(?:#\s*include|import|from|use|extern crate)\b/;
const AMONG_IMPORTS = ['PreprocDirective', 'ExpressionStatement', 'InnerAttribute'];
/** These items end with a brace. Any other item of C needs its semicolon. */
const BRACED_ITEMS = [
  'FunctionDefinition',
  'NamespaceDefinition',
  'LinkageSpecification',
  'TemplateDeclaration',
];

export const isDirective = ({ name }: SyntaxNode) => name === 'PreprocDirective';

/** A node of Python or a directive includes the line ends after it. */
export const endOf = (text: string, node: SyntaxNode) => node.from + textOf(text, node).trimEnd().length;

/** The statement of a block that holds a node. */
export const statementOf = (node: SyntaxNode) =>
  ancestorsOf(node).find(({ parent }) => parent && BLOCKS.includes(parent.name));

/** Gives undefined in a block of Python that is written on the line of its colon. */
export function pointAfter(
  { text, language }: SourceFile,
  statement: SyntaxNode,
): InsertionPoint | undefined {
  const end = endOf(text, statement);
  const next = nextLineAt(text, end);
  const indent = indentAt(text, statement.from);
  if (language === 'python')
    return lineStartAt(text, statement.from) + indent.length === statement.from
      ? { offset: next, indent }
      : undefined;
  return /^\s*(?:\/\/.*[^\\\s]\s*)?$/.test(text.slice(end, next))
    ? { offset: next, indent }
    : { offset: end };
}

export function importsEndOf({ text }: SourceFile, root: SyntaxNode): number {
  let end = 0;
  for (const node of childrenOf(root)) {
    if (IMPORT.test(textOf(text, node))) end = nextLineAt(text, endOf(text, node));
    else if (!isComment(node) && !AMONG_IMPORTS.includes(node.name)) break;
  }
  return end;
}

/**
 * The line starts between whole items of the top level, outside every `#if`.
 * They stop at the first item that the parser cannot read, since it may have lost its place there.
 */
export function topLevelPlaces(source: SourceFile, root: SyntaxNode): number[] {
  const { text, language } = source;
  const items = childrenOf(root);
  const first = firstPlace(source, items);
  const places = [first];
  const wantedDepth = includeGuardOf(text, items) ? 1 : 0;
  let depth = 0;
  let isWhole = true;
  for (const [index, item] of items.entries()) {
    if (hasError(item)) break;
    const end = endOf(text, item);
    const next = items.at(index + 1)?.from ?? text.length;
    // The semicolon after a struct is in no node.
    const gapEnd = end + text.slice(end, next).trimEnd().length;
    for (const directive of nodesIn(item, 'PreprocDirective')) depth += depthChange(textOf(text, directive));
    if (language === 'c' && !isComment(item) && !isDirective(item))
      isWhole = BRACED_ITEMS.includes(item.name) || text[gapEnd - 1] === ';';
    else if (gapEnd > end && text[gapEnd - 1] === ';') isWhole = true;
    if (!isWhole || depth !== wantedDepth || text[gapEnd - 1] === '\\') continue;
    for (let at = nextLineAt(text, gapEnd); at <= next; at = nextLineAt(text, at)) {
      if (at > first) places.push(at);
      if (at === text.length) break;
    }
  }
  return places;
}

const depthChange = (directive: string) =>
  Number(/^#\s*if/.test(directive)) - Number(/^#\s*endif/.test(directive));

/** The `#define` of a header's guard. A declaration outside the guard could be compiled twice. */
function includeGuardOf(text: string, items: SyntaxNode[]): SyntaxNode | undefined {
  const code = items.filter((item) => !isComment(item));
  const name = /^#\s*ifndef\s+(\w+)/.exec(textOf(text, code.at(0)))?.[1];
  if (!name || /^#\s*define\s+(\w+)/.exec(textOf(text, code.at(1)))?.[1] !== name) return undefined;
  let depth = 0;
  const closing = code.find((item) => isDirective(item) && (depth += depthChange(textOf(text, item))) === 0);
  return closing === undefined || closing === code.at(-1) ? code[1] : undefined;
}

/** The first line after all that has to open the file. */
function firstPlace({ text, language }: SourceFile, items: SyntaxNode[]): number {
  const firstCode = items.find((item) => !isComment(item));
  const mustLead = (item: SyntaxNode) => {
    const written = textOf(text, item);
    if (language === 'rust') return /^(?:#!|\/\/!|\/\*!)/.test(written);
    if (isComment(item)) return item.from <= nextLineAt(text, 0) && /^#(?:!|.*coding[:=])/.test(written);
    const isDocstring = item === firstCode && item.firstChild?.name.endsWith('String') === true;
    return isDocstring || /^from\s+__future__\b/.test(written);
  };
  const last = language === 'c' ? includeGuardOf(text, items) : items.findLast(mustLead);
  if (!last) return 0;
  // A comment that begins on the same line may run on over several.
  let place = nextLineAt(text, endOf(text, last));
  for (const item of items) {
    if (item.from >= place) break;
    if (hasError(item)) return 0;
    place = Math.max(place, nextLineAt(text, endOf(text, item)));
  }
  return place;
}
