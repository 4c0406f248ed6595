import * as vscode from 'vscode';
import { declareGlyph } from '../../glyphs/formats';
import type { Language } from '../../glyphs/glyph';
import type { StarterGlyph } from '../../glyphs/starter-set';

/** The edit that declares glyphs on lines of their own, before `line`. */
export function declareAt(
  document: vscode.TextDocument,
  language: Language,
  line: number,
  glyphs: StarterGlyph[],
  indentedLike = line,
): vscode.TextEdit {
  const eol = document.eol === vscode.EndOfLine.CRLF ? '\r\n' : '\n';
  const model = document.lineAt(Math.min(indentedLike, document.lineCount - 1));
  const indent = language === 'lcd' ? '' : model.text.slice(0, model.firstNonWhitespaceCharacterIndex);
  const text = document.getText();
  let added = '';
  for (const glyph of glyphs) {
    const declaration = declareGlyph(glyph, language, {
      arduino: /\.(?:ino|pde)$/i.test(document.uri.path),
      eol,
      takenIn: `${text} ${added}`,
    });
    added += declaration.replace(/^(?=.)/gm, indent) + eol;
  }
  if (line < document.lineCount) return vscode.TextEdit.insert(new vscode.Position(line, 0), added);
  return vscode.TextEdit.insert(document.positionAt(text.length), eol + added);
}

export function workspaceEdit(document: vscode.TextDocument, edits: vscode.TextEdit[]): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  edit.set(document.uri, edits);
  return edit;
}
