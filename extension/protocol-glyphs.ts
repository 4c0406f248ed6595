// The messages between the extension host and the glyph editor that is opened on a source file.
import type { Module } from './display/module';

/** The change that a stroke makes to one slot. Rows hold five bits. */
export interface SlotChange {
  slot: number;
  /** The rows that the view believed the slot to hold. The host refuses the stroke when the text says otherwise. */
  before: number[];
  rows: number[];
}

export interface GlyphSlot {
  name: string;
  /** The list has all the rows that can be drawn: 7 or 8 for the 5x8 font, 10 or 11 for 5x10. */
  rows: number[];
}

export interface GlyphSheet {
  file: string;
  module: Module;
  tall: boolean;
  /** Eight slots, or four when tall. Null is a slot that the file has no glyph for. */
  slots: (GlyphSlot | null)[];
  /** A file with more glyphs than slots is shown a bank at a time. Counts from 0. */
  bank: number;
  banks: number;
  /** Why the last stroke was refused, or a glyph can no longer be edited; empty when all is well. */
  problem: string;
  /** How many `draw` messages this page has had answered, so that it can tell a stale sheet from a refusal. */
  strokes: number;
}

export type GlyphHostMessage = { type: 'sheet'; sheet: GlyphSheet } | { type: 'select'; slot: number };

export type GlyphViewMessage =
  | { type: 'ready' }
  /** One whole stroke or tool, which becomes one undo. */
  | { type: 'draw'; changes: SlotChange[] }
  /** Adds glyphs to the file, after those on show. */
  | { type: 'add'; glyphs: GlyphSlot[] }
  | { type: 'showBank'; bank: number }
  | { type: 'setModule'; module: string | null }
  | { type: 'reveal'; slot: number }
  /** The host asks for a format, then copies the code or saves the picture. */
  | { type: 'export'; slots: number[] };
