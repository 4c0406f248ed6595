import * as vscode from 'vscode';
import { STARTER_SET, type StarterGlyph } from '../../glyphs/starter-set';
import { dotPatternUri } from '../../picture/dot-pattern';
import type { Scripts } from '../scripts';
import { loadPage } from '../webview-page';
import { glyphsIn, languageOfDocument } from './finder';
import { declareAt, workspaceEdit } from './insert';
import type { GlyphPage } from './page';

const VIEW_TYPE = 'hd44780.glyphs';
const BLANK: StarterGlyph = { name: 'custom', rows: Array<number>(8).fill(0) };

/** The glyph editor, and the commands that open it. */
export function registerGlyphEditing(extensionUri: vscode.Uri, scripts: Scripts): vscode.Disposable {
  const pages = new Set<GlyphPage>();
  const pageOf = (uri: vscode.Uri) =>
    [...pages].find(({ document }) => document.uri.toString() === uri.toString());
  const open = async (uri: vscode.Uri, offset: number) => {
    const viewColumn = pageOf(uri)?.panel.viewColumn ?? vscode.ViewColumn.Beside;
    await vscode.commands.executeCommand('vscode.openWith', uri, VIEW_TYPE, { viewColumn, preview: false });
    pageOf(uri)?.show(offset);
  };
  return vscode.Disposable.from(
    vscode.window.registerCustomEditorProvider(VIEW_TYPE, {
      async resolveCustomTextEditor(document: vscode.TextDocument, panel: vscode.WebviewPanel) {
        const { GlyphPage } = await import('./page');
        const page = new GlyphPage(document, panel, scripts);
        pages.add(page);
        panel.onDidDispose(() => pages.delete(page));
        loadPage(panel.webview, extensionUri, { element: 'lcd-glyph-page', title: 'Glyphs' });
      },
    }),
    vscode.commands.registerCommand('hd44780.editGlyph', async (uri: unknown, offset: unknown) => {
      const editor = vscode.window.activeTextEditor;
      if (uri instanceof vscode.Uri && typeof offset === 'number') await open(uri, offset);
      else if (editor && glyphsIn(editor.document).length)
        await open(editor.document.uri, editor.document.offsetAt(editor.selection.active));
      else
        void vscode.window.showInformationMessage(
          'There is no glyph in this file. Add one with "LCD: New glyph".',
        );
    }),
    vscode.commands.registerCommand('hd44780.newGlyph', async () => {
      const added = await insertGlyph(vscode.window.activeTextEditor, scripts);
      if (added) await open(added.uri, added.offset);
    }),
  );
}

async function insertGlyph(
  editor: vscode.TextEditor | undefined,
  scripts: Scripts,
): Promise<{ uri: vscode.Uri; offset: number } | undefined> {
  const language = editor && languageOfDocument(editor.document);
  if (!editor || !language) {
    void vscode.window.showInformationMessage(
      'Put the cursor in a .lcd, C, C++, Arduino, Python or Rust file first.',
    );
    return undefined;
  }
  const glyph = await pickStarter();
  if (!glyph) return undefined;
  const { document, selection } = editor;
  const cursor = document.offsetAt(selection.active);
  // Never in the middle of a line, another glyph or, in a script, a block.
  const around = glyphsIn(document).find(
    ({ line, declarationEnd }) => selection.active.line >= line && cursor <= declarationEnd,
  );
  const here = document.lineAt(around ? document.positionAt(around.declarationEnd) : selection.active);
  const line =
    here.lineNumber +
    (!around && selection.active.character <= here.firstNonWhitespaceCharacterIndex ? 0 : 1);
  const edit = declareAt(
    document,
    language,
    language === 'lcd' ? await scripts.topLevelLine(document, line) : line,
    [glyph],
    here.lineNumber,
  );
  const offset = document.offsetAt(edit.range.start);
  return (await vscode.workspace.applyEdit(workspaceEdit(document, [edit])))
    ? { uri: document.uri, offset }
    : undefined;
}

async function pickStarter(): Promise<StarterGlyph | undefined> {
  const item = (glyph: StarterGlyph, label = glyph.name) => ({
    label,
    glyph,
    description: glyph.character,
    iconPath: vscode.Uri.parse(dotPatternUri(glyph.rows, 16)),
  });
  const items: (vscode.QuickPickItem & { glyph?: StarterGlyph })[] = [
    item(BLANK, 'Blank'),
    ...STARTER_SET.flatMap(({ title, glyphs }) => [
      { label: title, kind: vscode.QuickPickItemKind.Separator },
      ...glyphs.map((glyph) => item(glyph)),
    ]),
  ];
  return (
    await vscode.window.showQuickPick(items, {
      title: 'New glyph',
      placeHolder: 'Start from',
      matchOnDescription: true,
    })
  )?.glyph;
}
