// The constants, calls and pin names in a Python program's text.
import { parser } from '@lezer/python';
import type { Evidence, PinName } from '../../common/evidence';
import { childrenOf, type SyntaxNode, textOf } from '../../common/syntax-tree';
import type { Steps } from '../../common/time-slicer';
import { Definitions, type WrittenCall } from './definitions';
import { MAX_PARSED_LENGTH, walk, withoutTables } from './walk';

const PIN_CLASSES = ['Pin', 'DigitalInOut', 'ADC', 'AnalogIn'];
const LISTS = ['ArrayExpression', 'TupleExpression'];
const ARITHMETIC = ['BinaryExpression', 'UnaryExpression', 'ParenthesizedExpression'];
/** Longer expressions are tables and texts. */
const MAX_EXPRESSION_LENGTH = 1500;
const MAX_WRAPPERS = 2;
const ADC_CHANNELS = 4;
const RP2040_FIRST_ADC_PIN = 26;

/** `source` has no comments. */
export function* readPythonEvidence(source: string): Steps<Evidence> {
  const text = withoutTables(source.split(/\r\n?|\n/)).slice(0, MAX_PARSED_LENGTH);
  const reader = new PythonReader(text);
  yield* walk(parser, text, {
    AssignStatement: (node) => reader.assign(node),
    CallExpression: (node) => reader.call(node),
  });
  const { definitions, calls, pins } = reader;
  return {
    isPython: true,
    symbols: [],
    source,
    constants: yield* definitions.constants(),
    calls: yield* definitions.resolve(calls),
    pinNames: pins.flatMap((pin) => namesOf(pin, definitions)),
  };
}

interface PinObject {
  type: string;
  argument: string[];
  holder?: string;
}

/** A constant that holds the pin's number names it. Otherwise the variable that holds its object does. */
function namesOf({ type, argument, holder }: PinObject, definitions: Definitions): PinName[] {
  const name = argument.length === 1 && definitions.definitionOf(argument[0]) ? argument[0] : holder;
  const pin = definitions.textOf(argument).replace(/^board\./, '');
  if (name === undefined || !/^\w+$/.test(pin)) return [];
  // A small number is a pin on an ESP32, but a channel on an RP2040 or an ESP8266.
  const isChannel = type === 'ADC' && Number(pin) < ADC_CHANNELS;
  const pins = isChannel ? [pin, String(RP2040_FIRST_ADC_PIN + Number(pin)), `A${pin}`] : [pin];
  return pins.map((each) => ({ name, pin: each, analog: type === 'ADC' || type === 'AnalogIn' }));
}

/** The nodes between the commas of a list. A keyword argument is three nodes. */
function splitAtCommas(nodes: SyntaxNode[]): SyntaxNode[][] {
  const items: SyntaxNode[][] = [[]];
  for (const node of nodes) {
    if (node.name === ',') items.push([]);
    else if (node.name !== 'TypeDef') items[items.length - 1].push(node);
  }
  return items.filter(({ length }) => length);
}

const itemsOf = (list: SyntaxNode | null) => splitAtCommas(childrenOf(list).slice(1, -1));

class PythonReader {
  readonly definitions = new Definitions();
  readonly calls: WrittenCall[] = [];
  readonly pins: PinObject[] = [];

  constructor(private readonly text: string) {}

  /** Within a function or a class, only a plain number or a list is taken for a constant. */
  assign(node: SyntaxNode): void {
    const children = childrenOf(node);
    const equals = children.findLastIndex(({ name }) => name === 'AssignOp');
    if (equals < 0) return;
    const [targets, values] = [children.slice(0, equals), children.slice(equals + 1)].map(splitAtCommas);
    const isUnpacked = targets.length > 1 && values.length === 1 && LISTS.includes(values[0][0].name);
    const items = isUnpacked ? itemsOf(values[0][0]) : values;
    if (items.length !== targets.length) return;
    for (const [at, [target]] of targets.entries()) {
      const [name, tokens] = [this.nameOf(target), this.tokens(items[at][0])];
      const isVariable = target.name === 'VariableName';
      const isNumber = tokens.length === 1 && !Number.isNaN(Number(tokens[0]));
      const isDerived =
        node.parent?.name === 'Script' && tokens.every((token) => /^(?:\w+|\W+)$/.test(token));
      const isConstant = tokens[0] === '{' ? tokens.length > 2 : isVariable && (isNumber || isDerived);
      if (name && isConstant && tokens[0] !== 'None') this.definitions.add(name, tokens);
    }
  }

