// Where the lines that upload and show a glyph belong in C++ or Python.
import { baseName } from '../../common/paths';
import {
  ancestorsOf,
  childrenOf,
  hasError,
  isComment,
  type SyntaxNode,
  textOf,
} from '../../common/syntax-tree';
import { UNKNOWN_DRIVER } from './drivers';
import { type DisplayObject, displayObjectsIn, type MethodCall } from './objects';
import { type DisplayUse, lineStartAt, nextLineAt, type SourceFile } from './outline';
import { endOf, isDirective, pointAfter, statementOf } from './places';

const SETS_CURSOR = ['setCursor', 'cursor_position', 'clear', 'home'];
const LOOPS = ['WhileStatement', 'ForStatement', 'DoStatement'];
const OPEN_ENDED_LOOP = /\bwhile\b|\bfor\s*\(\s*;/;

const functionOf = (node: SyntaxNode) => ancestorsOf(node).find(({ name }) => name === 'FunctionDefinition');

/** Returns a sentence if there is no place to use the display. */
export function findDisplayUse(
  source: SourceFile,
  root: SyntaxNode,
  calls: MethodCall[],
  neighbours: SourceFile[],
  cursor: number,
): DisplayUse | string {
  const { text } = source;
  const objects = displayObjectsIn(source, root);
  if (objects.length === 0) return UNKNOWN_DRIVER;
  const atCursor = statementAt(text, root, cursor);
  const names = [...new Set(objects.map(({ name }) => name))];
  const name = names.length === 1 ? names[0] : names.find((each) => atCursor && works(text, atCursor, each));
  const object = objects.find((each) => each.name === name);
  if (!object)
    return `this file makes several displays. Put the cursor on a line that uses the one you mean.`;
  const { driver, libraryFile } = object;
  const copy = neighbours.find(({ path }) => baseName(path) === libraryFile);
  if (copy && !driver.signature.test(copy.text)) return `${libraryFile} has no ${driver.uploadMethod}.`;

  const own = calls.filter((call) => call.object === name);
  const init = findInit(text, object, objects, own);
  if (typeof init === 'string') return init;
  const methodOf = (statement: SyntaxNode | undefined) =>
    own.find(({ node }) => node.from === statement?.from)?.method ?? '';
  const following = childrenOf(init.parent).filter((node) => node.from > init.from && !isComment(node));
  // The new upload joins the lines that start the display and load its other glyphs.
  const setUp = takeWhile(following, (node) =>
    [...driver.initMethods, driver.uploadMethod].includes(methodOf(node)),
  );
  const lastSetUp = setUp.at(-1) ?? init;
  const uploadAt = pointAfter(source, lastSetUp);
  if (!uploadAt)
    return `${object.name} is made in a block of one line. Give that statement a line of its own.`;

  // A glyph that is shown ahead of a call such as `draw()` would be cleared or covered by it.
  const drawers = drawingFunctions(text, own);
  const draws = (node: SyntaxNode) =>
    works(text, node, object.name) || drawers.some((drawer) => textOf(text, node).startsWith(`${drawer}(`));
  const usesDisplay = (node: SyntaxNode) => node.from > lastSetUp.from && draws(node);
  const inOtherFunction = (node: SyntaxNode) =>
    draws(node) && functionOf(node) && functionOf(node)?.from !== functionOf(init)?.from;
  const straightOn = takeWhile(following, (node) => !LOOPS.includes(node.name) && !isDirective(node));
  const shownAfter =
    atCursor && (usesDisplay(atCursor) || inOtherFunction(atCursor)) && !hasError(atCursor)
      ? atCursor
      : straightOn.findLast((node) => usesDisplay(node) && methodOf(node) !== 'close');
  const showAt = (shownAfter && pointAfter(source, shownAfter)) ?? uploadAt;
  const receiver = own.at(0)?.receiver ?? `${object.name}.`;
  const setsCursorNext =
    showAt.offset !== uploadAt.offset && SETS_CURSOR.includes(methodOf(following.at(setUp.length)));
  return {
    uploadAt,
    showAt,
    upload: (slot, glyphName) => [
      `${receiver}${driver.uploadMethod}(${slot}, ${glyphName})${source.language === 'c' ? ';' : ''}`,
      ...(driver.restoreCursor && !setsCursorNext ? [receiver + driver.restoreCursor] : []),
    ],
    show: (slot) => driver.show(receiver, slot),
  };
}

/** The statement after which the display is ready. */
function findInit(
  text: string,
  { driver, name }: DisplayObject,
  objects: DisplayObject[],
  calls: MethodCall[],
): SyntaxNode | string {
  const starts = driver.initMethods.length
    ? calls.filter(({ method }) => driver.initMethods.includes(method))
    : objects.filter((object) => object.name === name);
  const statements = starts.flatMap(({ node }) => statementOf(node) ?? []);
  const first = statements.at(0);
  if (!first) return `this file never calls ${name}.begin() or ${name}.init().`;
  if (hasError(functionOf(first) ?? first)) return `the code that starts ${name} has a syntax error.`;
  // Starting the display again leaves CGRAM as it is, but of two branches only one is run.
  const branchOf = (node: SyntaxNode) =>
    ancestorsOf(node).find((each) => ['IfStatement', 'TryStatement', 'SwitchStatement'].includes(each.name));
  const isConditional = (other: SyntaxNode) =>
    other.parent?.from === first.parent?.from
      ? /^\s*#\s*el/m.test(text.slice(first.to, other.from))
      : branchOf(first) !== undefined;
  if (statements.slice(1).some(isConditional)) return `${name} is started in more than one branch.`;
  return first;
}

/** The names of the file's functions that use the display, but for those with a loop that may never end. */
function drawingFunctions(text: string, calls: MethodCall[]): string[] {
  return calls.flatMap(({ node }) => {
    const definition = functionOf(node);
    const code = definition ? textOf(text, definition) : '';
    return OPEN_ENDED_LOOP.test(code) ? [] : (/(\w+)\s*\(/.exec(code)?.[1] ?? []);
  });
}

/** Whether a statement begins with a method or a property of an object. */
const works = (text: string, statement: SyntaxNode, object: string) =>
  [`${object}.`, `${object}->`].some((receiver) => textOf(text, statement).startsWith(receiver));

/** The statement on the cursor's line, or on the nearest line above that is not blank. */
function statementAt(text: string, root: SyntaxNode, cursor: number): SyntaxNode | undefined {
  const lineStart = lineStartAt(text, text.slice(0, nextLineAt(text, cursor)).trimEnd().length);
  const start = lineStart + Math.max(0, text.slice(lineStart).search(/\S/));
  const statement = statementOf(root.resolveInner(start, 1));
  return statement && endOf(text, statement) > start ? statement : undefined;
}

function takeWhile<Item>(items: Item[], test: (item: Item) => boolean): Item[] {
  const end = items.findIndex((item) => !test(item));
  return end < 0 ? items : items.slice(0, end);
}
