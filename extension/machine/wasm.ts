// Writes WebAssembly: one function over 32-bit integers. The numbers are those of the specification's binary format.

/**
 * A number is a constant. A string is finished code, a character to a byte, since strings are quick to join.
 * Labels are resolved as the code is written out.
 */
export type WasmCode = number | string | Labelled | WasmBranch | readonly WasmCode[];
export type Label = number | string;

interface Labelled {
  opcode: number;
  label: Label;
  body: WasmCode;
}

interface WasmBranch {
  opcode: number;
  labels: readonly Label[];
}

const [BLOCK, LOOP, IF, END, BR, BR_IF, BR_TABLE] = [0x02, 0x03, 0x04, 0x0b, 0x0c, 0x0d, 0x0e];
const [I32, I32_CONST, NO_RESULT, FUNCTION_TYPE, FUNCTION_REFERENCE] = [0x7f, 0x41, 0x40, 0x60, 0x70];

function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function signed(value: number): string {
  return value >= -0x40 && value < 0x40
    ? text(value & 0x7f)
    : text((value & 0x7f) | 0x80) + signed(value >> 7);
}

const text = String.fromCharCode;

function operator(...opcode: number[]): (...operands: WasmCode[]) => string {
  const bytes = text(...opcode);
  return (...operands) => write(operands, []) + bytes;
}

export const isZero = operator(0x45);
export const equal = operator(0x46);
export const aboveUnsigned = operator(0x4b);
export const atMost = operator(0x4c);
export const add = operator(0x6a);
export const subtract = operator(0x6b);
export const multiply = operator(0x6c);
export const and = operator(0x71);
export const or = operator(0x72);
export const xor = operator(0x73);
export const shiftLeft = operator(0x74);
export const shiftRight = operator(0x76);
/** Takes the value for true, the value for false, and the condition. */
export const select = operator(0x1b);
export const load32 = operator(0x28, 0, 0);
export const load8 = operator(0x2d, 0, 0);
export const load16 = operator(0x2f, 0, 0);
export const store32 = operator(0x36, 0, 0);
export const store8 = operator(0x3a, 0, 0);
export const store16 = operator(0x3b, 0, 0);
/** Takes the arguments, and then the place in the table of a function like this one. */
export const tailCall = operator(0x13, 0, 0);
export const callImport = (index: number) => operator(0x10, index);

/** The parameters are the first locals. */
export const local = (index: number) => ({ get: operator(0x20, index)(), set: operator(0x21, index) });

/** A branch to a block goes to its end, and one to a loop goes to its start. */
export const block = (label: Label, ...body: WasmCode[]): WasmCode => ({ opcode: BLOCK, label, body });
export const loop = (label: Label, ...body: WasmCode[]): WasmCode => ({ opcode: LOOP, label, body });
export const when = (condition: WasmCode, ...body: WasmCode[]): WasmCode => [
  condition,
  { opcode: IF, label: '', body },
];
export const branch = (label: Label): WasmCode => ({ opcode: BR, labels: [label] });
export const branchIf = (label: Label, condition: WasmCode): WasmCode => [
  condition,
  { opcode: BR_IF, labels: [label] },
];
/** The last label is for an index beyond the others. */
export const branchBy = (index: WasmCode, labels: Label[]): WasmCode => [index, { opcode: BR_TABLE, labels }];

function write(code: WasmCode, open: Label[]): string {
  if (typeof code === 'string') return code;
  if (typeof code === 'number') return text(I32_CONST) + signed(code);
  let bytes = '';
  if (isList(code)) {
    for (const part of code) bytes += write(part, open);
  } else if ('body' in code) {
    open.push(code.label);
    bytes = text(code.opcode, NO_RESULT) + write(code.body, open) + text(END);
    open.pop();
  } else {
    bytes = text(code.opcode, ...(code.opcode === BR_TABLE ? unsigned(code.labels.length - 1) : []));
    for (const label of code.labels) bytes += text(...unsigned(open.length - 1 - open.lastIndexOf(label)));
  }
  return bytes;
}

const isList = (code: WasmCode): code is readonly WasmCode[] => Array.isArray(code);

const sized = (bytes: number[]) => unsigned(bytes.length).concat(bytes);
const list = (items: number[][]) => unsigned(items.length).concat(...items);
const section = (id: number, items: number[][]) => [id].concat(sized(list(items)));
const name = (key: string) => sized([...new TextEncoder().encode(key)]);
const integers = (count: number) => list(Array.from({ length: count }, () => [I32]));

export interface Linkage {
  memory: WebAssembly.Memory;
  table: WebAssembly.Table;
  /** Imports return nothing, and are called by their place in this list. */
  imports: ((...values: number[]) => void)[];
}

export interface FunctionCode {
  parameters: number;
  locals: number;
  /** The body leaves one integer, which is the result. */
  body: WasmCode;
}

function moduleOf(code: FunctionCode, imports: Linkage['imports']): Uint8Array {
  const body = list([[code.locals, I32]]);
  const written = write(code.body, []);
  for (let i = 0; i < written.length; i++) body.push(written.charCodeAt(i));
  body.push(END);
  const type = (parameters: number, results: number) =>
    [FUNCTION_TYPE].concat(integers(parameters), integers(results));
  const imported = (key: string, ...description: number[]) => name('host').concat(name(key), description);
  const bytes = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
    section(1, [type(code.parameters, 1), ...imports.map(({ length }) => type(length, 0))]),
    section(2, [
      ...imports.map((_, index) => imported(String(index), 0, index + 1)),
      imported('table', 1, FUNCTION_REFERENCE, 0, 0),
      imported('memory', 2, 0, 0),
    ]),
    section(3, [[0]]),
    section(7, [[...name('run'), 0, imports.length]]),
    section(10, [sized(body)]),
  );
  return Uint8Array.from(bytes);
}

/** The result serves any linkage whose imports have as many parameters as these. */
export const compileFunction = (code: FunctionCode, { imports }: Linkage): WebAssembly.Module =>
  new WebAssembly.Module(moduleOf(code, imports));

export function link(
  module: WebAssembly.Module,
  { memory, table, imports }: Linkage,
): (...values: number[]) => number {
  const host = { ...Object.fromEntries(imports.entries()), table, memory };
  return new WebAssembly.Instance(module, { host }).exports.run as (...values: number[]) => number;
}

/** An older browser has none. */
export const hasTailCalls = (): boolean =>
  WebAssembly.validate(moduleOf({ parameters: 0, locals: 0, body: tailCall(0) }, []));
