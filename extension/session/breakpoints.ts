import type { Finding } from '../checks/findings';
import type { SourceLine } from '../checks/origins';
import type { Severity } from '../checks/rules';
import { hex } from '../common/format';
import { InputError } from '../common/input-error';
import { pathKey } from '../common/paths';
import { dataIdOf, type DataTarget, parseDataId } from './data-ids';
import type { Stop } from './moves';
import type { RunAccess } from './run';
import { type LoggedTransfer, unpack } from './transfer-log';
import { type Direction, Trigger, type TriggerOptions } from './trigger';
import { findTransferKind, touches, valueAt, type WatchedAccess } from './watchpoints';

export type LineBreakpoint = TriggerOptions & { line: number };
export type DataBreakpoint = TriggerOptions & {
  dataId: string;
  display?: number;
  accessType?: WatchedAccess;
};
export type FunctionBreakpoint = TriggerOptions & { name: string };

/** The line that a breakpoint was bound to, or the reason why it could not be bound. */
export interface Binding {
  id: number;
  place?: SourceLine;
  problem?: string;
}

interface Watchpoint {
  trigger: Trigger;
  display: number;
  target: DataTarget;
  access: WatchedAccess;
  value: number;
}

/** Decides, after each advance of a run in either direction, whether it should stop. */
export class Breakpoints {
  /** Findings of these severities stop the run when they are first raised. */
  stopOn: readonly Severity[] = [];
  private readonly triggers = new Map<string, Map<string, Trigger>>();
  private readonly linesByFile = new Map<string, { origin: number; trigger: Trigger }[]>();
  private lines = new Map<number, Trigger[]>();
  private readonly watchesByOwner = new Map<string, Watchpoint[]>();
  private watches: Watchpoint[] = [];
  private kinds: { trigger: Trigger; name: string; test: (transfer: LoggedTransfer) => boolean }[] = [];
  private transfersSeen = 0;
  private findingsSeen: Finding[] = [];
  private readonly pendingRaised = new Set<string>();

  constructor(private readonly session: RunAccess) {}

  setLines(file: string, wanted: LineBreakpoint[]): Binding[] {
    const { source, findings } = this.session;
    const bound: { origin: number; trigger: Trigger }[] = [];
    const bindings = this.replace(pathKey(file), wanted, ({ line }, trigger) => {
      const place = source.bindLine(file, line);
      if (!place) throw new InputError('The program runs nothing from this line on.');
      bound.push({ origin: findings.origins.idOf(place.file, place.line), trigger });
      return place;
    });
    this.linesByFile.set(pathKey(file), bound);
    this.lines = new Map();
    for (const { origin, trigger } of [...this.linesByFile.values()].flat())
      this.lines.set(origin, [...(this.lines.get(origin) ?? []), trigger]);
    source.markBreakpoints?.(new Set(this.lines.keys()));
    return bindings;
  }

  /** Data breakpoints, and the function breakpoints that name a cell, are set apart from each other. */
  setData(owner: 'client' | 'cells', wanted: DataBreakpoint[]): Binding[] {
    const bound: Watchpoint[] = [];
    const bindings = this.replace(
      `\0${owner}`,
      wanted,
      ({ dataId, display: index = 0, accessType = 'write' }, trigger) => {
        const display = this.session.displays[index];
        const target = parseDataId(dataId, display);
        if (!target) throw new InputError(`${display.module.name} has no ${dataId}.`);
        bound.push({ trigger, display: index, target, access: accessType, value: valueAt(display, target) });
        return undefined;
      },
    );
    this.watchesByOwner.set(owner, bound);
    this.watches = [...this.watchesByOwner.values()].flat();
    return bindings;
  }

  setFunctions(wanted: FunctionBreakpoint[]): Binding[] {
    this.kinds = [];
    return this.replace(
      '\0functions',
      wanted,
      ({ name }, trigger) => void this.kinds.push({ trigger, name, test: findTransferKind(name) }),
    );
  }

  /** Takes the present as the state that changes are measured from. */
  arm(): void {
    const { displays, history } = this.session;
    for (const watch of this.watches) watch.value = valueAt(displays[watch.display], watch.target);
    this.transfersSeen = history.transfers.count;
    this.findingsSeen = this.session.raisedFindings();
  }

