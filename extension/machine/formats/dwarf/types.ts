// Builds a type when it is first asked for. Most of a program's types are never looked at.
import type { DataType, StructMember } from '../../image';
import { Budget, Cursor, DamagedData } from '../cursor';
import { AT, ENCODING, OP, TAG } from './constants';
import type { DwarfEntry } from './entry';
import {
  brackets,
  dimensionsOf,
  MAX_OBJECT_BYTES,
  POINTER_SIGNS,
  qualifiedName,
  RECORD_TAGS,
  typeName,
  underlyingType,
} from './names';

const MAX_NESTING = 40;
const MAX_NUMBER_BYTES = 8;

const opaque = (name: string, size = 0): DataType => ({ kind: 'opaque', name, size });
const isSigned = (base: DwarfEntry | undefined) =>
  [ENCODING.signed, ENCODING.signedChar].includes(base?.number(AT.encoding) ?? 0);

export class Types {
  private readonly built = new Map<DwarfEntry, DataType>();
  /** A struct that holds itself by value is damage, and must not become a ring. */
  private readonly unfinished = new Set<DwarfEntry>();
  private readonly budget: Budget;
  private definitions?: Map<string | undefined, DwarfEntry>;

  constructor(private readonly entries: DwarfEntry[]) {
    this.budget = new Budget(100_000 + 16 * entries.length);
  }

  /** Never throws: what cannot be read is opaque. */
  of(entry: DwarfEntry | undefined): DataType {
    if (!entry) return opaque('void');
    const known = this.built.get(entry);
    if (known) return known;
    const name = typeName(entry);
    if (this.unfinished.has(entry) || this.unfinished.size > MAX_NESTING) return opaque(name);
    this.unfinished.add(entry);
    let type: DataType;
    try {
      type = this.build(underlyingType(entry), name);
    } catch (error) {
      if (!(error instanceof DamagedData)) throw error;
      type = opaque(name);
    }
    this.unfinished.delete(entry);
    this.built.set(entry, type);
    return type;
  }

  private build(entry: DwarfEntry | undefined, name: string): DataType {
    if (!entry) return opaque(name);
    if (entry.has(AT.declaration)) entry = this.definitionOf(entry) ?? entry;
    this.budget.spend(1 + entry.children.length);
    const size = entry.number(AT.byteSize) ?? 0;
    if (size < 0 || size > MAX_OBJECT_BYTES) return opaque(name);
    if (entry.tag === TAG.array) return this.array(entry, name);
    if (RECORD_TAGS.has(entry.tag) && !entry.has(AT.declaration))
      return { kind: 'struct', name, size, members: entry.children.flatMap((child) => this.members(child)) };
    if (size > MAX_NUMBER_BYTES) return opaque(name, size);
    if (POINTER_SIGNS.has(entry.tag))
      return this.pointer(entry, name, size || entry.unit.architecture.pointerBytes);
    if (entry.tag === TAG.enumeration && size) return enumeration(entry, name, size);
    return entry.tag === TAG.base && size ? baseType(entry, name, size) : opaque(name, size);
  }

  /** gcc describes a class with virtual methods only in the unit that has its vtable. */
  private definitionOf(declaration: DwarfEntry): DwarfEntry | undefined {
    this.definitions ??= new Map(
      this.entries
        .filter((entry) => RECORD_TAGS.has(entry.tag) && entry.name && !entry.has(AT.declaration))
        .map((entry) => [qualifiedName(entry), entry]),
    );
    return this.definitions.get(qualifiedName(declaration));
  }

  private pointer(entry: DwarfEntry, name: string, size: number): DataType {
    const pointee = underlyingType(entry.type);
    const target = () => (pointee?.tag === TAG.functionType ? 'function' : pointee && this.of(entry.type));
    return {
      kind: 'pointer',
      name,
      size,
      get target() {
        return target();
      },
    };
  }

  private array(entry: DwarfEntry, name: string): DataType {
    const lengths = dimensionsOf(entry);
    const type = lengths.reduceRight<DataType>(
      (element, length, index) => ({
        kind: 'array',
        name: index ? typeName(entry.type, brackets(lengths.slice(index))) : name,
        size: element.size * length,
        element,
        length,
      }),
      this.of(entry.type),
    );
    return type.size > MAX_OBJECT_BYTES ? opaque(name) : type;
  }

  private members(entry: DwarfEntry): StructMember[] {
    // A static member is only declared here, and is one of the globals.
    if ((entry.tag !== TAG.member && entry.tag !== TAG.inheritance) || entry.has(AT.declaration)) return [];
    const offset = offsetOf(entry);
    if (offset === undefined) return [];
    const type = this.of(entry.type);
    const { name } = entry;
    if (name) return [{ name, type, offset, ...bitField(entry, offset, type) }];
    // A base class, or a union without a name.
    if (type.kind !== 'struct') return [];
    this.budget.spend(type.members.length);
    return type.members.map((member) => ({ ...member, offset: offset + member.offset }));
  }
}

function baseType(entry: DwarfEntry, name: string, size: number): DataType {
  const encoding = entry.number(AT.encoding) ?? 0;
  if (encoding === ENCODING.boolean) return { kind: 'boolean', name, size };
  if (encoding === ENCODING.float) return { kind: 'float', name, size };
  const signed = isSigned(entry);
  if (!signed && ![ENCODING.unsigned, ENCODING.unsignedChar, ENCODING.unicode].includes(encoding))
    return opaque(name, size);
  // DWARF calls every one-byte integer a character, but uint8_t and its like hold numbers.
  return { kind: 'integer', name, size, signed, character: entry.name === 'char' };
}

function enumeration(entry: DwarfEntry, name: string, size: number): DataType {
  const names = new Map<number, string>();
  for (const child of entry.children) {
    const value = child.number(AT.constValue);
    if (value !== undefined && child.name && !names.has(value)) names.set(value, child.name);
  }
  const signed = isSigned(underlyingType(entry.type)) || [...names.keys()].some((value) => value < 0);
  return { kind: 'enum', name, size, signed, names };
}

/** Undefined for a virtual base class, whose place is known only at run time. */
function offsetOf(member: DwarfEntry): number | undefined {
  const location = member.value(AT.memberLocation) ?? 0;
  if (typeof location === 'string') return undefined;
  if (typeof location === 'number') return location >= 0 ? location : undefined;
  return location[0] === OP.plusUconst ? new Cursor(location, 1).uleb() : undefined;
}

function bitField(member: DwarfEntry, offset: number, type: DataType): Partial<StructMember> {
  const width = member.number(AT.bitSize);
  if (width === undefined) return {};
  // The older attribute counts from the top bit of the field's storage.
  const storageEnd = 8 * (offset + (member.number(AT.byteSize) ?? type.size));
  const lowest = member.number(AT.dataBitOffset) ?? storageEnd - (member.number(AT.bitOffset) ?? 0) - width;
  if (lowest < 0 || width < 1 || width > 8 * MAX_NUMBER_BYTES) throw new DamagedData();
  return { offset: Math.floor(lowest / 8), bits: { shift: lowest % 8, width } };
}
