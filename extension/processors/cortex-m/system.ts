// What a chip's peripherals plug into. Its saved state, time and alarms come from `VariableClock`.
//
// A chip makes a System, adds its peripherals, and hands it to `new CortexCpu(system, image)`, which powers it on.
import type { Watchdog } from '../../machine/cpu';
import { VariableClock } from '../../machine/clock';
import type { ChipLayout } from './layout';
import { CortexMemory } from './memory';

export type { Alarm } from '../../machine/clock';
export type { ChipLayout, MemoryRange } from './layout';

export type ResetCause = 'power' | 'software' | 'watchdog';
export type AccessSize = 1 | 2 | 4;

/** One 32-bit register. Values are unsigned. */
export interface WordHooks {
  /** What it holds after a reset; 0 if not given. */
  reset?: number;
  /**
   * Gives the whole word; `mask` has the bits that are asked for. A loop that reads it is skipped up to the next
   * alarm, unless the hook calls `changesAt` or `readIsVolatile`.
   */
  read?: (stored: number, mask: number) => number;
  /**
   * Nothing is stored unless the hook calls `setWord`. `mask` has the bits that were written, which are fewer than
   * 32 for a byte, a halfword or a bit-band alias. In `value`, the others are as stored.
   */
  write?: (value: number, mask: number, stored: number) => void;
}

/** A loop that has read nothing new from a peripheral for a long time. */
export interface EndlessWait {
  /** The word that it reads, and what it gets. */
  address: number;
  value: number;
  /** The instruction that reads it. The calls in progress are as they are there. */
  pc: number;
}

export const IRQ_COUNT = 128;
/** More peripheral words than any program uses. Those beyond read as zero. */
const MAX_WORDS = 4096;

export class System extends VariableClock {
  readonly memory: CortexMemory;
  /** The listener is told once for each instruction that waits. */
  onEndlessWait?: (wait: EndlessWait) => void;
  /** A store into flash, which changes nothing unless this calls `memory.program`. False makes it a bus fault. */
  onFlashWrite?: (address: number, value: number, size: AccessSize) => boolean;
  /** The cause of the last reset, for the listeners of `onReset`. */
  resetCause: ResetCause = 'power';
  /** The first cycle at which something that the processor has read may differ. */
  steadyUntil = Infinity;
  /** When the program last read something that keeps time. */
  readonly timed = this.keep({ atNs: -Infinity });
  /** The processor sets this when it is made. */
  processor?: {
    setIrq(irq: number, isRaised: boolean): void;
    pendIrq(irq: number): void;
    watchdogExpired(watchdog: Watchdog): void;
  };

  private readonly slots = new Map<number, number>();
  /** Slot 0 stands for every word that has no room. */
  private readonly hooks: WordHooks[] = [{ write: () => undefined }];
  private readonly values = this.keepArray(new Uint32Array(MAX_WORDS));

  /** `flash` is the program, from the start of the chip's flash. */
  constructor(
    readonly layout: ChipLayout,
    flash: Uint8Array,
  ) {
    super(layout.resetClockHz);
    this.memory = new CortexMemory(layout, flash, this);
  }

  /**
   * Gives a word its behaviour; a second call adds to the first. Any other word from 0x40000000 up, or in the
   * system memory from 0x1FF00000, reads back what was written.
   */
  mapWord(address: number, hooks: WordHooks): void {
    const slot = this.slotOf(address);
    const { reset, read, write } = { ...this.hooks[slot], ...hooks };
    this.hooks[slot] = { reset, read, write };
    this.values[slot] = reset ?? 0;
  }

  /** What is stored, without any hook. */
  word(address: number): number {
    return this.values[this.slots.get(address >> 2) ?? 0];
  }

  setWord(address: number, value: number): void {
    const slot = this.slotOf(address);
    if (slot) this.values[slot] = value;
  }

  /** For a read hook: with no alarm and no write, the value stays as it is until this time. */
  changesAt(timeNs: number): void {
    this.steadyUntil = Math.min(this.steadyUntil, this.cyclesAt(timeNs));
    if (timeNs !== Infinity) this.timed.atNs = this.timeNs;
  }

  /** For a read hook: the next read may differ, or this one has done something. */
  readIsVolatile(): void {
    this.changesAt(this.timeNs);
  }

