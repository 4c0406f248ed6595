import { NO_ORIGIN, type SourceLine } from '../../checks/origins';
import { type Code, wordCount, wordOf } from '../cpu';
import type { CodeScope, FirmwareImage } from '../image';
import { findLineStarts, type InlineLevel } from './line-starts';

const NO_LEVELS: readonly InlineLevel[] = [];

/** Maps an address in flash to its function and source line. */
export class CodeMap {
  /** By address: the levels whose line begins there, outermost first. */
  readonly lineStarts = new Map<number, number[]>();
  /** The origins of lines that are a loop by themselves. */
  readonly loopingLines = new Set<number>();
  /** By word, outermost first. Neighbours that are alike share one array. */
  private readonly levels: (readonly InlineLevel[] | undefined)[] = [];
  private readonly exits = new Map<CodeScope, { site: number; target: number }[]>();
  private readonly callees = new Map<number, CodeScope | undefined>();

  constructor(
    image: FirmwareImage,
    private readonly program: Code,
    private readonly originOf: (line: SourceLine) => number,
    private readonly fileOf: (origin: number) => string | undefined,
  ) {
    const rows = new Uint32Array(wordCount(program));
    for (const row of image.debug?.lines ?? [])
      if (row.start >= program.codeStart)
        rows.fill(originOf(row), wordOf(program, row.start), wordOf(program, row.end));
    // Library routines have a symbol and no more. Where there is debug information it is laid over that.
    for (const { name, kind, memory, address, size } of image.symbols) {
      if (kind === 'function' && memory === 'flash')
        this.add(
          { name, ranges: [{ start: address, end: address + size }], inlined: [], variables: [] },
          [],
          rows,
        );
    }
    for (const scope of image.debug?.functions ?? []) {
      // The function that runs a file's constructors is given that file's last line, which it has nothing to do with.
      if (scope.name.startsWith('_GLOBAL__'))
        this.add(
          { ...scope, inlined: scope.inlined.map((call) => ({ ...call, callSite: undefined })) },
          [],
          rows,
          false,
        );
      else this.add(scope, [], rows);
    }
    this.attachToInlinedCalls();
    for (const scope of new Set(this.levels.flatMap((levels) => levels?.[0].scope ?? []))) {
      for (const { address, level, loops } of findLineStarts(program, scope, (at) => this.levelsAt(at))) {
        if (loops) this.loopingLines.add(this.levelsAt(address)[level].origin);
        this.lineStarts.set(
          address,
          [...(this.lineStarts.get(address) ?? []), level].sort((a, b) => a - b),
        );
      }
    }
  }

  levelsAt(address: number): readonly InlineLevel[] {
    return this.levels[wordOf(this.program, address)] ?? NO_LEVELS;
  }

  /**
   * A function that ends by jumping to another leaves no return address. When the call at `callSite` has
   * somehow come to `address` in a different function, this gives the jump that took it there, if that is certain.
   */
  tailJump(callSite: number, address: number): number | undefined {
    if (!this.callees.has(callSite)) {
      const { target, isCall } = this.program.flowAt(callSite);
      this.callees.set(callSite, isCall && target !== undefined ? this.functionAt(target) : undefined);
    }
    const called = this.callees.get(callSite);
    const current = this.functionAt(address);
    if (!called || called === current) return undefined;
    const exits = this.exitsOf(called);
    const direct = exits.filter(({ target }) => this.functionAt(target) === current);
    const candidates = direct.length ? direct : exits;
    return candidates.length === 1 ? candidates[0].site : undefined;
  }

  private functionAt(address: number): CodeScope | undefined {
    return this.levelsAt(address).at(0)?.scope;
  }

  private exitsOf(scope: CodeScope) {
    let exits = this.exits.get(scope);
    if (exits) return exits;
    this.exits.set(scope, (exits = []));
    for (const { start, end } of scope.ranges) {
      for (
        let site = start;
        site < Math.min(end, this.program.codeEnd);
        site += this.program.flowAt(site).size
      ) {
        const { target, isCall } = this.program.flowAt(site);
        if (target !== undefined && !isCall && this.functionAt(target) !== scope)
          exits.push({ site, target });
      }
    }
    return exits;
  }

  /**
   * The optimiser leaves some instructions of an inlined function outside its ranges, with only their line to show
   * where they belong. Each joins the inlined call beside it that has that line, or failing that, that file.
   */
  private attachToInlinedCalls(): void {
    const { levels, fileOf } = this;
    const attach = (word: number, beside: readonly InlineLevel[] | undefined) => {
      const outlier = levels[word]?.at(-1);
      const depth = (levels[word]?.length ?? 0) - 1;
      if (
        !outlier ||
        outlier.origin === NO_ORIGIN ||
        !beside ||
        beside.length <= depth + 1 ||
        beside[depth].scope !== outlier.scope ||
        beside[depth].origin === outlier.origin
      )
        return;
      const foreign = fileOf(outlier.origin) !== fileOf(beside[depth].origin);
      const sameLine = beside.findLastIndex(({ origin }) => origin === outlier.origin);
      const owner =
        sameLine > depth || !foreign
          ? sameLine
          : beside.findIndex(
              ({ origin }, level) => level > depth && fileOf(origin) === fileOf(outlier.origin),
            );
      if (owner > depth)
        levels[word] = [...beside.slice(0, owner), { scope: beside[owner].scope, origin: outlier.origin }];
    };
    for (let word = 1; word < levels.length; word++) attach(word, levels[word - 1]);
    for (let word = levels.length - 2; word >= 0; word--) attach(word, levels[word + 1]);
  }

  private add(scope: CodeScope, outer: InlineLevel[], rows: Uint32Array, hasLines = true): void {
    for (const { start, end } of scope.ranges) {
      let levels: InlineLevel[] = [];
      const [first, last] = [start, end].map((address) => wordOf(this.program, address));
      for (let word = Math.max(0, first); word < Math.min(last, rows.length); word++) {
        const origin = hasLines ? rows[word] : NO_ORIGIN;
        if (levels.at(-1)?.origin !== origin) levels = [...outer, { scope, origin }];
        this.levels[word] = levels;
      }
    }
    for (const inlined of scope.inlined) {
      this.add(
        inlined,
        [...outer, { scope, origin: inlined.callSite ? this.originOf(inlined.callSite) : NO_ORIGIN }],
        rows,
      );
    }
  }
}
