// What a firmware file holds. Code addresses count bytes, as the tools print them.
import type { SourceLine } from '../checks/origins';

export interface FirmwareImage {
  /** The name of its `Architecture`. */
  architecture: string;
  /** From its start to the last byte programmed; gaps are 0xFF. */
  flash: Uint8Array;
  eeprom: Uint8Array;
  /** The processor that the file names, in lower case, such as `atmega328p`. */
  mcu?: string;
  /** The macros that tell of the board, where the debug information has them. */
  macros?: ReadonlyMap<string, string>;
  /** Sorted by address within each memory, with readable C++ names. */
  symbols: ImageSymbol[];
  /** Absent when the file has no line information, and then `noLines` says why. */
  debug?: DebugInfo;
  noLines?: 'hex' | 'stabs' | 'none' | 'unsupported';
}

export interface ImageSymbol {
  name: string;
  kind: 'function' | 'object';
  memory: MemorySpace;
  address: number;
  size: number;
}

export type MemorySpace = 'flash' | 'ram' | 'eeprom';

export interface AddressRange {
  start: number;
  /** Just past the range. */
  end: number;
}

/** Files are named as the compiler recorded them, made absolute with its working folder. */
export interface DebugInfo {
  /** Sorted and not overlapping. Where several rows share an address, the last one counts. */
  lines: (AddressRange & SourceLine)[];
  /** The functions that have code of their own. */
  functions: CodeScope[];
  /** Variables with a fixed address or a constant value, at file, namespace or class scope. */
  globals: Variable[];
  frameAt(address: number): FrameRule | undefined;
}

/** How to find the caller at one instruction. The canonical frame address is `register` plus `offset`. */
export interface FrameRule {
  register: number;
  offset: number;
  /** By register: where the caller's value is kept, counted from that address. */
  saved: ReadonlyMap<number, number>;
}

/** A function, or one inlined copy of it. */
export interface CodeScope {
  /** With its class or namespace, and without parameters: `LiquidCrystal::send`. */
  name: string;
  ranges: AddressRange[];
  /** For an inlined copy: the line that calls it. */
  callSite?: SourceLine;
  inlined: CodeScope[];
  /** Parameters, then locals, those of inner blocks and static ones included. */
  variables: Variable[];
}

export interface Variable {
  name: string;
  type: DataType;
  declaredIn?: string;
  declaredOnLine?: number;
  /** For a local of an inner block: the code that it is known in. */
  ranges?: AddressRange[];
  /** Where its bytes are at a code address, lowest first; undefined when optimised out or not simple. */
  locate(address: number, registers: RegisterReader): Piece[] | undefined;
}

export const STACK_POINTER = 32;
/** The canonical frame address: SP at the function's first instruction, plus the size of a return address. */
export const FRAME_ADDRESS = 33;

/** The general registers by their DWARF numbers, and the two above. Undefined for one that is not known in this frame. */
export type RegisterReader = (register: number) => number | undefined;

/** Where registers are the first bytes of `ram`, `inRegister` tells them from a variable that is stored there. */
export type Piece =
  { memory: MemorySpace; address: number; size: number; inRegister?: boolean } | { bytes: number[] };

/** Typedefs and qualifiers are resolved, and live on only in `name`. Types may refer to themselves through pointers. */
export type DataType = { name: string; size: number } & (
  | { kind: 'integer'; signed: boolean; character: boolean }
  | { kind: 'boolean' | 'float' | 'opaque' }
  | { kind: 'enum'; signed: boolean; names: Map<number, string> }
  | { kind: 'pointer'; target: DataType | 'function' | undefined }
  | { kind: 'array'; element: DataType; length: number }
  | { kind: 'struct'; members: StructMember[] }
);

/** A base class's members stand among the struct's own. */
export interface StructMember {
  name: string;
  type: DataType;
  offset: number;
  /** For a bit field: its lowest bit, counted from bit 0 of the byte at `offset`, and its width. */
  bits?: { shift: number; width: number };
}

/** Bytes of RAM whose type is not known: a number, if they are as many as one has. */
export function unsignedAt(name: string, address: number, size: number): Variable {
  const type: DataType = [1, 2, 4].includes(size)
    ? { kind: 'integer', name: `uint${size * 8}_t`, size, signed: false, character: false }
    : { kind: 'opaque', name: '', size };
  return { name, type, locate: () => [{ memory: 'ram', address, size }] };
}

export function filesIn({ lines, functions }: DebugInfo): Set<string> {
  const files = new Set(lines.map(({ file }) => file));
  const scopes = [...functions];
  for (const { callSite, inlined } of scopes) {
    if (callSite) files.add(callSite.file);
    scopes.push(...inlined);
  }
  return files;
}
