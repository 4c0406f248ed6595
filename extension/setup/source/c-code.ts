// The constants, objects and calls in preprocessed C or C++.
import { parser } from '@lezer/cpp';
import { childrenOf, type SyntaxNode, textOf } from '../../common/syntax-tree';
import type { Steps } from '../../common/time-slicer';
import type { Definitions, WrittenCall } from './definitions';
import { evaluate, isBuiltInType, isWord, tokensOf } from './expression';
import { walk } from './walk';

/** `PINB & mask` or `PINB >> bit`, where the port may be any name. */
export interface BitTest {
  port: string;
  bit: string[];
  isMask: boolean;
}

/** Longer expressions are tables and texts. */
const MAX_EXPRESSION_LENGTH = 6000;
const MAX_OPERAND_LENGTH = 120;
const PUNCTUATION = new Set('(){},');
const CLASS_NAMES = ['TypeIdentifier', 'ScopedTypeIdentifier', 'TemplateType'];

const itemsOf = (list: SyntaxNode | null) => childrenOf(list).filter(({ name }) => !PUNCTUATION.has(name));

/** Collects the calls of a program's files, and adds its enumerators, globals and local constants to the definitions. */
export class CodeReader {
  readonly calls: WrittenCall[] = [];
  readonly bitTests: BitTest[] = [];
  private text = '';

  constructor(private readonly definitions: Definitions) {}

  read(text: string): Steps {
    this.text = text;
    let functionEnd = 0;
    const declare = (node: SyntaxNode) => this.declare(node, node.from < functionEnd);
    return walk(parser, text, {
      FunctionDefinition: ({ to }) => (functionEnd = Math.max(functionEnd, to)),
      Declaration: declare,
      FieldDeclaration: declare,
      EnumeratorList: (node) => this.enumerate(node),
      CallExpression: (node) => this.call(node),
      NewExpression: (node) =>
        this.addCall(this.classOf(node), this.holderOf(node), node.getChild('ArgumentList')),
      BinaryExpression: (node) => this.testBit(node),
    });
  }

  private tokens(node: SyntaxNode | null | undefined, longest = MAX_EXPRESSION_LENGTH): string[] {
    return node && node.to - node.from <= longest ? tokensOf(textOf(this.text, node)) : [];
  }

  /** Gives `c` for `a.b->c`, `a::c` and `c<1>`. */
  private nameOf(node: SyntaxNode | null | undefined): string | undefined {
    while (node?.firstChild) node = node.name.startsWith('Template') ? node.firstChild : node.lastChild;
    return node?.name.endsWith('Identifier') ? textOf(this.text, node) : undefined;
  }

  private classOf(node: SyntaxNode | null | undefined): string | undefined {
    const name = this.nameOf(childrenOf(node).find((child) => CLASS_NAMES.includes(child.name)));
    return isBuiltInType(name) ? undefined : name;
  }

  /** The variable that is given a value, as in `lcd = new Lcd()`. */
  private holderOf({ parent, prevSibling }: SyntaxNode): string | undefined {
    const isAssigned = parent?.name === 'InitDeclarator' || parent?.name === 'AssignmentExpression';
    return isAssigned ? this.nameOf(prevSibling) : undefined;
  }

  private addCall(callee: string | undefined, object: string | undefined, list: SyntaxNode | null): void {
    if (!callee || (list && list.to - list.from > MAX_EXPRESSION_LENGTH)) return;
    const args = itemsOf(list).map((item) => this.tokens(item));
    // The grammar cannot tell `Dht dht(PIN)` from a prototype, but a prototype's parameters have types.
    const isPrototype =
      list?.name === 'ParameterList' &&
      (!args.length || args.some(([a, b]) => isBuiltInType(a) || (isWord(a) && isWord(b))));
    if (!isPrototype) this.calls.push({ callee, ...(object && { object }), args });
  }

  private call(node: SyntaxNode): void {
    const { firstChild: target, parent } = node;
    const callee = this.nameOf(target);
    const declaration = parent?.name === 'InitDeclarator' ? parent.parent : undefined;
    const constructs = declaration?.getChild('auto') ?? this.classOf(declaration) === callee;
    const owner = target?.name === 'FieldExpression' ? this.nameOf(target.firstChild) : undefined;
    this.addCall(callee, owner ?? (constructs ? this.holderOf(node) : undefined), node.lastChild);
  }

  private declare(node: SyntaxNode, isLocal: boolean): void {
    const children = childrenOf(node);
    const has = (keyword: string) => children.some(({ name }) => name === keyword);
    const type = has('extern') ? undefined : this.classOf(node);
    const isConstant = !isLocal || has('const') || has('constexpr');
    for (const child of children) {
      const isWrapped = ['InitDeclarator', 'FunctionDeclarator'].includes(child.name);
      let declarator = isWrapped ? child.firstChild : child;
      // A member's value follows its name, with no node around the two.
      const last = isWrapped ? child.lastChild : child.nextSibling;
      const value = last?.name === ',' ? null : last;
      const isArray = child.name === 'ArrayDeclarator' || declarator?.name === 'ArrayDeclarator';
      while (declarator?.name === 'ArrayDeclarator') declarator = declarator.firstChild;
      if (declarator?.name !== 'Identifier' && declarator?.name !== 'FieldIdentifier') continue;
      const name = textOf(this.text, declarator);
      const isAssigned = value && this.text.slice(declarator.to, value.from).includes('=');
      if (type && !isAssigned && !isArray) this.addCall(type, name, value);
      else if (value && isConstant && child.name !== 'FunctionDeclarator') {
        const tokens = this.tokens(isAssigned || isArray ? value : itemsOf(value).at(0));
        const isCall = isWord(tokens[0]) && !isBuiltInType(tokens[0]) && tokens[1] === '(';
        if (tokens.length && !isCall) this.definitions.add(name, tokens);
      }
    }
  }

  private enumerate(list: SyntaxNode): void {
    let next: number | undefined = 0;
    for (const { firstChild: name } of list.getChildren('Enumerator')) {
      const given = this.tokens(name?.nextSibling);
      const value: number | undefined = given.length ? evaluate(given, this.definitions) : next;
      const tokens = value === undefined ? given : [String(value)];
      if (tokens.length) this.definitions.add(textOf(this.text, name), tokens);
      next = value === undefined ? undefined : value + 1;
    }
  }

  private testBit({ firstChild: left, lastChild: right }: SyntaxNode): void {
    const sign = textOf(this.text, left?.nextSibling);
    if (sign !== '&' && sign !== '>>') return;
    const port = this.tokens(left, MAX_OPERAND_LENGTH).find((token) => isWord(token));
    if (port) this.bitTests.push({ port, bit: this.tokens(right, MAX_OPERAND_LENGTH), isMask: sign === '&' });
  }
}
