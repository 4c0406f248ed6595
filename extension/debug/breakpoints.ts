import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Binding, LineBreakpoint } from '../session/breakpoints';
import type { DebugAdapter } from './adapter';
import type { Handlers } from './connection';

/** Keeps the client's breakpoints, since they may come before the program is loaded and must outlive a restart. */
export class BreakpointRequests {
  private readonly lines = new Map<string, LineBreakpoint[]>();
  private lastId = 0;

  readonly handlers: Handlers = {
    setBreakpoints: ({ source: { path = '' }, breakpoints = [] }: DebugProtocol.SetBreakpointsArguments) => {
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
    setExceptionBreakpoints: () => ({}),
  };

  constructor(private readonly adapter: DebugAdapter) {}

  /** Sets every breakpoint in a run that was just loaded. */
  bindAll(): void {
    for (const breakpoint of [...this.lines].flatMap(([path, wanted]) => this.bindLines(path, wanted))) {
      this.adapter.notify('breakpoint', { reason: 'changed', breakpoint });
    }
  }

  private bindLines(path: string, wanted: LineBreakpoint[]): DebugProtocol.Breakpoint[] {
    const { player, debugging } = this.adapter;
    if (!player || !debugging) return wanted.map(({ id }) => ({ id, verified: false, reason: 'pending' }));
    return player.session.breakpoints.setLines(path, wanted).map((binding) => this.describe(binding));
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
