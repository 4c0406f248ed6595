// What a chip tells the processor about itself.
export interface MemoryRange {
  start: number;
  /** In bytes, a multiple of 4. */
  size: number;
}

export interface ChipLayout {
  /** The M0 and M0+ have no IT, few 32-bit instructions, and fault on any unaligned access. */
  core: 'M0' | 'M0+' | 'M3' | 'M4' | 'M7';
  /** It is also seen at address 0. */
  flash: MemoryRange;
  /** The first is the fastest to reach, and should be the one with the stack. */
  ram: MemoryRange[];
  /** The address of the vector table, which VTOR holds after a reset. */
  vectorsAt: number;
  /** How many top bits of a priority are kept. */
  priorityBits: number;
  resetClockHz: number;
}
