// One debugging information entry, and the ways in which entries lean on each other.
import type { ElfArchitecture } from '../architecture';
import { AT, FORM } from './constants';
import type { DwarfSections } from './sections';

/** What the units of one file share. */
export interface DwarfFile {
  architecture: ElfArchitecture;
  sections: DwarfSections;
  /** The entries of all units, by their offset in the section. */
  entries: Map<number, DwarfEntry>;
  /** The offsets of the types that have a unit of their own, by their signature. */
  signedTypes: Map<string, number>;
}

export interface CompilationUnit extends DwarfFile {
  offset: number;
  version: number;
  addressSize: number;
  /** What the addresses in range and location lists count from. */
  baseAddress: number;
  /** The line table's files. They count from 0 in a table of DWARF 5, and from 1 before. */
  files: (string | undefined)[];
  /** Where its part of each table of DWARF 5 starts. Its root tells, so they are unknown until that is read. */
  bases?: Record<'stringOffsets' | 'addresses' | 'rangeLists' | 'locationLists', number | undefined>;
}

/** The shape that entries share: which attributes they have, and in which forms. */
export interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  forms: number[];
  /** The values that stand in the abbreviation itself, by their place in `forms`. */
  constants: Map<number, number>;
  indexOf: Map<number, number>;
}

export type AttributeValue = number | string | Uint8Array;

/** Real chains have three links at most, and a damaged one may be a ring. */
const MAX_ORIGINS = 8;

export class DwarfEntry {
  readonly tag: number;
  readonly children: DwarfEntry[] = [];

  constructor(
    readonly offset: number,
    readonly unit: CompilationUnit,
    readonly parent: DwarfEntry | undefined,
    private readonly abbreviation: Abbreviation,
    private readonly values: AttributeValue[],
  ) {
    this.tag = abbreviation.tag;
  }

  has(attribute: number): boolean {
    return this.abbreviation.indexOf.has(attribute);
  }

  value(attribute: number): AttributeValue | undefined {
    const index = this.abbreviation.indexOf.get(attribute);
    return index === undefined ? undefined : this.values[index];
  }

  form(attribute: number): number | undefined {
    const index = this.abbreviation.indexOf.get(attribute);
    return index === undefined ? undefined : this.abbreviation.forms[index];
  }

  isReference(attribute: number): boolean {
    const form = this.form(attribute) ?? 0;
    return form >= FORM.refAddress && form <= FORM.refUdata;
  }

  number(attribute: number): number | undefined {
    const value = this.value(attribute);
    return typeof value === 'number' ? value : undefined;
  }

  text(attribute: number): string | undefined {
    const value = this.value(attribute);
    return typeof value === 'string' ? value : undefined;
  }

  target(attribute: number): DwarfEntry | undefined {
    const { entries, signedTypes } = this.unit;
    const value = this.value(attribute);
    const offset = typeof value === 'object' ? signedTypes.get(value.join()) : value;
    return typeof offset === 'number' ? entries.get(offset) : undefined;
  }

  file(attribute: number): string | undefined {
    return this.unit.files[this.number(attribute) ?? -1];
  }

  /** This entry, then the abstract one that it is a copy of, then the declaration which that completes. */
  lineage(): DwarfEntry[] {
    const chain: DwarfEntry[] = [this];
    while (chain.length < MAX_ORIGINS) {
      const last = chain[chain.length - 1];
      const origin = last.target(AT.abstractOrigin) ?? last.target(AT.specification);
      if (!origin) break;
      chain.push(origin);
    }
    return chain;
  }

  /** The nearest of its lineage that has the attribute. File numbers belong to that one's unit. */
  holderOf(attribute: number): DwarfEntry | undefined {
    return this.has(attribute) ? this : this.lineage().find((entry) => entry.has(attribute));
  }

  get name(): string | undefined {
    return this.holderOf(AT.name)?.text(AT.name);
  }

  get type(): DwarfEntry | undefined {
    const type = this.holderOf(AT.type)?.target(AT.type);
    return type?.target(AT.signature) ?? type;
  }
}
