import type { SourceLine } from '../checks/origins';
import { SLICE_MS } from '../common/time-slicer';
import { formatTime } from '../common/format';
import { InputError } from '../common/input-error';
import type { LoggedInput } from './input-log';
import type { Stop } from './moves';
import type { Session } from './session';

/**
 * The line of a pause is looked for within these distances of its old time. Stopping at a busy line is slow, so
 * the nearest comes first.
 */
const LINE_WINDOWS_NS = [5e6, 150e6, 2e9];
/** A program that goes this far with its clock standing still is taken never to get there. */
const MOST_TIMELESS_STEPS = 500_000;
/** Times are rounded, and a run stops only once it is past its limit. */
const ROUNDING_NS = 2;
const LINE_BREAKPOINT_ID = -1;

export function makeInput(session: Session, { event, timeNs, line }: LoggedInput): void {
  try {
    session.input(event, line !== undefined);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    session.output.note(`The input at ${formatTime(timeNs)} was left out. ${error.message}`);
  }
}

/** A part of a replay: the way from one pause of the old run to the next, with the inputs on that way. */
export class ReplaySegment {
  /** The arrival at the line that is nearest in time so far. */
  private nearest?: { position: number; offNs: number };
  private cutShort?: Stop;
  private readonly start: number;
  /** The position at which each input was made. */
  private readonly madeAt: number[] = [];

  constructor(
    private readonly session: Session,
    private readonly giveWay: () => Promise<void>,
  ) {
    this.start = session.source.position;
  }

  get foundLine(): boolean {
    return this.nearest !== undefined;
  }

  async runTo(timeNs: number): Promise<void> {
    await this.runUntil(() => timeNs);
  }

  make(input: LoggedInput): void {
    if (this.cutShort) return;
    makeInput(this.session, input);
    this.madeAt.push(this.session.source.position);
  }

  /** Ends at a time, or at the nearest arrival at a line. Resolves to the failure that cut the leg short, if one did. */
  async end(timeNs: number, line: SourceLine | undefined, inputs: LoggedInput[]): Promise<Stop | undefined> {
    const { session } = this;
    await this.runTo(timeNs);
    const atTime = { position: session.source.position, stop: this.cutShort };
    if (line) await this.findLine(line, timeNs);

    const { position } = this.nearest ?? atTime;
    session.seek(position);
    // Seeking goes to the first position at or after the one given, which may be the end again.
    for (let back = 1; session.source.ended && back <= position; back *= 2) session.seek(position - back);
    // What was run only to look for the line is no part of the user's history.
    if (session.history.frontier.position > session.source.position) session.dropFuture();
    if (!this.nearest) return atTime.stop?.reason === 'failure' ? atTime.stop : undefined;
    for (const input of inputs.slice(this.madeAt.filter((madeAt) => madeAt <= position).length))
      makeInput(session, input);
    return undefined;
  }

  private async findLine({ file, line }: SourceLine, timeNs: number): Promise<void> {
    const { session } = this;
    const { breakpoints, source } = session;
    const reachedNs = session.timeNs;
    for (const windowNs of LINE_WINDOWS_NS.filter((each) => timeNs - each <= reachedNs)) {
      const noteArrival = () => {
        const offNs = Math.abs(session.timeNs - timeNs);
        if (offNs < (this.nearest?.offNs ?? windowNs)) this.nearest = { position: source.position, offNs };
      };
      session.seek({ timeNs: timeNs - windowNs });
      if (source.position < this.start) session.seek(this.start);
      this.cutShort = undefined;
      breakpoints.setLines(file, [{ id: LINE_BREAKPOINT_ID, line }]);
      if (breakpoints.checkLine('forwards')) noteArrival();
      await this.runUntil(() => timeNs + (this.nearest?.offNs ?? windowNs) + ROUNDING_NS, noteArrival);
      breakpoints.setLines(file, []);
      if (this.nearest) return;
    }
  }

  private async runUntil(untilNs: () => number, arrived?: () => void): Promise<void> {
    const { session } = this;
    const { source } = session;
    const goal = session.goal('continue');
    let still = { timeNs: session.timeNs, position: source.position };
    while (!this.cutShort && session.timeNs <= untilNs() - ROUNDING_NS && this.nearest?.offNs !== 0) {
      const startMs = performance.now();
      const slice = {
        untilNs: untilNs() - ROUNDING_NS,
        isOver: () => performance.now() - startMs > SLICE_MS / 2,
      };
      const stop = session.output.muted(() => session.run(goal, slice));
      if (stop?.reason === 'breakpoint') arrived?.();
      else this.cutShort = stop;
      if (session.timeNs > still.timeNs) still = { timeNs: session.timeNs, position: source.position };
      else if (source.position - still.position > MOST_TIMELESS_STEPS) this.cutShort = { reason: 'pause' };
      await this.giveWay();
    }
  }
}
