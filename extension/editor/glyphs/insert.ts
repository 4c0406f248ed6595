// Carries out in a document what `glyphs/writing` plans.
import * as vscode from 'vscode';
import { decodeFile } from '../../common/files';
import { languageOf } from '../../glyphs/find';
import type { Language, TextChange } from '../../glyphs/glyph';
import { outlineOfCode } from '../../glyphs/writing/code-outline';
import type { SourceFile } from '../../glyphs/writing/outline';
import type { TargetFile } from '../../glyphs/writing/plan';
import { outlineOfScript } from '../../script/assist/glyph-outline';
import { rangeIn } from './finder';

const MAX_NEIGHBOURS = 60;

export const READ_ONLY = 'The file could not be changed. Is it read-only?';

/** Reads a document as it stands when this returns, even if it is typed in meanwhile. */
export async function targetOf(document: vscode.TextDocument, language: Language): Promise<TargetFile> {
  const { path } = document.uri;
  const neighbours = await neighboursOf(document.uri, language);
  for (;;) {
    const { version } = document;
    const text = document.getText();
    const outline =
      language === 'lcd'
        ? outlineOfScript(text, path)
        : await outlineOfCode({ path, language, text }, neighbours);
    if (document.version === version) return { path, language, text, outline, neighbours };
  }
}

/** The files beside a sketch are its other tabs, and those beside a Python program are its modules. */
async function neighboursOf(uri: vscode.Uri, language: Language): Promise<SourceFile[]> {
  if (language === 'lcd' || language === 'rust') return [];
  const { fs, textDocuments } = vscode.workspace;
  const folder = vscode.Uri.joinPath(uri, '..');
  const uris = (await fs.readDirectory(folder).then(undefined, () => []))
    .map(([name]) => vscode.Uri.joinPath(folder, name))
    .filter(({ path }) => path !== uri.path && languageOf(path) === language);
  return Promise.all(
    uris.slice(0, MAX_NEIGHBOURS).map(async (other) => {
      const open = textDocuments.find((document) => document.uri.toString() === other.toString());
      const text = open?.getText() ?? (await fs.readFile(other).then(decodeFile, () => ''));
      return { path: other.path, language, text };
    }),
  );
}

export function workspaceEdit(document: vscode.TextDocument, changes: TextChange[]): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  for (const change of changes) edit.replace(document.uri, rangeIn(document, change), change.text);
  return edit;
}

/** Makes the changes as one undo, and says whether that worked. */
export const applyChanges = async (document: vscode.TextDocument, changes: TextChange[]) =>
  changes.length === 0 ||
  (await vscode.workspace.applyEdit(workspaceEdit(document, changes)).then(Boolean, () => false));
