// What functions, variables and types are called in the source.
import { readableName } from '../demangle';
import { AT, TAG } from './constants';
import type { DwarfEntry } from './entry';

export const RECORD_TAGS = new Set([TAG.struct, TAG.class, TAG.union]);

const QUALIFIERS = new Map([
  [TAG.const, 'const'],
  [TAG.volatile, 'volatile'],
  [TAG.restrict, 'restrict'],
  [TAG.atomic, '_Atomic'],
]);
export const POINTER_SIGNS = new Map([
  [TAG.pointer, '*'],
  [TAG.reference, '&'],
  [TAG.rvalueReference, '&&'],
]);
const KEYWORDS = new Map([
  [TAG.struct, 'struct'],
  [TAG.class, 'class'],
  [TAG.union, 'union'],
  [TAG.enumeration, 'enum'],
]);

/** More than a microcontroller has room for, so a larger size is damage. */
export const MAX_OBJECT_BYTES = 1024 * 1024;
const MAX_OWNERS = 16;
/** Ends a ring of types that refer to each other. */
const MAX_TYPE_LINKS = 32;
const MAX_DIMENSIONS = 8;

/** With the classes and namespaces around its declaration. */
export function qualifiedName(entry: DwarfEntry): string | undefined {
  const { name } = entry;
  if (name === undefined) return undefined;
  // Under LTO the part of a function that gcc split off has only its linker name, which is whole already.
  if (name.startsWith('_Z')) return readableName(name);
  const owners = ownersOf(entry);
  return [
    ...owners,
    entry.tag === TAG.function || entry.tag === TAG.inlined ? functionName(name, owners.at(-1)) : name,
  ].join('::');
}

function ownersOf(entry: DwarfEntry): string[] {
  const owners: string[] = [];
  let owner = entry.lineage().at(-1)?.parent;
  for (
    let count = 0;
    count < MAX_OWNERS && owner && (owner.tag === TAG.namespace || RECORD_TAGS.has(owner.tag));
    count++
  ) {
    if (owner.name) owners.unshift(owner.name);
    owner = owner.lineage().at(-1)?.parent;
  }
  return owners;
}

/** LTO gives constructors and destructors gcc's inner names, such as `__base_ctor `. */
function functionName(name: string, owner: string | undefined): string {
  const special = /^__(?:(?:base|comp|deleting)_([cd])tor|([cd])t(?:_[a-z]+)?) ?$/.exec(name);
  if (!special || owner === undefined) return readableName(name);
  return (special.includes('d') ? '~' : '') + owner.split('<')[0];
}

/** The type under its typedefs and qualifiers; undefined for void. */
export function underlyingType(type: DwarfEntry | undefined): DwarfEntry | undefined {
  for (let links = 0; type && links < MAX_TYPE_LINKS; links++, type = type.type)
    if (type.tag !== TAG.typedef && !QUALIFIERS.has(type.tag)) return type;
  return undefined;
}

/** Outermost first; 0 where the length is not known. */
export function dimensionsOf(array: DwarfEntry): number[] {
  const lengths = array.children
    .slice(0, MAX_DIMENSIONS)
    .filter(({ tag }) => tag === TAG.subrange)
    .map((range) => {
      // A bound in another form is worked out at run time.
      const constant = (attribute: number) =>
        range.isReference(attribute) ? undefined : range.number(attribute);
      const length = constant(AT.count) ?? (constant(AT.upperBound) ?? -1) + 1;
      return length > 0 && length <= MAX_OBJECT_BYTES ? length : 0;
    });
  return lengths.length ? lengths : [0];
}

export const brackets = (lengths: number[]) => lengths.map((length) => `[${length || ''}]`).join('');

/** As C spells it, from the inside out: `const char *[4]`, `void (*)()`. */
export function typeName(type: DwarfEntry | undefined, declarator = ''): string {
  const qualifiers = new Set<string>();
  for (let links = 0; type && links < MAX_TYPE_LINKS; links++, type = type.type) {
    const qualifier = QUALIFIERS.get(type.tag);
    const sign = POINTER_SIGNS.get(type.tag);
    if (qualifier) {
      qualifiers.add(qualifier);
    } else if (sign) {
      // gcc marks a reference as const, which C++ cannot spell.
      if (sign !== '*') qualifiers.clear();
      declarator = sign + [...qualifiers, declarator].join(' ').trimEnd();
      qualifiers.clear();
    } else if (type.tag === TAG.array || type.tag === TAG.functionType) {
      if (/^[*&]/.test(declarator)) declarator = `(${declarator})`;
      declarator += type.tag === TAG.array ? brackets(dimensionsOf(type)) : '()';
    } else break;
  }
  const base = type ? (qualifiedName(type) ?? `${KEYWORDS.get(type.tag) ?? 'type'} {...}`) : 'void';
  return [...qualifiers, base].join(' ') + (/^[*&(]/.test(declarator) ? ' ' : '') + declarator;
}
