import type { TurnWatcher } from '../../machine/idle-loops';
import { Bound, type CortexCore } from './core';
import { R } from './registers';

const MOST_STORES = 64;

/** A turn has changed nothing if the registers and RAM are as they were, and it has written to no peripheral. */
export class CortexTurnWatcher implements TurnWatcher {
  private readonly registers = new Int32Array(R.count);
  /** The words that the turn has stored to, each with what it held before. */
  private readonly indices = new Int32Array(MOST_STORES);
  private readonly before = new Int32Array(MOST_STORES);
  private stores = 0;
  private hasActed = false;

  constructor(private readonly core: CortexCore) {}

  get steadyUntil(): number {
    return this.core.system.steadyUntil;
  }

  beginTurn(): void {
    const { core } = this;
    core.bounds[Bound.writableSize] = 0;
    core.beforeStore = this.noteStore;
    core.system.steadyUntil = Infinity;
    this.registers.set(core.r);
    this.stores = 0;
    this.hasActed = false;
  }

  isUnchanged(): boolean {
    const { r, words } = this.core;
    for (let at = 0; at < r.length; at++) if (r[at] !== this.registers[at]) return false;
    for (let store = 0; store < this.stores; store++)
      if (words[this.indices[store]] !== this.before[store]) return false;
    return !this.hasActed;
  }

  stopWatching(): void {
    this.core.bounds[Bound.writableSize] = this.core.ramSize;
    this.core.beforeStore = undefined;
  }

  private readonly noteStore = (offset: number, size: number): void => {
    const index = offset >> 2;
    if (offset < 0 || (offset + size - 1) >> 2 !== index || this.stores === MOST_STORES) {
      this.hasActed = true;
      this.core.system.limit = 0;
      return;
    }
    for (let store = 0; store < this.stores; store++) if (this.indices[store] === index) return;
    this.indices[this.stores] = index;
    this.before[this.stores++] = this.core.words[index];
  };
}
