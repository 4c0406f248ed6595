// What translated code has to work with: its memory, its locals and its imports.
import { callImport, local } from '../../../machine/wasm';

/** Data space is at address 0. */
export const Place = {
  /** The cycles that were left when the code returned. */
  left: 0x8000,
  /** Not zero while an interrupt waits to be enabled. */
  waiting: 0x8004,
  /** The stack's floor, and the address of a word that may raise it: the end of the heap. */
  floor: 0x8008,
  raisedFloorAt: 0x800a,
  /** Eight bytes for each I/O address of a steady count: what it is at no cycles left, in cycles, and its shift or -1. */
  counts: 0x8100,
  /** As much of flash as LPM reaches. */
  flash: 0x1_0000,
  /** A byte for each word of flash: its marks, and at the start of a block `ENTRY` and the marks of the whole block. */
  stops: 0x2_0000,
} as const;
export const MEMORY_PAGES = 4;
export const ENTRY = 0x80;

/** Flash is translated in pages of this many words, each to one function. */
export const PAGE_BITS = 8;
export const PAGE_WORDS = 1 << PAGE_BITS;

export const [pc, left, sreg, mask, a, b, result] = Array.from({ length: 7 }, (_, index) => local(index));
export const [PARAMETERS, LOCALS] = [4, 3];

/** The host's functions that keep the shadow stack. The first takes the call's byte address and SP, the second SP. */
export const [noteCall, noteReturn] = [callImport(0), callImport(1)];
