import type { System } from './system';

const PATIENCE_NS = 500e6;

/** Notices one instruction reading the same value from a peripheral again and again, with no other access between. */
export class EndlessWaits {
  private readonly state;
  private readonly told = new Set<number>();

  constructor(private readonly system: System) {
    this.state = system.keepUntilReset({ pc: 0, address: 0, value: 0, sinceNs: 0 });
  }

  read(pc: number, address: number, value: number): void {
    const { state, system } = this;
    if (pc !== state.pc || address !== state.address || value !== state.value) {
      state.pc = pc;
      state.address = address;
      state.value = value;
      state.sinceNs = system.timeNs;
    } else if (system.timeNs - state.sinceNs >= PATIENCE_NS && !this.told.has(pc)) {
      this.told.add(pc);
      system.onEndlessWait?.({ address, value, pc });
    }
  }

  end(): void {
    this.state.pc = 0;
  }
}
