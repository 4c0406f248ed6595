// The outline of a source file tells where and how a glyph can be added to it.
import type { Language } from '../glyph';

export interface SourceFile {
  path: string;
  language: Language;
  text: string;
}

/** A place where statements can be added. */
export interface InsertionPoint {
  offset: number;
  /** Undefined where the point is in the middle of a line. */
  indent?: string;
}

/** A call that loads CGRAM. The slot is undefined if only a run could tell it. */
export interface UploadCall {
  slot?: number;
  glyphName: string;
}

/** How a file works its display, and where more such lines belong. */
export interface DisplayUse {
  uploadAt: InsertionPoint;
  showAt: InsertionPoint;
  /** The statements that load a glyph, and leave the address counter in DDRAM. */
  upload(slot: number, glyphName: string): string[];
  show(slot: number, glyphName: string): string[];
  /** Set where `show` finds a slot and loads the glyph by itself, in either font. */
  managesSlots?: boolean;
}

export interface SourceOutline {
  /** The offsets at which a declaration is legal at the top level, in rising order. There is at least one. */
  places: number[];
  /** The end of the includes or imports that open the file. */
  importsEnd: number;
  /** The point just after a declaration that stands in a block, if another may follow it there. */
  pointAfter(declarationEnd: number): InsertionPoint | undefined;
  uploads: UploadCall[];
  /** A string says why no upload can be written. */
  findDisplay(cursor: number): DisplayUse | string;
}

export const lineStartAt = (text: string, offset: number) =>
  offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;

/** The start of the next line, or the end of the text. */
export const nextLineAt = (text: string, offset: number) => text.indexOf('\n', offset) + 1 || text.length;

export const indentAt = (text: string, offset: number) =>
  /^[ \t]*/.exec(text.slice(lineStartAt(text, offset), nextLineAt(text, offset)))?.[0] ?? '';
