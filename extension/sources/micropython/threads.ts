// Threads take turns on one interpreter: when one sleeps, and after a millisecond.
import type { HostCall } from './calls';
import type { ThreadContext, PythonInterpreter } from './interpreter';

const TURN_US = 1000;

interface WaitingThread {
  id: number;
  readyUs: number;
  /** A thread that has not begun has no context yet. */
  context?: ThreadContext;
  call?: HostCall['state'];
}

export class Threads {
  readonly state = {
    id: 0,
    lastId: 0,
    turnEndUs: 0,
    waiting: [] as WaitingThread[],
    /** The time at which the first waiting thread can go on. */
    readyUs: Infinity,
    /** When the running thread yields, this is the time at which it can go on. */
    yieldsUntilUs: undefined as number | undefined,
  };

  constructor(private readonly call: HostCall) {}

  get contexts(): ThreadContext[] {
    return this.state.waiting.flatMap(({ context }) => context ?? []);
  }

  spawn(nowUs: number): number {
    this.setWaiting([...this.state.waiting, { id: ++this.state.lastId, readyUs: nowUs }]);
    return this.state.lastId;
  }

  endTurnIfDue(nowUs: number): void {
    const { state } = this;
    if (state.readyUs <= nowUs && state.turnEndUs <= nowUs) state.yieldsUntilUs = nowUs;
  }

  /** Puts the next thread in the interpreter, and keeps the running one unless it has ended. True for a new thread. */
  switch(interpreter: PythonInterpreter, nowUs: number): boolean {
    const { state, call } = this;
    const { id, yieldsUntilUs: readyUs } = state;
    const [next, ...others] = state.waiting;
    const kept =
      readyUs === undefined
        ? []
        : [{ id, readyUs, context: interpreter.takeContext(), call: { ...call.state } }];
    this.setWaiting([...others, ...kept]);
    Object.assign(state, { id: next.id, turnEndUs: nowUs + TURN_US, yieldsUntilUs: undefined });
    Object.assign(call.state, next.call);
    interpreter.putContext(next.context ?? interpreter.newContext);
    return !next.context;
  }

  reset(): void {
    Object.assign(this.state, { id: 0, yieldsUntilUs: undefined });
    this.setWaiting([]);
  }

  private setWaiting(waiting: WaitingThread[]): void {
    this.state.waiting = waiting.sort((a, b) => a.readyUs - b.readyUs);
    this.state.readyUs = waiting.at(0)?.readyUs ?? Infinity;
  }
}
