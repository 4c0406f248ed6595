// The forms in which a value is stored, in an entry or in the header of a line table.
import { Cursor, DamagedData } from '../cursor';
import { FORM } from './constants';
import type { CompilationUnit, AttributeValue } from './entry';

const OFFSET_BYTES = 4;

export const isAddressForm = (form = 0) =>
  form === FORM.address ||
  form === FORM.addressIndex ||
  (form >= FORM.addressIndex1 && form <= FORM.addressIndex4);

export const addressAt = (unit: CompilationUnit, index: number) =>
  lookUp(unit, 'addresses', index, unit.addressSize);

function lookUp(
  unit: CompilationUnit,
  table: keyof NonNullable<CompilationUnit['bases']>,
  index: number,
  size: number,
): number {
  if (!unit.bases) return 0;
  const base = unit.bases[table];
  if (base === undefined) throw new DamagedData();
  return new Cursor(unit.sections[table], base + index * size).unsigned(size);
}

const stringAt = (unit: CompilationUnit, index: number) =>
  unit.bases ? unit.sections.strings.at(lookUp(unit, 'stringOffsets', index, OFFSET_BYTES)) : '';

const listAt = (unit: CompilationUnit, table: 'rangeLists' | 'locationLists', index: number) =>
  (unit.bases?.[table] ?? 0) + lookUp(unit, table, index, OFFSET_BYTES);

/** References come out as offsets in the section, whichever unit they point into. Indexes are looked up. */
export function readValue(cursor: Cursor, form: number, unit: CompilationUnit): AttributeValue {
  switch (form) {
    case FORM.data1:
    case FORM.flag:
      return cursor.u8();
    case FORM.data2:
      return cursor.u16();
    case FORM.data4:
    case FORM.sectionOffset:
      return cursor.u32();
    case FORM.data8:
    case FORM.typeSignature:
      return cursor.bytes(8);
    case FORM.data16:
      return cursor.bytes(16);
    case FORM.sdata:
      return cursor.sleb();
    case FORM.udata:
      return cursor.uleb();
    case FORM.flagPresent:
      return 1;
    case FORM.address:
      return cursor.unsigned(unit.addressSize);
    case FORM.string:
      return cursor.string();
    case FORM.stringOffset:
      return unit.sections.strings.at(cursor.u32());
    case FORM.lineStringOffset:
      return unit.sections.lineStrings.at(cursor.u32());
    case FORM.stringIndex:
      return stringAt(unit, cursor.uleb());
    case FORM.stringIndex1:
    case FORM.stringIndex2:
    case FORM.stringIndex3:
    case FORM.stringIndex4:
      return stringAt(unit, cursor.unsigned(form - FORM.stringIndex1 + 1));
    case FORM.addressIndex:
      return addressAt(unit, cursor.uleb());
    case FORM.addressIndex1:
    case FORM.addressIndex2:
    case FORM.addressIndex3:
    case FORM.addressIndex4:
      return addressAt(unit, cursor.unsigned(form - FORM.addressIndex1 + 1));
    case FORM.rangeListIndex:
      return listAt(unit, 'rangeLists', cursor.uleb());
    case FORM.locationListIndex:
      return listAt(unit, 'locationLists', cursor.uleb());
    // These three point into another file. As bytes they are taken for neither a name nor an entry.
    case FORM.refSupplement4:
    case FORM.supplementString:
      return cursor.bytes(4);
    case FORM.refSupplement8:
      return cursor.bytes(8);
    case FORM.ref1:
      return unit.offset + cursor.u8();
    case FORM.ref2:
      return unit.offset + cursor.u16();
    case FORM.ref4:
      return unit.offset + cursor.u32();
    case FORM.ref8:
      return unit.offset + cursor.unsigned(8);
    case FORM.refUdata:
      return unit.offset + cursor.uleb();
    case FORM.refAddress:
      return cursor.unsigned(unit.version === 2 ? unit.addressSize : 4);
    case FORM.block1:
      return cursor.bytes(cursor.u8());
    case FORM.block2:
      return cursor.bytes(cursor.u16());
    case FORM.block4:
      return cursor.bytes(cursor.u32());
    case FORM.block:
    case FORM.expression:
      return cursor.bytes(cursor.uleb());
    default:
      throw new DamagedData();
  }
}
