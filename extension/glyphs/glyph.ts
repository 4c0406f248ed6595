/** A custom character: dot rows from the top, with bit 4 leftmost. */
export interface NamedGlyph {
  name: string;
  rows: number[];
}

/** `c` is C, C++ and Arduino. */
export type Language = 'lcd' | 'c' | 'python' | 'rust';

/** Glyphs are found and drawn on in these too, but not declared. */
export type SourceLanguage = Language | 'javascript' | 'go' | 'asm' | 'yaml';

export const canDeclareIn = (language: SourceLanguage | undefined): language is Language =>
  language === 'lcd' || language === 'c' || language === 'python' || language === 'rust';

/** Offsets count UTF-16 units from the start of the text, and `end` is just past the stretch. */
export interface TextRange {
  start: number;
  end: number;
}

export interface TextChange extends TextRange {
  text: string;
}

/** A glyph in source text. Its rows are the numbers as written, unused bits included, and its stretch covers them. */
export interface FoundGlyph extends NamedGlyph, TextRange {
  /** The line of the declaration, or of this entry of a table, counted from 1. */
  line: number;
  /** Where each row is written. The last rows may be left out. */
  literals: TextRange[];
  /** The end of the whole declaration, table and semicolon included. */
  declarationEnd: number;
}

/** More rows than a 5x8 cell has make a glyph one for the 5x10 font. */
export const isTall = (rows: readonly unknown[]) => rows.length > 8;
