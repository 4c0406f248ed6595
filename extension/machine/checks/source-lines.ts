// What the checks may ask of the user's C or C++, where neither the run nor the debug information has the answer.
import type { SourceLine } from '../../checks/origins';
import {
  childrenOf,
  isComment,
  loadParser,
  nodesIn,
  type SyntaxNode,
  textOf,
} from '../../common/syntax-tree';

/** The rest of a statement that is wrapped is looked for in so many lines. */
const WRAPPED_LINES = 3;

export interface CallOnLine {
  callee: string;
  arguments: { text: string; names: string[] }[];
  /** Whether the call is a statement of its own. */
  isStatement: boolean;
}

/** What begins on one line. */
export interface ParsedLine {
  names: string[];
  comments: string[];
  calls: CallOnLine[];
  /** This is set on a line with an `if`. `callee` is the function whose result the `if` tests. */
  condition?: { callee?: string };
}

/** Gives undefined for a line that is not at hand. */
export type SourceLines = (place: SourceLine) => ParsedLine | undefined;

/** A line is parsed when a check first asks for it. A check cannot wait, so the parser is loaded here. */
export async function sourceLinesOf(texts: ReadonlyMap<string, string>): Promise<SourceLines> {
  if (texts.size === 0) return () => undefined;
  const parser = await loadParser('c');
  const parsed = new Map<string, ParsedLine | undefined>();
  return ({ file, line }) => {
    const key = `${line} ${file}`;
    if (parsed.has(key) || line < 1) return parsed.get(key);
    const lines =
      texts
        .get(file)
        ?.split(/\r?\n/, line + WRAPPED_LINES)
        .slice(line - 1) ?? [];
    // The grammar reads `f(x);` as a call only inside a function.
    const text = `void f() {\n${lines.join('\n')}\n}`;
    parsed.set(key, lines.length ? secondLineOf(text, parser.parse(text).topNode) : undefined);
    return parsed.get(key);
  };
}

function secondLineOf(text: string, root: SyntaxNode): ParsedLine {
  const start = text.indexOf('\n');
  const end = text.indexOf('\n', start + 1);
  const nodes: SyntaxNode[] = [];
  root.cursor().iterate(({ from, node }) => {
    if (start < from && from < end) nodes.push(node);
  });
  const texts = (some: SyntaxNode[]) => some.map((node) => textOf(text, node));
  const calls = nodes.filter(({ name }) => name === 'CallExpression');
  const condition = nodes.find(({ name }) => name === 'if')?.nextSibling;
  return {
    names: texts(nodes.filter(({ name }) => name.endsWith('Identifier'))),
    comments: texts(nodes.filter(isComment)),
    calls: calls.map((call) => ({
      callee: textOf(text, call.firstChild),
      arguments: childrenOf(call.getChild('ArgumentList'))
        .filter((node) => node.type.is('Expression'))
        .map((node) => ({ text: textOf(text, node), names: texts(nodesIn(node, 'Identifier')) })),
      isStatement: call.parent?.name === 'ExpressionStatement',
    })),
    condition: condition ? { callee: testedCallee(text, condition) } : undefined,
  };
}

/** Finds `f` in `(f() ...)` and in `(OK != f())`. */
function testedCallee(text: string, condition: SyntaxNode): string | undefined {
  const call = nodesIn(condition, 'CallExpression').at(0);
  const isTested =
    call?.from === condition.firstChild?.nextSibling?.from || textOf(text, call?.prevSibling) === '!=';
  return call && isTested ? textOf(text, call.firstChild) : undefined;
}
