import * as vscode from 'vscode';
import type { Live } from '../live';
import type { Scripts } from '../scripts';
import { loadPage } from '../webview-page';
import { glyphsIn } from './finder';
import {
  closeOtherTabsOf,
  columnAfter,
  columnBesideGlass,
  glassColumn,
  isGlassTab,
  VIEW_TYPE,
} from './layout';
import type { GlyphPage } from './page';
import { registerCommand } from '../failures';

/** The glyph editor, and the commands that open it. */
export function registerGlyphEditing(
  extensionUri: vscode.Uri,
  scripts: Scripts,
  live: Live,
): vscode.Disposable {
  const pages = new Set<GlyphPage>();
  const pageOf = (uri: vscode.Uri) =>
    [...pages].find(({ document }) => document.uri.toString() === uri.toString());
  const open = async (uri: vscode.Uri, offset: number) => {
    const page = pageOf(uri);
    const viewColumn =
      columnBesideGlass(uri) ??
      page?.panel.viewColumn ??
      columnAfter(vscode.window.tabGroups.activeTabGroup.viewColumn);
    if (page) page.panel.reveal(viewColumn);
    else
      await vscode.commands.executeCommand('vscode.openWith', uri, VIEW_TYPE, { viewColumn, preview: false });
    pageOf(uri)?.show(offset);
  };
  const makeWayForGlass = ({ panel, document }: GlyphPage) => {
    const column = columnBesideGlass(document.uri);
    if (panel.visible && column !== undefined && column !== panel.viewColumn)
      panel.reveal(column, !panel.active);
  };
  return vscode.Disposable.from(
    vscode.window.tabGroups.onDidChangeTabs(({ opened }) => {
      opened.forEach(closeOtherTabsOf);
      // A run that starts from the glyph editor opens the glass in a third column.
      if (!opened.some(isGlassTab)) return;
      for (const page of pages) if (page.panel.viewColumn !== glassColumn()) makeWayForGlass(page);
    }),
    vscode.window.registerCustomEditorProvider(VIEW_TYPE, {
      async resolveCustomTextEditor(document: vscode.TextDocument, panel: vscode.WebviewPanel) {
        const { GlyphPage } = await import('./page');
        const page = new GlyphPage(document, panel, scripts, live);
        pages.add(page);
        panel.onDidDispose(() => pages.delete(page));
        panel.onDidChangeViewState(() => {
          if (panel.viewColumn === glassColumn() && live.runOf(document.uri)) makeWayForGlass(page);
        });
        loadPage(panel.webview, extensionUri, { element: 'lcd-glyph-page', title: 'Glyphs' });
      },
    }),
    registerCommand('hd44780.editGlyph', async (uri: unknown, offset: unknown) => {
      const editor = vscode.window.activeTextEditor;
      if (uri instanceof vscode.Uri && typeof offset === 'number') await open(uri, offset);
      else if (editor && glyphsIn(editor.document).length)
        await open(editor.document.uri, editor.document.offsetAt(editor.selection.active));
      else if (![...pages].some(({ panel }) => panel.active))
        void vscode.window.showInformationMessage(
          'There is no glyph in this file. Add one with "LCD: New glyph".',
        );
    }),
    registerCommand('hd44780.newGlyph', async () => {
      const { insertGlyph } = await import('./new-glyph');
      const added = await insertGlyph(vscode.window.activeTextEditor, live);
      if (added) await open(added.uri, added.offset);
    }),
  );
}
