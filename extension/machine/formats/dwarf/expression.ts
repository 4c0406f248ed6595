// Works out location expressions. Whatever cannot be had exactly gives undefined, since a wrong value misleads.
import { FRAME_ADDRESS, type Piece, type RegisterReader, STACK_POINTER } from '../../image';
import type { MemoryAddress } from '../architecture';
import { Cursor, DamagedData } from '../cursor';
import { OP } from './constants';
import type { CompilationUnit } from './entry';
import { addressAt } from './forms';

const STACK_VALUE_BYTES = 4;
const MAX_EXPRESSION_BYTES = 512;

export interface ExpressionContext {
  unit: CompilationUnit;
  registers: RegisterReader;
  frameBase(): Uint8Array | undefined;
  placeOf(linked: number): MemoryAddress | undefined;
}

interface DwarfOperation {
  code: number;
  operand: number;
  register?: number;
  bytes?: Uint8Array;
}

/**
 * gcc names only the first register of a value, and not its width. In these operations the low bytes of the result
 * depend on no higher ones, so the width does not matter. Right shifts, division and comparisons are left out.
 */
const BINARY = new Map<number, (a: number, b: number) => number>([
  [OP.plus, (a, b) => a + b],
  [OP.minus, (a, b) => a - b],
  [OP.mul, Math.imul],
  [OP.and, (a, b) => a & b],
  [OP.or, (a, b) => a | b],
  [OP.xor, (a, b) => a ^ b],
  [OP.shl, (a, b) => ((b & 0xff) < 32 ? a << b : 0)],
]);
const UNARY = new Map<number, (value: number, operand: number) => number>([
  [OP.plusUconst, (value, operand) => value + operand],
  [OP.neg, (value) => -value],
  [OP.not, (value) => ~value],
]);
const WITHOUT_OPERAND = new Set([...BINARY.keys(), OP.neg, OP.not, OP.stackValue]);
const CONSTANTS = new Map<number, (cursor: Cursor) => number>([
  [OP.const1u, (cursor) => cursor.u8()],
  [OP.const1s, (cursor) => cursor.signed(1)],
  [OP.const2u, (cursor) => cursor.u16()],
  [OP.const2s, (cursor) => cursor.signed(2)],
  [OP.const4u, (cursor) => cursor.u32()],
  [OP.const4s, (cursor) => cursor.signed(4)],
  [OP.constu, (cursor) => cursor.uleb()],
  [OP.consts, (cursor) => cursor.sleb()],
]);

export function evaluateLocation(
  expression: Uint8Array,
  size: number,
  around: ExpressionContext,
): Piece[] | undefined {
  const operations = decode(expression, around.unit);
  if (!operations) return undefined;
  if (operations.at(-1)?.code !== OP.piece) operations.push({ code: OP.piece, operand: size });
  const pieces: Piece[] = [];
  let start = 0;
  let covered = 0;
  for (const [index, { code, operand }] of operations.entries()) {
    if (code !== OP.piece) continue;
    const piece = pieceOf(operations.slice(start, index), Math.min(operand, size - covered), around);
    if (!piece) return undefined;
    pieces.push(piece);
    covered += operand;
    if (covered >= size) return pieces;
    start = index + 1;
  }
  return undefined;
}

/** The address in an expression that is nothing else. */
export function fixedAddressIn(expression: Uint8Array, unit: CompilationUnit): number | undefined {
  if (expression[0] !== OP.addr && expression[0] !== OP.addrx) return undefined;
  try {
    const operations = decode(expression, unit);
    return operations?.length === 1 ? operations[0].operand : undefined;
  } catch (error) {
    if (error instanceof DamagedData) return undefined;
    throw error;
  }
}

/** Two's complement, lowest byte first. */
export const bytesOf = (value: number, size: number): number[] =>
  Array.from({ length: size }, (_, index) => Math.floor(value / 256 ** Math.min(index, 8)) & 0xff);

function pieceOf(operations: DwarfOperation[], size: number, around: ExpressionContext): Piece | undefined {
  const last = operations.at(-1);
  if (!last) return undefined;
  if (last.bytes) return last.bytes.length >= size ? { bytes: [...last.bytes.subarray(0, size)] } : undefined;
  if (last.code === OP.regx) return inRegisters(last.operand, size, around);
  if (last.code === OP.stackValue) {
    const value = size <= STACK_VALUE_BYTES ? compute(operations.slice(0, -1), size, around) : undefined;
    return value === undefined ? undefined : { bytes: bytesOf(value, size) };
  }
  const { architecture } = around.unit;
  const address = compute(operations, architecture.pointerBytes, around);
  if (address === undefined) return undefined;
  const place: MemoryAddress | undefined =
    operations.some(({ code }) => code === OP.addr) &&
    operations.every(({ register }) => register === undefined)
      ? around.placeOf(address)
      : architecture.pointedAt(address);
  return place && { memory: place.memory, address: place.address, size };
}

