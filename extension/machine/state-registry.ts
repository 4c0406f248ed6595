// State that goes into snapshots, and what a reset does to it.
import { PagedMemory, type Save, saveAll, saveFields } from './snapshots';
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

  /** As `keep`, and a reset gives the object its first values again. */
  keepUntilReset<T extends object>(state: T): T {
    const initial = { ...state };
    this.resets.unshift(() => Object.assign(state, initial));
    return this.keep(state);
  }

  /** Keeps one field of an object, such as a register of a library's processor. */
  keepField<T extends object>(owner: T, key: keyof T): void {
    this.keepWith(() => {
      const value = owner[key];
      return () => void (owner[key] = value);
    });
  }

  /** The array must fill a whole number of 32-bit words. */
  keepArray<T extends Uint8Array | Uint16Array | Uint32Array>(array: T): T {
    this.keepWith(new PagedMemory(array).save);
    return array;
  }

  keepWith(save: Save): void {
    this.parts.push(save);
  }

  /** The listener is called at power-on too. The kept objects have their first values by then. */
  onReset(listener: () => void): void {
    this.resets.push(listener);
  }

  /** The function restores the state in place, and calls no hook. */
  save(): Restore {
    return this.saveParts();
  }

  /** Gives the objects of `keepUntilReset` their first values, and then calls the listeners of `onReset`. */
  resetParts(): void {
    for (const reset of this.resets) reset();
  }
}
