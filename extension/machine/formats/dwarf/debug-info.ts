import type { Steps } from '../../../common/time-slicer';
import type { FirmwareImage, ImageSymbol } from '../../image';
import type { ElfArchitecture } from '../architecture';
import { Budget, DamagedData } from '../cursor';
import type { Section } from '../section';
import { AT } from './constants';
import type { DwarfEntry } from './entry';
import { frameRules } from './frames';
import { readGlobals } from './globals';
import { inAddressOrder, type LineRange, type LineTable, readLineTable } from './line-table';
import { Scopes } from './scopes';
import { type DwarfSections, dwarfSections } from './sections';
import { Types } from './types';
import { readUnits } from './units';
import { DwarfVariables } from './variables';

type DebugInfoResult = Pick<FirmwareImage, 'debug' | 'noLines'>;

/** Real files need about one step for each byte. The ceiling bounds the memory that the largest can take. */
const STEPS_PER_BYTE = 8;
const MIN_STEPS = 100_000;
const MAX_STEPS = 8_000_000;
const TOOLCHAIN_SOURCE = /\.(?:s|sx|asm)$|[\\/]libgcc[\\/]/i;

/** Never refuses a file, since the program runs just as well without its debug information. */
export function* readDebugInfo(
  sections: Section[],
  symbols: ImageSymbol[],
  architecture: ElfArchitecture,
): Steps<DebugInfoResult> {
  try {
    const outcome = yield* readDwarf(dwarfSections(sections), symbols, architecture);
    const hasStabs = sections.some(({ name, bytes }) => name === '.stab' && bytes.length);
    return outcome.noLines === 'none' && hasStabs ? { noLines: 'stabs' } : outcome;
  } catch (error) {
    if (error instanceof DamagedData) return { noLines: 'unsupported' };
    throw error;
  }
}

function* readDwarf(
  sections: DwarfSections,
  symbols: ImageSymbol[],
  architecture: ElfArchitecture,
): Steps<DebugInfoResult> {
  const { info, abbreviations, ranges, rangeLists } = sections;
  const size = [info, abbreviations, sections.lines, ranges, rangeLists].reduce(
    (sum, { length }) => sum + length,
    0,
  );
  const budget = new Budget(Math.min(MIN_STEPS + STEPS_PER_BYTE * size, MAX_STEPS));
  const { roots, entries, skipped } = yield* readUnits(sections, architecture, budget);
  const tables = yield* lineTablesOf(roots, budget);

  // The linker leaves discarded code at address 0. Only a program without the usual vectors has its own there.
  const first = symbols.at(0);
  const startsWithOwnCode =
    first?.kind === 'function' && first.address === 0 && first.name !== architecture.vectorsSymbol;
  const isLinked = (start: number) => (start > 0 || startsWithOwnCode) && !!architecture.placeOf(start);
  const lines = inAddressOrder(
    tables
      .flatMap((table) => table?.sequences ?? [])
      .flatMap((sequence) => (isLinked(sequence.start) ? sequence.lines : [])),
  );
  yield;
  if (!describeTheProgram(lines, symbols, architecture))
    return { noLines: skipped || tables.includes(undefined) ? 'unsupported' : 'none' };

  const variables = new DwarfVariables(new Types(entries), symbols);
  const functions = yield* new Scopes(variables, budget).functions(entries, isLinked);
  const globals = yield* readGlobals(entries, symbols, variables, budget);
  return { debug: { lines, functions, globals, frameAt: frameRules(sections.frames, isLinked) } };
}

/** Each once, though units may share one. Also tells each unit its files, which its entries refer to by number. */
function* lineTablesOf(roots: DwarfEntry[], budget: Budget): Steps<(LineTable | undefined)[]> {
  const tables = new Map<number, LineTable | undefined>();
  for (const root of roots) {
    const offset = root.number(AT.lineTable);
    if (offset === undefined) continue;
    if (!tables.has(offset))
      tables.set(offset, readLineTable(root.unit, offset, root.text(AT.compilationFolder) ?? '', budget));
    root.unit.files = tables.get(offset)?.files ?? [];
    yield;
  }
  return [...tables.values()];
}

/** The toolchain's libraries may bring lines of their own into a program that was built with none. */
function describeTheProgram(
  lines: LineRange[],
  symbols: ImageSymbol[],
  { librarySources }: ElfArchitecture,
): boolean {
  const main = symbols.find(({ name, kind }) => name === 'main' && kind === 'function')?.address;
  const holdsMain = ({ start, end }: LineRange) => start <= (main ?? 0) && (main ?? 0) < end;
  return (
    lines.some(holdsMain) ||
    [...new Set(lines.map(({ file }) => file))].some(
      (file) => !TOOLCHAIN_SOURCE.test(file) && !librarySources.test(file),
    )
  );
}
