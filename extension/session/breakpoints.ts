import type { SourceLine } from '../checks/origins';
import { InputError } from '../display/input-error';
import { pathKey } from '../display/paths';
import type { Session, Stop } from './session';
import { Trigger, type TriggerOptions } from './trigger';

export interface LineBreakpoint extends TriggerOptions {
  line: number;
}

/** Where a breakpoint came to rest, or why it did not. */
export interface Binding {
  id: number;
  place?: SourceLine;
  problem?: string;
}

export class Breakpoints {
  private readonly byFile = new Map<string, { origin: number; trigger: Trigger; key: string }[]>();
  private byOrigin = new Map<number, Trigger[]>();

  constructor(private readonly session: Session) {}

  /** Replaces the breakpoints of one file. Those that stay as they were keep their hit counts. */
  setLines(file: string, wanted: LineBreakpoint[]): Binding[] {
    const { source, findings } = this.session;
    const before = this.byFile.get(pathKey(file)) ?? [];
    const bound: typeof before = [];
    const bindings = wanted.map((breakpoint) =>
      attempt(breakpoint.id, () => {
        const place = source.bindLine(file, breakpoint.line);
        if (!place) throw new InputError('The program runs nothing from this line on.');
        const key = JSON.stringify(breakpoint);
        const trigger = before.find((old) => old.key === key)?.trigger ?? new Trigger(breakpoint);
        bound.push({ origin: findings.origins.idOf(place.file, place.line), trigger, key });
        return place;
      }),
    );
    this.byFile.set(pathKey(file), bound);
    this.byOrigin = new Map();
    for (const { origin, trigger } of [...this.byFile.values()].flat())
      this.byOrigin.set(origin, [...(this.byOrigin.get(origin) ?? []), trigger]);
    return bindings;
  }

  /** The stop that a breakpoint asks for where the run stands now. */
  check(): Stop | undefined {
    const { source } = this.session;
    if (this.byOrigin.size === 0 || source.boundary !== 'line') return undefined;
    const hit = this.byOrigin.get(source.origin)?.filter((trigger) => trigger.fire(this.session));
    return hit?.length ? { reason: 'breakpoint', breakpointIds: hit.map(({ id }) => id) } : undefined;
  }
}

function attempt(id: number, bind: () => SourceLine | undefined): Binding {
  try {
    return { id, place: bind() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { id, problem: error.message };
  }
}
