import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Severity } from '../checks/rules';
import type {
  Binding,
  Breakpoints,
  DataBreakpoint,
  FunctionBreakpoint,
  LineBreakpoint,
} from '../session/breakpoints';
import { dataIdOf, holdsIn, parseCellBreakpoint, parseDataId } from '../session/data-ids';
import { namesOfProgram } from '../session/program-run';
import type { Debuggee } from './debuggee';
import type { InspectionRequests } from './inspection';
import type { Handlers } from './connection';

export const FINDING_FILTERS = [
  {
    filter: 'error',
    label: 'LCD errors',
    description: 'Stop where a byte is lost, a bus limit is broken or an expect fails.',
    default: true,
  },
  {
    filter: 'warning',
    label: 'LCD warnings',
    description: 'Stop where code works only on some modules, or shows the wrong thing.',
    default: false,
  },
] satisfies (DebugProtocol.ExceptionBreakpointsFilter & { filter: Severity })[];

/** Keeps the client's breakpoints, since they may come before the program is loaded and must outlive a restart. */
export class BreakpointRequests {
  private readonly lines = new Map<string, LineBreakpoint[]>();
  private data: DataBreakpoint[] = [];
  private functions: FunctionBreakpoint[] = [];
  private stopOn: Severity[] = ['error'];
  private lastId = 0;

  readonly handlers: Handlers = {
    setBreakpoints: async ({ source, breakpoints = [] }: DebugProtocol.SetBreakpointsArguments) => {
      const path = source.sourceReference
        ? (this.adapter.player?.session.program ?? '')
        : this.adapter.fromClientPath(source.path ?? '');
      await this.adapter.linkedSources.opened(path);
      const before = this.lines.get(path) ?? [];
      const wanted = breakpoints.map(({ line: clientLine, condition, hitCondition, logMessage }) => {
        const line = clientLine + 1 - this.adapter.firstLine;
        const same = before.findIndex((old) => old.line === line);
        return {
          id: same < 0 ? ++this.lastId : before.splice(same, 1)[0].id,
          line,
          condition,
          hitCondition,
          logMessage,
        };
      });
      this.lines.set(path, wanted);
      return { breakpoints: this.bindLines(path, wanted) };
    },
    setDataBreakpoints: ({ breakpoints }: DebugProtocol.SetDataBreakpointsArguments) => {
      this.data = breakpoints.map((breakpoint) => ({ ...breakpoint, id: ++this.lastId }));
      return { breakpoints: this.bindData() };
    },
    setFunctionBreakpoints: ({ breakpoints }: DebugProtocol.SetFunctionBreakpointsArguments) => {
      this.functions = breakpoints.map((breakpoint) => ({ ...breakpoint, id: ++this.lastId }));
      return { breakpoints: this.bindFunctions() };
    },
    setExceptionBreakpoints: ({
      filters,
      filterOptions = [],
    }: DebugProtocol.SetExceptionBreakpointsArguments) => {
      const chosen = [...filters, ...filterOptions.map(({ filterId }) => filterId)];
      this.stopOn = FINDING_FILTERS.map(({ filter }) => filter).filter((filter) => chosen.includes(filter));
      this.bindFindings();
      return {};
    },
    dataBreakpointInfo: ({ variablesReference, name }: DebugProtocol.DataBreakpointInfoArguments) => {
      const expression = variablesReference
        ? this.inspection.find(variablesReference, name).item?.expression
        : name;
      const target = parseDataId(expression ?? '', this.adapter.session.display);
      if (!target)
        return { dataId: null, description: 'Only AC and the bytes of DDRAM and CGRAM can be watched.' };
      return {
        dataId: dataIdOf(target),
        description: expression,
        accessTypes: ['write', 'read', 'readWrite'],
        canPersist: true,
      };
    },
  };

  constructor(
    private readonly adapter: Debuggee,
    private readonly inspection: InspectionRequests,
  ) {}

  /** Sets every breakpoint in a run that was just loaded. */
  bindAll(): void {
    const onLines = [...this.lines].flatMap(([path, wanted]) => this.bindLines(path, wanted));
    for (const breakpoint of [...onLines, ...this.bindData(), ...this.bindFunctions()])
      this.adapter.notify('breakpoint', { reason: 'changed', breakpoint });
    this.bindFindings();
  }

  private get target(): Breakpoints | undefined {
    return this.adapter.debugging ? this.adapter.player?.session.breakpoints : undefined;
  }

  /** A file that is open by two paths has the breakpoints of both. */
  private bindLines(path: string, wanted: LineBreakpoint[]): DebugProtocol.Breakpoint[] {
    const { linkedSources: links, player } = this.adapter;
    const file = links.inRun(path, player?.session);
    const others = [...this.lines].flatMap(([other, lines]) =>
      other !== path && links.keyOf(other) === links.keyOf(path) ? lines : [],
    );
    return this.bind(wanted, (breakpoints) =>
      breakpoints.setLines(file, [...wanted, ...others]).slice(0, wanted.length),
    );
  }

  private bindData(): DebugProtocol.Breakpoint[] {
    return this.bind(this.data, (breakpoints) => breakpoints.setData('client', this.data));
  }

  private bindFunctions(): DebugProtocol.Breakpoint[] {
    return this.bind(this.functions, (breakpoints) => {
      const names = namesOfProgram(this.adapter.session);
      const kinds: FunctionBreakpoint[] = [];
      const cells: DataBreakpoint[] = [];
      const foreign: Binding[] = [];
      for (const wanted of this.functions) {
        const cell = parseCellBreakpoint(wanted.name);
        if (!cell) kinds.push(wanted);
        else if (holdsIn(cell, names)) cells.push({ ...wanted, dataId: cell.dataId });
        else foreign.push({ id: wanted.id, problem: 'This breakpoint belongs to another program.' });
      }
      // The client matches the answers to its breakpoints by their order, which is that of the ids.
      return [...breakpoints.setFunctions(kinds), ...breakpoints.setData('cells', cells), ...foreign].sort(
        (a, b) => a.id - b.id,
      );
    });
  }

  private bindFindings(): void {
    if (this.target) this.target.stopOn = this.stopOn;
  }

  private bind(
    wanted: { id: number }[],
    set: (breakpoints: Breakpoints) => Binding[],
  ): DebugProtocol.Breakpoint[] {
    if (!this.target) return wanted.map(({ id }) => ({ id, verified: false, reason: 'pending' }));
    return set(this.target).map((binding) => this.describe(binding));
  }

  private describe({ id, place, problem }: Binding): DebugProtocol.Breakpoint {
    return {
      id,
      verified: problem === undefined,
      message: problem,
      line: place && this.adapter.locate(place).line,
    };
  }
}
