// B1.5.4 and B3.4: which exceptions are enabled, pending and active, and which has priority.
import { Exception } from './fault';
import { R } from './registers';
import { IRQ_COUNT, type System } from './system';

export const enum Status {
  enabled = 1,
  pending = 2,
  active = 4,
  /** The level of its line. */
  raised = 8,
}

export const EXCEPTION_COUNT = Exception.irq0 + IRQ_COUNT;
/** The priority of thread mode, lower than any that can be set. */
export const LOWEST = 256;
const ALWAYS_ENABLED = [
  Exception.nmi,
  Exception.hardFault,
  Exception.svCall,
  Exception.pendSv,
  Exception.sysTick,
];
const [ISER, ICER, ISPR, ICPR, IABR] = [0xe000e100, 0xe000e180, 0xe000e200, 0xe000e280, 0xe000e300];
const [IPR, SHPR, STIR] = [0xe000e400, 0xe000ed18, 0xe000ef00];

export class Nvic {
  readonly priorityMask: number;
  readonly state;
  private readonly statuses: Uint8Array;
  private readonly priorities: Uint8Array;

  constructor(
    private readonly system: System,
    private readonly r: Int32Array,
  ) {
    this.priorityMask = (0xff00 >> system.layout.priorityBits) & 0xff;
    this.statuses = system.keepArray(new Uint8Array(EXCEPTION_COUNT));
    this.priorities = system.keepArray(new Uint8Array(EXCEPTION_COUNT));
    this.state = system.keepUntilReset({
      /** The enabled, pending exception that has priority, or 0. */
      next: 0,
      activePriority: LOWEST,
      activeCount: 0,
      prigroup: 0,
      /** Just past the last exception that has ever been enabled. */
      used: 16,
    });
    system.onReset(() => {
      this.statuses.fill(0);
      this.priorities.fill(0);
      for (const exception of ALWAYS_ENABLED) this.statuses[exception] = Status.enabled;
    });
    this.mapRegisters();
  }

  has(exception: number, status: Status): boolean {
    return (this.statuses[exception] & status) !== 0;
  }

  set(exception: number, status: Status, isOn: boolean): void {
    const { statuses, state } = this;
    const before = statuses[exception];
    let now = isOn ? before | status : before & ~status;
    // B3.4.1: a line makes its interrupt pending as it rises, and for as long as it is high outside the handler.
    if (now & Status.raised && (!(now & Status.active) || !(before & Status.raised))) now |= Status.pending;
    statuses[exception] = now;
    if (now & Status.enabled && exception >= state.used) state.used = exception + 1;
    if ((now ^ before) & ~Status.raised) this.changed();
  }

  /** What counts for pre-emption: the priority without its subpriority. */
  groupPriority(exception: number): number {
    return exception <= (Exception.hardFault as number)
      ? exception - 4
      : this.groupOf(this.priorities[exception]);
  }

  /** An interrupt ends a sleep even if PRIMASK keeps it from being taken. */
  executionPriority(withPrimask = true): number {
    const { r, state } = this;
    let boosted = r[R.basepri] ? this.groupOf(r[R.basepri]) : LOWEST;
    if (r[R.primask] && withPrimask) boosted = 0;
    return Math.min(state.activePriority, r[R.faultmask] ? -1 : boosted);
  }

  preempts(exception: number, withPrimask = true): boolean {
    return exception !== 0 && this.groupPriority(exception) < this.executionPriority(withPrimask);
  }

  masksChanged(): void {
    if (this.preempts(this.state.next, false)) this.system.serviceBy(0);
  }

  changed(): void {
    const { state, statuses, priorities } = this;
    let [next, nextPriority, activePriority, activeCount] = [0, LOWEST, LOWEST, 0];
    for (let exception = Exception.nmi as number; exception < state.used; exception++) {
      const status = statuses[exception];
      if (status & Status.active) {
        activePriority = Math.min(activePriority, this.groupPriority(exception));
        activeCount++;
      }
      if (!(status & Status.pending && status & Status.enabled)) continue;
      const priority = exception <= (Exception.hardFault as number) ? exception - 4 : priorities[exception];
      if (priority < nextPriority) [next, nextPriority] = [exception, priority];
    }
    state.next = next;
    state.activePriority = activePriority;
    state.activeCount = activeCount;
    this.masksChanged();
  }

  private groupOf(priority: number): number {
    return priority & (0xfe << this.state.prigroup);
  }

  private mapRegisters(): void {
    for (let irq = 0; irq < IRQ_COUNT; irq += 32) {
      const first = Exception.irq0 + irq;
      this.mapBits(ISER + irq / 8, first, Status.enabled, true);
      this.mapBits(ICER + irq / 8, first, Status.enabled, false);
      this.mapBits(ISPR + irq / 8, first, Status.pending, true);
      this.mapBits(ICPR + irq / 8, first, Status.pending, false);
      this.mapBits(IABR + irq / 8, first, Status.active);
    }
    for (let irq = 0; irq < IRQ_COUNT; irq += 4) this.mapPriorities(IPR + irq, Exception.irq0 + irq);
    for (let offset = 0; offset < 12; offset += 4)
      this.mapPriorities(SHPR + offset, Exception.memManage + offset);
    this.system.mapWord(STIR, {
      write: (irq) => irq < IRQ_COUNT && this.set(Exception.irq0 + irq, Status.pending, true),
    });
  }

  /** A bit for each of 32 interrupts. Writing a 1 gives the status the value `written`. */
  private mapBits(address: number, first: number, status: Status, written?: boolean): void {
    this.system.mapWord(address, {
      read: () => {
        let value = 0;
        for (let bit = 0; bit < 32; bit++) if (this.has(first + bit, status)) value |= 1 << bit;
        return value;
      },
      write: (value) => {
        if (written === undefined) return;
        for (let bit = 0; bit < 32; bit++) if ((value >>> bit) & 1) this.set(first + bit, status, written);
      },
    });
  }

  private mapPriorities(address: number, first: number): void {
    const word = new Uint32Array(this.priorities.buffer, first, 1);
    this.system.mapWord(address, {
      read: () => word[0],
      write: (value, mask) => {
        word[0] = ((word[0] & ~mask) | (value & mask)) & (this.priorityMask * 0x01010101);
        this.changed();
      },
    });
  }
}