function inRegisters(first: number, size: number, { unit, registers }: ExpressionContext): Piece | undefined {
  const { count, bytes: width, inRam } = unit.architecture.registers;
  // Those with higher numbers hold floats, and the processor knows which of them it has.
  if (inRam && first * width + size > count * width) return undefined;
  if (inRam) return { memory: 'ram', address: first * width, size, inRegister: true };
  const bytes: number[] = [];
  for (let register = first; bytes.length < size; register++) {
    const value = registers(register);
    if (value === undefined) return undefined;
    bytes.push(...bytesOf(value, width));
  }
  return { bytes: bytes.slice(0, size) };
}

/** Only the lowest `width` bytes of the result are sure to be right. */
function compute(operations: DwarfOperation[], width: number, around: ExpressionContext): number | undefined {
  const stack: number[] = [];
  for (const operation of operations) {
    const value = step(operation, stack, width, around);
    if (value === undefined || !Number.isSafeInteger(value)) return undefined;
    stack.push(value >>> 0);
  }
  return stack.pop();
}

function step(
  { code, operand, register }: DwarfOperation,
  stack: number[],
  width: number,
  around: ExpressionContext,
): number | undefined {
  if (code === OP.consts || code === OP.addr) return operand;
  if (register !== undefined || code === OP.fbreg) {
    const base = register === undefined ? frameBase(around) : readRegisters(register, width, around);
    return base === undefined ? undefined : base + operand;
  }
  const top = stack.pop();
  if (top === undefined) return undefined;
  const unary = UNARY.get(code);
  if (unary) return unary(top, operand);
  const below = stack.pop();
  return below === undefined ? undefined : BINARY.get(code)?.(below, top);
}

function frameBase(around: ExpressionContext): number | undefined {
  const expression = around.frameBase();
  const operations = expression && decode(expression, around.unit);
  if (!operations?.length) return undefined;
  const { pointerBytes } = around.unit.architecture;
  if (operations[0].code === OP.regx) return readRegisters(operations[0].operand, pointerBytes, around);
  return compute(operations, pointerBytes, { ...around, frameBase: () => undefined });
}

function readRegisters(
  first: number,
  width: number,
  { unit, registers }: ExpressionContext,
): number | undefined {
  const { count, bytes } = unit.architecture.registers;
  if (first >= count)
    return first === STACK_POINTER || first === FRAME_ADDRESS ? registers(first) : undefined;
  let value = 0;
  for (let register = Math.min(first + Math.ceil(width / bytes), count) - 1; register >= first; register--) {
    const part = registers(register);
    if (part === undefined) return undefined;
    value = value * 256 ** bytes + part;
  }
  return value;
}

function decode(expression: Uint8Array, unit: CompilationUnit): DwarfOperation[] | undefined {
  if (expression.length > MAX_EXPRESSION_BYTES) return undefined;
  const operations: DwarfOperation[] = [];
  for (const cursor = new Cursor(expression); !cursor.atEnd;) {
    const operation = decodeOne(cursor, unit);
    if (!operation) return undefined;
    operations.push(operation);
  }
  return operations;
}

/** The short forms come out as the general ones: `addr`, `consts`, `regx` and `bregx`. */
function decodeOne(cursor: Cursor, unit: CompilationUnit): DwarfOperation | undefined {
  const code = cursor.u8();
  const constant = CONSTANTS.get(code);
  if (constant) return { code: OP.consts, operand: constant(cursor) };
  if (code >= OP.lit0 && code < OP.reg0) return { code: OP.consts, operand: code - OP.lit0 };
  if (code >= OP.reg0 && code < OP.breg0) return { code: OP.regx, operand: code - OP.reg0 };
  if (code >= OP.breg0 && code < OP.regx)
    return { code: OP.bregx, register: code - OP.breg0, operand: cursor.sleb() };
  switch (code) {
    case OP.addr:
      return { code, operand: cursor.unsigned(unit.addressSize) };
    case OP.addrx:
      return { code: OP.addr, operand: addressAt(unit, cursor.uleb()) };
    case OP.bregx:
      return { code, register: cursor.uleb(), operand: cursor.sleb() };
    case OP.callFrameCfa:
      return { code: OP.bregx, register: FRAME_ADDRESS, operand: 0 };
    case OP.fbreg:
      return { code, operand: cursor.sleb() };
    case OP.regx:
    case OP.piece:
    case OP.plusUconst:
      return { code, operand: cursor.uleb() };
    case OP.implicitValue:
      return { code, operand: 0, bytes: cursor.bytes(cursor.uleb()) };
    default:
      return WITHOUT_OPERAND.has(code) ? { code, operand: 0 } : undefined;
  }
}
