import type { ImageSymbol } from '../image';
import type { ElfArchitecture } from './architecture';
import { Cursor, DamagedData, StringTable } from './cursor';
import { readableName } from './demangle';
import type { Section } from './section';

const SYMBOL_TABLE = 2;
const TYPE = { none: 0, object: 1, function: 2 };
/** By binding (local, global, weak): of several names for one address, the lowest rank is shown. */
const RANKS = [1, 0, 2];
const MEMORY_ORDER = ['flash', 'ram', 'eeprom'];
/** Local labels, the assembler's marks for code and data, and the bounds that the linker script marks. */
const MARKER = /^(?:[.$]|_etext$|__\w+_(?:start|end)$)/;

interface RankedSymbol {
  symbol: ImageSymbol;
  rank: number;
  sectionEnd: number;
}

export function readSymbols(sections: Section[], architecture: ElfArchitecture): ImageSymbol[] {
  const candidates = readCandidates(sections, architecture).sort(
    (a, b) =>
      MEMORY_ORDER.indexOf(a.symbol.memory) - MEMORY_ORDER.indexOf(b.symbol.memory) ||
      a.symbol.address - b.symbol.address ||
      b.symbol.size - a.symbol.size ||
      a.rank - b.rank,
  );
  const kept = withoutAliasesAndInnerLabels(candidates);
  return kept.map(({ symbol, sectionEnd }, index) => {
    if (symbol.size || symbol.kind !== 'function') return symbol;
    const next = kept.at(index + 1)?.symbol;
    const end = next?.memory === 'flash' ? Math.min(next.address, sectionEnd) : sectionEnd;
    return { ...symbol, size: end - symbol.address };
  });
}

function readCandidates(sections: Section[], architecture: ElfArchitecture): RankedSymbol[] {
  const table = sections.find(({ type }) => type === SYMBOL_TABLE);
  if (!table) return [];
  const strings = sections.at(table.link);
  if (!strings) throw new DamagedData();
  const names = new StringTable(strings.bytes);
  const readable = new Map<number, string>();
  const candidates: RankedSymbol[] = [];
  for (const cursor = new Cursor(table.bytes); !cursor.atEnd;) {
    const [nameOffset, value, size] = [cursor.u32(), cursor.u32(), cursor.u32()];
    const [info, sectionIndex] = [cursor.u16() & 0xff, cursor.u16()];
    const type = info & 0xf;
    const section = sectionIndex ? sections.at(sectionIndex) : undefined;
    const place = architecture.placeOf(type === TYPE.function ? architecture.codeAddress(value) : value);
    if (!section || !place || !nameOffset || type > TYPE.function) continue;

    const sectionEnd = section.address + section.size;
    const isCode = type !== TYPE.object && section.executable && place.memory === 'flash';
    const linkedName = names.at(nameOffset);
    if (value >= sectionEnd || (!size && type === TYPE.none && (!isCode || MARKER.test(linkedName))))
      continue;
    const name = readable.get(nameOffset) ?? readableName(linkedName);
    readable.set(nameOffset, name);
    const symbol: ImageSymbol = { name, kind: isCode ? 'function' : 'object', ...place, size };
    candidates.push({ symbol, rank: RANKS.at(info >> 4) ?? 0, sectionEnd });
  }
  return candidates;
}

/** Every unused interrupt vector is a name for `__bad_interrupt`, and assembler routines have labels inside. */
function withoutAliasesAndInnerLabels(sorted: RankedSymbol[]): RankedSymbol[] {
  const kept: RankedSymbol[] = [];
  let takenUpTo = 0;
  for (const candidate of sorted) {
    const { name, kind, memory, address, size } = candidate.symbol;
    const previous = kept.at(-1)?.symbol;
    if (previous?.name === name && previous.address === address) continue;
    if (kind === 'function' && !size && address < takenUpTo) continue;
    if (memory === 'flash') takenUpTo = Math.max(takenUpTo, address + Math.max(size, 1));
    kept.push(candidate);
  }
  return kept;
}
