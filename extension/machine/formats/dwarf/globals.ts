import type { Steps } from '../../../common/time-slicer';
import type { ImageSymbol, Variable } from '../../image';
import type { MemoryAddress } from '../architecture';
import type { Budget } from '../cursor';
import { AT, TAG } from './constants';
import type { DwarfEntry } from './entry';
import { qualifiedName, RECORD_TAGS } from './names';
import { linkedAddressOf, type DwarfVariables } from './variables';

const keyOf = ({ memory, address }: MemoryAddress) => `${memory}@${address}`;

/** Before DWARF 5 a static member is declared as a member. */
const isVariable = (entry: DwarfEntry) =>
  entry.tag === TAG.variable || (entry.tag === TAG.member && entry.has(AT.declaration));

function isGlobal(entry: DwarfEntry): boolean {
  const owner = entry.lineage().at(-1)?.parent;
  return !!owner && (!owner.parent || owner.tag === TAG.namespace || RECORD_TAGS.has(owner.tag));
}

/** LTO moves a static member out of its class, but its symbol still tells. */
const withOwner = (name: string, linkedName = '') => (linkedName.endsWith(`::${name}`) ? linkedName : name);

/** Each once, though every unit that includes a header describes its variables again. */
export function* readGlobals(
  entries: DwarfEntry[],
  symbols: ImageSymbol[],
  variables: DwarfVariables,
  budget: Budget,
): Steps<Variable[]> {
  const globals = new Map<string, Variable>();
  const add = (entry: DwarfEntry, name: string, where: string, symbol?: ImageSymbol) => {
    const key = `${name} ${where}`;
    if (!globals.has(key)) globals.set(key, variables.create(entry, name, { symbol }));
  };
  const linkedNames = new Map(symbols.map((symbol) => [keyOf(symbol), symbol.name]));
  const occupied = new Set<string>();
  const unplaced: { entry: DwarfEntry; name: string }[] = [];

  for (const entry of entries) {
    if (!isVariable(entry)) continue;
    const linked = linkedAddressOf(entry);
    const place = linked === undefined ? undefined : variables.placeOf(entry, linked);
    if (place) occupied.add(keyOf(place));
    const name = isGlobal(entry) ? qualifiedName(entry) : undefined;
    if (!name) continue;
    budget.spend(name.length / 8);
    yield;
    if (place) add(entry, withOwner(name, linkedNames.get(keyOf(place))), keyOf(place));
    else if (linked === undefined) unplaced.push({ entry, name });
  }

  const spare = uniqueByName(
    symbols.filter((symbol) => symbol.kind === 'object' && !occupied.has(keyOf(symbol))),
  );
  // A definition knows more than a declaration, such as the length of an array.
  unplaced.sort((a, b) => Number(a.entry.has(AT.declaration)) - Number(b.entry.has(AT.declaration)));
  const placed = new Set([...globals.values()].map(({ name }) => name));
  for (const { entry, name } of unplaced) {
    if (entry.has(AT.declaration) && placed.has(name)) continue;
    const symbol = spare.get(name);
    if (symbol) add(entry, name, keyOf(symbol), symbol);
    else if (entry.has(AT.constValue) || entry.has(AT.location))
      add(entry, name, entry.holderOf(AT.declarationFile)?.file(AT.declarationFile) ?? '');
  }
  return [...globals.values()];
}

/** Statics of two files can share a name, and then nothing tells which is which. */
function uniqueByName(symbols: ImageSymbol[]): Map<string, ImageSymbol | undefined> {
  const byName = new Map<string, ImageSymbol | undefined>();
  for (const symbol of symbols) byName.set(symbol.name, byName.has(symbol.name) ? undefined : symbol);
  return byName;
}
