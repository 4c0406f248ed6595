// Range lists and location lists, which are built alike: pairs of addresses up to DWARF 4, tagged items since.
import type { AddressRange } from '../../image';
import { type Budget, Cursor, DamagedData } from '../cursor';
import { AT } from './constants';
import type { DwarfEntry, CompilationUnit } from './entry';
import { addressAt, isAddressForm } from './forms';

/** The kinds of item, each at the place of its number (DWARF 5, sections 7.25 and 7.7.3). */
const SHARED_ITEMS = ['end', 'baseIndex', 'indexIndex', 'indexLength', 'offsets'] as const;
const RANGE_ITEMS = [...SHARED_ITEMS, 'base', 'startEnd', 'startLength'] as const;
/** The last is gcc's own. */
const LOCATION_ITEMS = [...SHARED_ITEMS, 'default', 'base', 'startEnd', 'startLength', 'views'] as const;
type LocationItem = (typeof LOCATION_ITEMS)[number];

const ANYWHERE_ELSE: AddressRange = { start: 0, end: 0 };

/** Here and below, the caller reads whatever follows each range from the same cursor. */
function* pairedRanges(
  cursor: Cursor,
  { addressSize, baseAddress }: CompilationUnit,
  budget?: Budget,
): Generator<AddressRange> {
  const newBaseMark = 256 ** addressSize - 1;
  for (let base = baseAddress; ;) {
    budget?.spend();
    const start = cursor.unsigned(addressSize);
    const end = cursor.unsigned(addressSize);
    if (!start && !end) return;
    if (start === newBaseMark) base = end;
    else yield { start: base + start, end: base + end };
  }
}

function* taggedRanges(
  cursor: Cursor,
  unit: CompilationUnit,
  items: readonly LocationItem[],
  budget?: Budget,
): Generator<AddressRange> {
  const direct = () => cursor.unsigned(unit.addressSize);
  const indexed = () => addressAt(unit, cursor.uleb());
  const withLength = (start: number) => ({ start, end: start + cursor.uleb() });
  for (let base = unit.baseAddress; ;) {
    budget?.spend();
    switch (items.at(cursor.u8())) {
      case 'end':
        return;
      case 'base':
        base = direct();
        break;
      case 'baseIndex':
        base = indexed();
        break;
      case 'offsets':
        yield { start: base + cursor.uleb(), end: base + cursor.uleb() };
        break;
      case 'startEnd':
        yield { start: direct(), end: direct() };
        break;
      case 'indexIndex':
        yield { start: indexed(), end: indexed() };
        break;
      case 'startLength':
        yield withLength(direct());
        break;
      case 'indexLength':
        yield withLength(indexed());
        break;
      case 'default':
        yield ANYWHERE_ELSE;
        break;
      case 'views':
        // Views tell apart the statements at one address. A program stops only after the last of them.
        cursor.uleb();
        cursor.uleb();
        break;
      case undefined:
        throw new DamagedData();
    }
  }
}

/** The code of a function or block, without empty ranges. */
export function rangesOf(entry: DwarfEntry, budget: Budget): AddressRange[] {
  const { unit } = entry;
  const listOffset = entry.number(AT.ranges);
  if (listOffset !== undefined) {
    const listed =
      unit.version < 5
        ? pairedRanges(new Cursor(unit.sections.ranges, listOffset), unit, budget)
        : taggedRanges(new Cursor(unit.sections.rangeLists, listOffset), unit, RANGE_ITEMS, budget);
    return [...listed].filter(({ start, end }) => end > start);
  }
  const start = entry.number(AT.lowPc);
  const high = entry.number(AT.highPc);
  if (start === undefined || high === undefined) return [];
  // Since DWARF 4 it may be a length.
  const end = isAddressForm(entry.form(AT.highPc)) ? high : start + high;
  return end > start ? [{ start, end }] : [];
}

/** The expression that an attribute gives for a code address, by itself or through a location list. */
export function expressionAt(entry: DwarfEntry, attribute: number, address: number): Uint8Array | undefined {
  const value = entry.value(attribute);
  if (typeof value !== 'number') return typeof value === 'object' ? value : undefined;
  const { unit } = entry;
  const tagged = unit.version >= 5;
  const cursor = new Cursor(tagged ? unit.sections.locationLists : unit.sections.locations, value);
  let otherwise: Uint8Array | undefined;
  for (const range of tagged ? taggedRanges(cursor, unit, LOCATION_ITEMS) : pairedRanges(cursor, unit)) {
    const expression = cursor.bytes(tagged ? cursor.uleb() : cursor.u16());
    if (range === ANYWHERE_ELSE) otherwise = expression;
    else if (address >= range.start && address < range.end) return expression;
  }
  return otherwise;
}
