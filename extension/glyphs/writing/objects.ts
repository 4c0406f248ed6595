// Finds the display objects that a file makes, and the methods that it calls.
import { childrenOf, isComment, nodesIn, type SyntaxNode, textOf } from '../../common/syntax-tree';
import { type Driver, DRIVERS } from './drivers';
import type { SourceFile, UploadCall } from './outline';

export interface DisplayObject {
  driver: Driver;
  name: string;
  /** The object's declaration in C, or its assignment in Python. */
  node: SyntaxNode;
  /** The header or module that declares the object's class. */
  libraryFile: string;
}

export interface MethodCall {
  node: SyntaxNode;
  object: string;
  receiver: string;
  method: string;
  args: SyntaxNode[];
}

export function methodCallsIn(text: string, root: SyntaxNode): MethodCall[] {
  return nodesIn(root, 'CallExpression').flatMap((node) => {
    const callee = node.firstChild;
    if (!callee?.lastChild || !['FieldExpression', 'MemberExpression'].includes(callee.name)) return [];
    const object = textOf(text, callee.firstChild);
    const isPointer = text.slice(callee.from + object.length, callee.lastChild.from).includes('->');
    const args = childrenOf(node.lastChild).filter((arg) => /^\w/.test(arg.name) && !isComment(arg));
    const method = textOf(text, callee.lastChild);
    return { node, object, receiver: object + (isPointer ? '->' : '.'), method, args };
  });
}

export function uploadCallsIn(text: string, root: SyntaxNode, calls: MethodCall[]): UploadCall[] {
  return calls
    .filter(({ method }) => DRIVERS.some(({ uploadMethod }) => uploadMethod === method))
    .filter(({ object, args }) => args.length >= 2 && object !== 'self' && object !== 'this')
    .map(({ args: [slot, glyph] }) => {
      const value = Number(constantValue(text, root, textOf(text, slot)));
      return {
        // The libraries keep only the low three bits of a slot.
        slot: Number.isInteger(value) ? value & 7 : undefined,
        glyphName: textOf(text, glyph.name === 'CastExpression' ? glyph.lastChild : glyph),
      };
    });
}

/** Gives the value of a name that is assigned once and is no variable. Any other name is returned as it is. */
function constantValue(text: string, root: SyntaxNode, name: string): string {
  const values = [
    ...nodesIn(root, 'PreprocDirective').filter(({ firstChild }) => firstChild?.name === '#define'),
    ...nodesIn(root, 'InitDeclarator').filter(
      ({ parent }) => parent?.getChild('const') ?? parent?.getChild('constexpr'),
    ),
    ...nodesIn(root, 'AssignStatement').filter(() => name === name.toUpperCase()),
  ].flatMap((node) => {
    const parts = childrenOf(node).filter((part) => part.name !== '#define' && !isComment(part));
    return parts.length > 1 && textOf(text, parts[0]) === name ? textOf(text, parts.at(-1)) : [];
  });
  return values.length === 1 ? values[0] : name;
}

export const displayObjectsIn = (source: SourceFile, root: SyntaxNode) =>
  source.language === 'c' ? objectsInC(source.text, root) : objectsInPython(source.text, root);

function objectsInC(text: string, root: SyntaxNode): DisplayObject[] {
  const ownClasses = [...nodesIn(root, 'ClassSpecifier'), ...nodesIn(root, 'StructSpecifier')].map((node) =>
    textOf(text, node.getChild('TypeIdentifier')),
  );
  return nodesIn(root, 'Declaration').flatMap((node) => {
    const type = node.getChild('TypeIdentifier');
    const className = textOf(text, type);
    const driver = DRIVERS.find(({ language, classes }) => language === 'c' && classes.test(className));
    if (!driver || !type || ownClasses.includes(className)) return [];
    return childrenOf(node)
      .filter(({ from }) => from >= type.to)
      .flatMap((declarator) => nodesIn(declarator, 'Identifier').slice(0, 1))
      .map((name) => ({ driver, name: textOf(text, name), node, libraryFile: `${className}.h` }));
  });
}

function objectsInPython(text: string, root: SyntaxNode): DisplayObject[] {
  const imports = importsIn(text, root);
  return nodesIn(root, 'AssignStatement').flatMap((node) => {
    const call = node.getChild('CallExpression');
    if (!call) return [];
    const [head, ...rest] = textOf(text, call.firstChild).split('.');
    const known = imports.get(head);
    const origins = known === undefined ? [...imports.keys()].filter((key) => key.endsWith('.*')) : [known];
    return origins.flatMap((origin) => {
      const path = [...origin.replace('*', head).split('.'), ...rest];
      const className = path.pop() ?? '';
      const driver = DRIVERS.find(
        ({ classes, modules }) => classes.test(className) && modules?.test(path.join('.')),
      );
      const libraryFile = `${path.at(-1) ?? ''}.py`;
      return driver ? { driver, name: textOf(text, node.firstChild), node, libraryFile } : [];
    });
  });
}

/** Maps each imported name to its dotted path. A star import is listed as `module.*`. */
function importsIn(text: string, root: SyntaxNode): Map<string, string> {
  const imports = new Map<string, string>();
  for (const statement of nodesIn(root, 'ImportStatement')) {
    const words = childrenOf(statement)
      .filter((part) => !isComment(part) && part.name !== '(' && part.name !== ')')
      .map((part) => (['import', 'as'].includes(part.name) ? ` ${part.name} ` : textOf(text, part)));
    const [from, names = ''] = words.join('').split(' import ');
    const prefix = from && `${from.slice('from'.length)}.`;
    for (const entry of names.split(',')) {
      const [path, alias = ''] = entry.split(' as ');
      const [head] = path.split('.');
      if (path === '' || path === '*') imports.set(`${prefix}*`, `${prefix}*`);
      else imports.set(alias || head, prefix + (alias ? path : head));
    }
  }
  return imports;
}
