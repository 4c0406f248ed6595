import * as vscode from 'vscode';
import { findGlyphs, languageOf } from '../../glyphs/find';
import type { FoundGlyph, SourceLanguage } from '../../glyphs/glyph';

/** Past this, a scan would hold up the editor, and the file is generated rather than written. */
const MAX_CHARACTERS = 4_000_000;

const LANGUAGES = new Map<string, SourceLanguage>([
  ['lcd', 'lcd'],
  ['c', 'c'],
  ['cpp', 'c'],
  ['arduino', 'c'],
  ['ino', 'c'],
  ['python', 'python'],
  ['rust', 'rust'],
  ['javascript', 'javascript'],
  ['go', 'go'],
  ['yaml', 'yaml'],
  ['esphome', 'yaml'],
]);

/** Assembler has no language of its own in VS Code, and a different one in each extension. */
export const GLYPH_DOCUMENTS: vscode.DocumentSelector = [
  ...LANGUAGES.keys(),
  { pattern: '**/*.{asm,ASM,s,S,inc,a51}' },
];

export const languageOfDocument = ({ languageId, uri }: vscode.TextDocument) =>
  LANGUAGES.get(languageId) ?? languageOf(uri.path);

const scans = new WeakMap<
  vscode.TextDocument,
  { version: number; language?: SourceLanguage; glyphs: FoundGlyph[] }
>();

/** The glyphs in a document as it stands. The lens, the gutter, the hover and the editor share one scan. */
export function glyphsIn(document: vscode.TextDocument): FoundGlyph[] {
  const language = languageOfDocument(document);
  const known = scans.get(document);
  if (known?.version === document.version && known.language === language) return known.glyphs;
  const text = language ? document.getText() : '';
  const glyphs =
    language && text.length <= MAX_CHARACTERS ? findGlyphs(text, language, { path: document.uri.path }) : [];
  scans.set(document, { version: document.version, language, glyphs });
  return glyphs;
}

/** Finds the glyphs for the glyph editor, where an array stays a glyph even when a stroke leaves it blank. */
export function glyphsBeingEdited(document: vscode.TextDocument, editedAt: number[]): FoundGlyph[] {
  const glyphs = glyphsIn(document);
  const language = languageOfDocument(document);
  if (!language || editedAt.every((offset) => glyphs.some(({ start }) => start === offset))) return glyphs;
  return findGlyphs(document.getText(), language, { path: document.uri.path, editedAt });
}

export const rangeIn = (document: vscode.TextDocument, { start, end }: { start: number; end: number }) =>
  new vscode.Range(document.positionAt(start), document.positionAt(end));
