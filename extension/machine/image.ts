// What a firmware file holds. Code addresses count bytes, as the tools print them.
import type { SourceLine } from '../checks/origins';

export interface FirmwareImage {
  /** The name of its `Architecture`. */
  architecture: string;
  /** The flash up to its last programmed byte. Gaps hold 0xFF. */
  flash: Uint8Array;
  eeprom: Uint8Array;
  /** The processor that the file names, in lower case, such as `atmega328p`. */
  mcu?: string;
  /** The macros that tell of the board, where the debug information has them. */
  macros?: ReadonlyMap<string, string>;
  /** The symbols are sorted by address within each memory, and C++ names are demangled. */
  symbols: ImageSymbol[];
  /** A file with no line information has no `debug`, and `noLines` says why. */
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

/** A processor with several spaces of data names the further ones itself, such as `ram:external`. */
export type MemorySpace = 'flash' | 'eeprom' | 'ram' | `ram:${string}`;

export const isRam = (memory: MemorySpace) => memory.startsWith('ram');

export interface AddressRange {
  start: number;
  /** The address just past the range. */
  end: number;
}

/**
 * A program's lines and variables, whether they come from DWARF or from a family's `readDebugInfo`.
 * Files are named as the compiler recorded them, made absolute with its working folder.
 */
export interface DebugInfo {
  /** The rows are sorted and do not overlap. Where several rows share an address, the last one counts. */
  lines: (AddressRange & SourceLine)[];
  /** The functions that have code of their own. A run stops only on lines that lie in a function. */
  functions: CodeScope[];
  /** Variables with a fixed address or a constant value, at file, namespace or class scope. */
  globals: Variable[];
  /** Only a processor that unwinds its stack needs these rules. */
  frameAt?(address: number): FrameRule | undefined;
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
  /** The name has its class or namespace, and no parameters: `LiquidCrystal::send`. */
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
  /** Finds the variable's bytes, lowest first. The result is undefined if it is optimised out or cannot be located. */
  locate(address: number, registers: RegisterReader): Piece[] | undefined;
}

export const STACK_POINTER = 32;
/** The canonical frame address: SP at the function's first instruction, plus the size of a return address. */
export const FRAME_ADDRESS = 33;

/** Reads a register by the compiler's number for it, or one of the two above. An unknown register gives undefined. */
export type RegisterReader = (register: number) => number | undefined;

/** Where registers are the first bytes of `ram`, `inRegister` tells them from a variable that is stored there. */
export type Piece =
  { memory: MemorySpace; address: number; size: number; inRegister?: boolean } | { bytes: number[] };

/** Typedefs and qualifiers are resolved, and live on only in `name`. Types may refer to themselves through pointers. */
export type DataType = { name: string; size: number } & (
  | { kind: 'integer'; signed: boolean; character: boolean }
  | { kind: 'boolean' | 'float' | 'opaque' }
  | { kind: 'enum'; signed: boolean; names: Map<number, string> }
  | { kind: 'pointer'; target: DataType | 'function' | undefined; memory?: MemorySpace }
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

/** Makes a variable of untyped bytes. One, two or four bytes are shown as an unsigned number. */
export function unsignedAt(
  name: string,
  address: number,
  size: number,
  memory: MemorySpace = 'ram',
): Variable {
  const type: DataType = [1, 2, 4].includes(size)
    ? { kind: 'integer', name: `uint${size * 8}_t`, size, signed: false, character: false }
    : { kind: 'opaque', name: '', size };
  return { name, type, locate: () => [{ memory, address, size }] };
}

/** Lists the functions, and then every inlined copy within them. */
export function scopesIn(debug: DebugInfo | undefined): CodeScope[] {
  const scopes = [...(debug?.functions ?? [])];
  for (const { inlined } of scopes) scopes.push(...inlined);
  return scopes;
}

/** Lists the lines that have code or that call an inlined function. */
export const linesIn = (debug: DebugInfo | undefined): SourceLine[] => [
  ...(debug?.lines ?? []),
  ...scopesIn(debug).flatMap(({ callSite }) => callSite ?? []),
];

export const filesIn = (debug: DebugInfo) => new Set(linesIn(debug).map(({ file }) => file));
