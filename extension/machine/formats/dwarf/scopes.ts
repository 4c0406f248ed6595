// Functions, the copies inlined into them, and their variables.
import type { Steps } from '../../../common/time-slicer';
import type { AddressRange, CodeScope } from '../../image';
import type { Budget } from '../cursor';
import { rangesOf } from './address-lists';
import { AT, TAG } from './constants';
import type { DwarfEntry } from './entry';
import { qualifiedName } from './names';
import type { DwarfVariables } from './variables';

interface Local {
  entry: DwarfEntry;
  ranges?: AddressRange[];
}

const isLocal = (entry: DwarfEntry) =>
  (entry.tag === TAG.variable || entry.tag === TAG.parameter) && !entry.has(AT.declaration);
const originOf = (entry: DwarfEntry) => entry.target(AT.abstractOrigin) ?? entry;

export class Scopes {
  constructor(
    private readonly variables: DwarfVariables,
    private readonly budget: Budget,
  ) {}

  *functions(entries: DwarfEntry[], isLinked: (start: number) => boolean): Steps<CodeScope[]> {
    const functions: CodeScope[] = [];
    for (const entry of entries.filter(({ tag }) => tag === TAG.function)) {
      const ranges = rangesOf(entry, this.budget).filter(({ start }) => isLinked(start));
      if (ranges.length === 0) continue;
      functions.push(this.scope(entry, ranges, entry));
      yield;
    }
    return functions.sort((a, b) => a.ranges[0].start - b.ranges[0].start);
  }

  private scope(entry: DwarfEntry, ranges: AddressRange[], frame: DwarfEntry): CodeScope {
    const scope: CodeScope = {
      name: qualifiedName(entry) ?? '(unnamed)',
      ranges,
      inlined: [],
      variables: [],
    };
    this.budget.spend(scope.name.length / 8);
    const file = entry.file(AT.callFile);
    const line = entry.number(AT.callLine) ?? 0;
    if (file !== undefined && line > 0) scope.callSite = { file, line };

    const locals: Local[] = [];
    const visit = (block: DwarfEntry, blockRanges?: AddressRange[]) => {
      for (const child of block.children) {
        if (isLocal(child)) locals.push({ entry: child, ranges: blockRanges });
        if (child.tag !== TAG.block && child.tag !== TAG.inlined) continue;
        const inner = rangesOf(child, this.budget);
        if (child.tag === TAG.block) visit(child, inner.length ? inner : blockRanges);
        else if (inner.length) scope.inlined.push(this.scope(child, inner, frame));
      }
    };
    visit(entry);

    for (const local of withoutEchoes(inSourceOrder([...locals, ...this.leftInOrigin(entry, locals)]))) {
      const { name } = local.entry;
      if (name)
        scope.variables.push(this.variables.create(local.entry, name, { frame, ranges: local.ranges }));
    }
    return scope;
  }

  /** A copy does not repeat the function's statics, nor always the variables that it has lost. */
  private leftInOrigin(copy: DwarfEntry, locals: Local[]): Local[] {
    const origin = copy.target(AT.abstractOrigin);
    if (!origin) return [];
    const repeated = new Set(locals.flatMap(({ entry }) => entry.lineage()));
    const names = new Set(locals.map(({ entry }) => entry.name));
    const left: Local[] = [];
    const visit = (block: DwarfEntry) => {
      this.budget.spend(2 * block.children.length);
      for (const entry of block.children) {
        if (entry.tag === TAG.block) visit(entry);
        const wanted = isLocal(entry) && (block === origin || entry.has(AT.location));
        if (wanted && !repeated.has(entry) && !names.has(entry.name)) left.push({ entry });
      }
    };
    visit(origin);
    return left;
  }
}

/** gcc lists the parameters of an inlined copy backwards, but those of the original in order. */
function inSourceOrder(locals: Local[]): Local[] {
  const parameters = locals.filter(({ entry }) => entry.tag === TAG.parameter);
  parameters.sort((a, b) => originOf(a.entry).offset - originOf(b.entry).offset);
  return [...parameters, ...locals.filter(({ entry }) => entry.tag !== TAG.parameter)];
}

/** Where gcc split a function and joined it again, the parameters recur with no location, and would hide the real ones. */
function withoutEchoes(locals: Local[]): Local[] {
  const isLocated = ({ entry }: Local) => entry.has(AT.location) || entry.has(AT.constValue);
  const parameters = new Map<string | undefined, Local>();
  for (const local of locals) {
    const known = parameters.get(local.entry.name);
    if (local.entry.tag === TAG.parameter && (!known || (!isLocated(known) && isLocated(local))))
      parameters.set(local.entry.name, local);
  }
  return locals.filter((local) => isLocated(local) || (parameters.get(local.entry.name) ?? local) === local);
}