  /** The stop that the last advance calls for. Every breakpoint is asked, so that all hit counts move. */
  check(direction: Direction): Stop | undefined {
    const atFinding = this.checkFindings();
    const atTransfer = this.watches.length || this.kinds.length ? this.checkTransfers(direction) : undefined;
    const atLine = this.checkLine(direction);
    return atFinding ?? atTransfer ?? atLine;
  }

  checkLine(direction: Direction): Stop | undefined {
    const { source } = this.session;
    if (this.lines.size === 0 || source.boundary !== 'line') return undefined;
    const hit = this.lines.get(source.origin)?.filter((trigger) => trigger.fire(this.session, direction));
    return hit?.length ? { reason: 'breakpoint', breakpointIds: hit.map(({ id }) => id) } : undefined;
  }

  /** Some findings are confirmed by time passing, not by a transfer. Each of those stops the run once. */
  checkPendingFindings(): Stop | undefined {
    if (this.stopOn.length === 0) return undefined;
    const raised = new Set(this.session.raisedFindings().map(({ key }) => key));
    const finding = this.worthAStop().find(({ key }) => !raised.has(key) && !this.pendingRaised.has(key));
    if (finding) this.pendingRaised.add(finding.key);
    return finding && stopAt(finding);
  }

  private checkFindings(): Stop | undefined {
    if (this.session.raisedCount === this.findingsSeen.length) return undefined;
    const seen = new Set(this.findingsSeen.map(({ key }) => key));
    this.findingsSeen = this.session.raisedFindings();
    const added = this.findingsSeen.filter(
      ({ key, severity }) => !seen.has(key) && this.stopOn.includes(severity),
    );
    if (added.length === 0) return undefined;
    const fresh = this.worthAStop().filter(({ key }) => added.some((finding) => finding.key === key));
    return fresh.length ? stopAt(fresh.find(({ severity }) => severity === 'error') ?? fresh[0]) : undefined;
  }

  /** A consequence stops the run only if its cause does not. */
  private worthAStop(): Finding[] {
    const findings = this.session.listFindings().filter(({ severity }) => this.stopOn.includes(severity));
    const keys = new Set(findings.map(({ key }) => key));
    return findings.filter(({ causedBy }) => causedBy === undefined || !keys.has(causedBy));
  }

  private checkTransfers(direction: Direction): Stop | undefined {
    const { session } = this;
    const log = session.history.transfers;
    const made = Array.from({ length: Math.max(0, log.count - this.transfersSeen) }, (_, offset) =>
      unpack(log.wordAt(this.transfersSeen + offset)),
    );
    this.transfersSeen = log.count;
    let stop: Stop | undefined;
    for (const watch of this.watches) {
      const { trigger, display, target, access, value: before } = watch;
      watch.value = valueAt(session.displays[display], target);
      const hit =
        (watch.value !== before && access !== 'read') ||
        made.some((transfer) => transfer.display === display && touches(transfer, target, access));
      if (!hit || !trigger.fire(session, direction)) continue;
      stop ??= {
        reason: 'data breakpoint',
        breakpointIds: [trigger.id],
        text: `${dataIdOf(target)}: ${hex(before)} → ${hex(watch.value)}`,
      };
    }
    for (const { trigger, name, test } of this.kinds) {
      if (made.some(test) && trigger.fire(session, direction))
        stop ??= { reason: 'function breakpoint', breakpointIds: [trigger.id], text: name };
    }
    return stop;
  }

  /** Replaces a group of breakpoints. Those that stay as they were keep their hit counts. */
  private replace<Wanted extends TriggerOptions>(
    group: string,
    wanted: Wanted[],
    bind: (wanted: Wanted, trigger: Trigger) => SourceLine | undefined,
  ): Binding[] {
    const before = this.triggers.get(group);
    const kept = new Map<string, Trigger>();
    this.triggers.set(group, kept);
    return wanted.map((breakpoint) => {
      try {
        const key = JSON.stringify(breakpoint);
        const trigger =
          before?.get(key) ?? new Trigger(breakpoint, this.session.source.language !== undefined);
        kept.set(key, trigger);
        return { id: breakpoint.id, place: bind(breakpoint, trigger) };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { id: breakpoint.id, problem: error.message };
      }
    });
  }
}

const stopAt = (finding: Finding): Stop => ({ reason: 'finding', finding, text: finding.message });
