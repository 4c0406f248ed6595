// State that goes into snapshots, and what a reset does to it.
import { type Save, saveAll, saveArray, saveFields } from '../common/shared-snapshot';
import type { Restore } from '../common/snapshot';

export class StateRegistry {
  private readonly parts: Save[] = [];
  private readonly saveParts = saveAll(this.parts);
  private readonly resets: (() => void)[] = [];

  /** Makes the object part of every snapshot. Its fields may be replaced, but never changed inside. */
  keep<T extends object>(state: T): T {
    this.keepWith(saveFields(state));
    return state;
  }

  keepUntilReset<T extends object>(state: T): T {
    const initial = { ...state };
    this.resets.unshift(() => Object.assign(state, initial));
    return this.keep(state);
  }

  /** It must fill a whole number of 32-bit words. */
  keepArray<T extends Uint8Array | Uint16Array | Uint32Array>(array: T): T {
    this.keepWith(saveArray(array));
    return array;
  }

  keepWith(save: Save): void {
    this.parts.push(save);
  }

  /** Called at power-on too, once the kept objects and the peripheral words have their first values. */
  onReset(listener: () => void): void {
    this.resets.push(listener);
  }

  /** The function restores the state in place, and calls no hook. */
  save(): Restore {
    return this.saveParts();
  }

  protected resetParts(): void {
    for (const reset of this.resets) reset();
  }
}
