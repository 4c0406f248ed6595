// Reads .debug_info into trees of entries.
import type { Steps } from '../../../common/time-slicer';
import type { ElfArchitecture } from '../architecture';
import { type Budget, Cursor, DamagedData } from '../cursor';
import { AT, FORM } from './constants';
import { type Abbreviation, type DwarfFile, DwarfEntry, type CompilationUnit } from './entry';
import { readValue } from './forms';
import type { DwarfSections } from './sections';

export interface Units {
  roots: DwarfEntry[];
  /** In the order of the file. */
  entries: DwarfEntry[];
  /** Whether a unit was left out for its version or kind. */
  skipped: boolean;
}

/** Keeps every walk of a tree within the stack. */
const MAX_DEPTH = 200;
const ENTRIES_AT_ONCE = 256;

const UNIT_KIND = { compile: 1, type: 2, partial: 3, skeleton: 4 };
const SIGNATURE_BYTES = 8;

export const isReadableVersion = (version: number) => version >= 2 && version <= 5;

export function* readUnits(
  sections: DwarfSections,
  architecture: ElfArchitecture,
  budget: Budget,
): Steps<Units> {
  const file: DwarfFile = { architecture, sections, entries: new Map(), signedTypes: new Map() };
  const tables = new Map<number, Map<number, Abbreviation>>();
  const roots: DwarfEntry[] = [];
  let skipped = false;
  for (const section = new Cursor(sections.info); !section.atEnd;) {
    const offset = section.position;
    section.bytes(section.u32());
    const cursor = new Cursor(sections.info.subarray(0, section.position), offset + 4);
    const header = readHeader(cursor, offset, file);
    if (!header) {
      skipped = true;
      continue;
    }
    const { version, addressSize, abbreviationsAt } = header;
    if (addressSize !== 2 && addressSize !== 4) throw new DamagedData();
    const abbreviations =
      tables.get(abbreviationsAt) ??
      readAbbreviations(new Cursor(sections.abbreviations, abbreviationsAt), budget);
    tables.set(abbreviationsAt, abbreviations);
    const unit: CompilationUnit = { ...file, offset, version, addressSize, baseAddress: 0, files: [] };
    const root = yield* readTree(cursor, unit, abbreviations, budget);
    if (!root) continue;
    unit.baseAddress = root.number(AT.lowPc) ?? 0;
    roots.push(root);
  }
  return { roots, entries: [...file.entries.values()], skipped };
}

/** Undefined for a unit of an unknown version or kind, which need not cost the others. */
function readHeader(cursor: Cursor, offset: number, { signedTypes }: DwarfFile) {
  const version = cursor.u16();
  if (!isReadableVersion(version)) return undefined;
  if (version < 5) return { version, abbreviationsAt: cursor.u32(), addressSize: cursor.u8() };
  const kind = cursor.u8();
  if (!Object.values(UNIT_KIND).includes(kind)) return undefined;
  const header = { version, addressSize: cursor.u8(), abbreviationsAt: cursor.u32() };
  if (kind === UNIT_KIND.type) signedTypes.set(cursor.bytes(SIGNATURE_BYTES).join(), offset + cursor.u32());
  if (kind === UNIT_KIND.skeleton) cursor.bytes(SIGNATURE_BYTES);
  return header;
}

function readAbbreviations(cursor: Cursor, budget: Budget): Map<number, Abbreviation> {
  const table = new Map<number, Abbreviation>();
  while (!cursor.atEnd) {
    const code = cursor.uleb();
    if (!code) break;
    const abbreviation: Abbreviation = {
      tag: cursor.uleb(),
      hasChildren: cursor.u8() !== 0,
      forms: [],
      constants: new Map(),
      indexOf: new Map(),
    };
    for (;;) {
      budget.spend();
      const attribute = cursor.uleb();
      const form = cursor.uleb();
      if (!attribute) break;
      if (form === FORM.implicitConst) abbreviation.constants.set(abbreviation.forms.length, cursor.sleb());
      abbreviation.indexOf.set(attribute, abbreviation.forms.push(form) - 1);
    }
    table.set(code, abbreviation);
  }
  return table;
}

function* readTree(
  cursor: Cursor,
  unit: CompilationUnit,
  abbreviations: Map<number, Abbreviation>,
  budget: Budget,
): Steps<DwarfEntry | undefined> {
  const open: DwarfEntry[] = [];
  let root: DwarfEntry | undefined;
  while (!cursor.atEnd && (!root || open.length)) {
    const offset = cursor.position;
    const code = cursor.uleb();
    if (!code) {
      open.pop();
      continue;
    }
    const abbreviation = abbreviations.get(code);
    if (!abbreviation || open.length > MAX_DEPTH) throw new DamagedData();
    budget.spend(4 + abbreviation.forms.length);
    if (!root) unit.bases = basesIn(readEntry(cursor.copy(), offset, unit, abbreviation));
    const entry = readEntry(cursor, offset, unit, abbreviation, open.at(-1));
    unit.entries.set(offset, entry);
    entry.parent?.children.push(entry);
    root ??= entry;
    if (abbreviation.hasChildren) open.push(entry);
    if (unit.entries.size % ENTRIES_AT_ONCE === 0) yield;
  }
  return root;
}

function readEntry(
  cursor: Cursor,
  offset: number,
  unit: CompilationUnit,
  abbreviation: Abbreviation,
  parent?: DwarfEntry,
): DwarfEntry {
  const values = abbreviation.forms.map(
    (form, index) =>
      abbreviation.constants.get(index) ??
      readValue(cursor, form === FORM.indirect ? cursor.uleb() : form, unit),
  );
  return new DwarfEntry(offset, unit, parent, abbreviation, values);
}

/** A root may use an index before it gives the table's base, so it is read once just for these. */
const basesIn = (root: DwarfEntry): CompilationUnit['bases'] => ({
  stringOffsets: root.number(AT.stringOffsetsBase),
  addresses: root.number(AT.addressesBase),
  rangeLists: root.number(AT.rangeListsBase),
  locationLists: root.number(AT.locationListsBase),
});