  /** The level of an interrupt line. One that is still raised when its handler returns is taken again. */
  setIrq(irq: number, isRaised: boolean): void {
    this.processor?.setIrq(irq, isRaised);
  }

  /** A pulse on an interrupt line. */
  pendIrq(irq: number): void {
    this.processor?.pendIrq(irq);
  }

  /** As the processor or DMA reads: memory or a peripheral, with its hooks. Undefined is a bus error. */
  read(address: number, size: AccessSize): number | undefined {
    const offset = this.memory.offsetOf(address, size);
    if (offset >= 0) return this.memory.read(offset, size);
    if (isBitBand(address)) {
      const bit = (address >>> 2) & 7;
      const byte = this.read(bitBandByte(address), 1);
      return byte === undefined ? undefined : (byte >> bit) & 1;
    }
    if (!isPeripheral(address)) return undefined;
    const shift = 8 * (address & 3);
    const mask = (MASKS[size] << shift) >>> 0;
    const slot = this.slots.get(address >> 2) ?? 0;
    const { read } = this.hooks[slot];
    return ((read ? read(this.values[slot], mask) : this.values[slot]) & mask) >>> shift;
  }

  /** Gives false for a bus error. */
  write(address: number, value: number, size: AccessSize): boolean {
    const { memory } = this;
    const offset = memory.offsetOf(address, size);
    if (offset >= memory.flashOffset) return this.onFlashWrite?.(address, value >>> 0, size) ?? true;
    if (offset >= 0) memory.write(offset, value, size);
    else if (isBitBand(address)) return this.writeBit(bitBandByte(address), (address >>> 2) & 7, value & 1);
    else if (!isPeripheral(address)) return false;
    else this.writeWord(address, value << (8 * (address & 3)), MASKS[size] << (8 * (address & 3)));
    return true;
  }

  /** Clears the peripherals and starts the program again, leaving RAM alone. Call it from an alarm. */
  reset(cause: ResetCause): void {
    this.resetCause = cause;
    this.setClock(this.layout.resetClockHz);
    this.hooks.forEach(({ reset }, slot) => (this.values[slot] = reset ?? 0));
    this.resetParts();
  }

  /** Tells the checks that the watchdog has expired, and resets the chip. */
  watchdogExpired(watchdog: Watchdog): void {
    this.processor?.watchdogExpired(watchdog);
    this.reset('watchdog');
  }

  private writeBit(address: number, bit: number, value: number): boolean {
    if (!isPeripheral(address)) {
      const byte = this.read(address, 1);
      return byte !== undefined && this.write(address, (byte & ~(1 << bit)) | (value << bit), 1);
    }
    const shift = 8 * (address & 3) + bit;
    this.writeWord(address, value << shift, 1 << shift);
    return true;
  }

  private writeWord(address: number, bits: number, mask: number): void {
    const slot = this.slotOf(address);
    const stored = this.values[slot];
    const value = ((stored & ~mask) | (bits & mask)) >>> 0;
    const { write } = this.hooks[slot];
    if (write) write(value, mask >>> 0, stored);
    else this.values[slot] = value;
  }

  private slotOf(address: number): number {
    let slot = this.slots.get(address >> 2);
    if (slot === undefined) {
      if (this.hooks.length === MAX_WORDS) return 0;
      slot = this.hooks.push({ reset: undefined, read: undefined, write: undefined }) - 1;
      this.slots.set(address >> 2, slot);
    }
    return slot;
  }
}

const MASKS = [0, 0xff, 0xffff, 0, -1];

/** 0x22000000 and 0x42000000 have a word for each bit of the first megabyte of RAM and of the peripherals. */
const isBitBand = (address: number): boolean => address >>> 25 === 0x11 || address >>> 25 === 0x21;
const bitBandByte = (address: number): number => (address & 0xf0000000) | ((address & 0x1ffffff) >>> 5);

/** The peripherals, the registers of external memories, the processor's own, and the system memory. */
function isPeripheral(address: number): boolean {
  const top = address >>> 28;
  return top === 4 || top === 5 || top === 0xa || address >>> 20 === 0xe00 || address >>> 20 === 0x1ff;
}