  call(node: SyntaxNode): void {
    const { firstChild: target, lastChild: list } = node;
    const callee = this.nameOf(target);
    if (!callee || node.to - node.from > MAX_EXPRESSION_LENGTH) return;
    const items = itemsOf(list);
    const args = items.map((item) => item.flatMap((part) => this.tokens(part)));
    const owner = target?.name === 'MemberExpression' ? this.nameOf(target.firstChild) : undefined;
    // By Python's convention a class has a capital letter, so `lcd = driver.Lcd()` declares `lcd`.
    const object = /^[A-Z]/.test(callee) ? this.holderOf(node, 0) : owner;
    this.calls.push({ callee, ...(object && { object }), args });
    const first = items.at(0)?.at(-1);
    const isFirstPin = first && (items[0].length === 1 || args[0][0] === 'id');
    if (PIN_CLASSES.includes(callee) && isFirstPin)
      this.pins.push({
        type: callee,
        argument: this.tokens(first),
        holder: this.holderOf(node, MAX_WRAPPERS),
      });
  }

  /** Gives `c` for `c` and `a.b.c`. */
  private nameOf(node: SyntaxNode | null | undefined): string | undefined {
    const last = node?.name === 'MemberExpression' ? node.lastChild : node;
    return last?.name === 'VariableName' || last?.name === 'PropertyName'
      ? textOf(this.text, last)
      : undefined;
  }

  /** The variable or the key that is given a value, perhaps through calls that wrap it, as in `Debouncer(pin)`. */
  private holderOf({ parent, prevSibling }: SyntaxNode, wrappers: number): string | undefined {
    if (parent?.name === 'AssignStatement') return this.nameOf(parent.firstChild);
    const key = prevSibling?.name === ':' ? prevSibling.prevSibling : undefined;
    if (key?.name === 'String') return textOf(this.text, key).slice(1, -1);
    const wrapper = wrappers > 0 && parent?.name === 'ArgList' && prevSibling?.name === '(' && parent.parent;
    // A pin that is wrapped in another pin's class is named by the outer object.
    const isNamed = wrapper && !PIN_CLASSES.includes(this.nameOf(wrapper.firstChild) ?? '');
    return isNamed ? this.holderOf(wrapper, wrappers - 1) : undefined;
  }

  /** Spells an expression as C would. `const(4)` and `Pin(4)` stand for their number. */
  private tokens(node: SyntaxNode): string[] {
    if (node.to - node.from > MAX_EXPRESSION_LENGTH) return ['...'];
    const text = textOf(this.text, node);
    const spell = (nodes: SyntaxNode[]) => nodes.flatMap((part) => this.tokens(part));
    if (LISTS.includes(node.name)) return ['{', ...spell(childrenOf(node).slice(1, -1)), '}'];
    if (ARITHMETIC.includes(node.name)) return spell(childrenOf(node));
    if (node.name === 'Number') return [text.replaceAll('_', '')];
    if (node.name === 'String' && /^["']/.test(text))
      return [text.length === 3 ? `'${text[1]}'` : `"${text.slice(1, -1)}"`];
    const isPlain =
      node.name === 'CallExpression' && ['const', 'Pin'].includes(this.nameOf(node.firstChild) ?? '');
    const inner = isPlain ? itemsOf(node.lastChild).at(0)?.at(-1) : undefined;
    return inner ? this.tokens(inner) : [text === '//' ? '/' : text];
  }
}
