// Syntax trees of users' source, from Lezer. A parser is loaded when it is first needed.
import type { SyntaxNode } from '@lezer/common';
import { TimeSlicer } from './time-slicer';

export type { SyntaxNode };

const PARSERS = {
  /** This parser reads C, C++ and Arduino sketches. */
  c: async () => (await import('@lezer/cpp')).parser,
  python: async () => (await import('@lezer/python')).parser,
  rust: async () => (await import('@lezer/rust')).parser,
};

export type ParsedLanguage = keyof typeof PARSERS;

export const loadParser = (language: ParsedLanguage) => PARSERS[language]();

/** Any text gives a tree. What the parser cannot read becomes error nodes. */
export async function parseSource(text: string, language: ParsedLanguage): Promise<SyntaxNode> {
  // The grammar of C++ takes no CR in a directive. A blank in its place keeps every offset.
  const parse = (await loadParser(language)).startParse(text.replace(/(\\?)\r\n/g, ' $1\n'));
  const slicer = new TimeSlicer();
  for (let steps = 1; ; steps++) {
    const tree = parse.advance();
    if (tree) return tree.topNode;
    if (steps % 64 === 0) await slicer.pause();
  }
}

export const textOf = (text: string, node: SyntaxNode | null | undefined) =>
  node ? text.slice(node.from, node.to) : '';

export const isComment = ({ name }: SyntaxNode) => name.endsWith('Comment');

export function childrenOf(node: SyntaxNode | null | undefined): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node?.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

/** The nodes of one type within a node, itself included, in source order. */
export function nodesIn(root: SyntaxNode, name: string): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  root.cursor().iterate((each) => {
    if (each.name === name) found.push(each.node);
  });
  return found;
}

export const hasError = (node: SyntaxNode) => nodesIn(node, '⚠').length > 0;

/** A node and all that hold it, from the inside out. */
export function ancestorsOf(node: SyntaxNode): SyntaxNode[] {
  const chain = [node];
  for (let { parent } = node; parent; { parent } = parent) chain.push(parent);
  return chain;
}
