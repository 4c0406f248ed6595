// A glyph's picture in the gutter and on hover, and its lens.
import * as vscode from 'vscode';
import { dotPatternUri } from '../../picture/dot-pattern';
import { debounce } from '../debounce';
import { GLYPH_DOCUMENTS, glyphsIn, languageOfDocument, rangeIn } from './finder';

/** Each picture in the gutter is a style rule of its own, so only those near the view are made. */
const LINES_AROUND_VIEW = 60;

const enabled = (document: vscode.TextDocument) =>
  vscode.workspace.getConfiguration('hd44780', document).get('showGlyphs', true);
const marked = (document: vscode.TextDocument) => (enabled(document) ? glyphsIn(document) : []);

export function registerGlyphMarks(): vscode.Disposable {
  const gutter = new Gutter();
  const refresh = debounce(80, () => gutter.refresh());
  const lensesChanged = new vscode.EventEmitter<void>();
  // VS Code drops its pending request for lenses when the text loses the focus, as it does after "New glyph".
  const renewLenses = debounce(300, () => {
    if (vscode.window.visibleTextEditors.some(({ document }) => marked(document).length > 0))
      lensesChanged.fire();
  });
  refresh.request();
  return vscode.Disposable.from(
    gutter,
    refresh,
    lensesChanged,
    renewLenses,
    vscode.window.onDidChangeActiveTextEditor(renewLenses.request),
    vscode.window.onDidChangeVisibleTextEditors(refresh.request),
    vscode.window.onDidChangeTextEditorVisibleRanges(
      ({ textEditor }) => languageOfDocument(textEditor.document) && refresh.request(),
    ),
    vscode.workspace.onDidChangeTextDocument(
      ({ document }) => languageOfDocument(document) && refresh.request(),
    ),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (!change.affectsConfiguration('hd44780.showGlyphs')) return;
      refresh.request();
      lensesChanged.fire();
    }),
    vscode.languages.registerCodeLensProvider(GLYPH_DOCUMENTS, {
      provideCodeLenses,
      onDidChangeCodeLenses: lensesChanged.event,
    }),
    vscode.languages.registerHoverProvider(GLYPH_DOCUMENTS, { provideHover }),
  );
}

function provideCodeLenses(document: vscode.TextDocument): vscode.CodeLens[] {
  return marked(document).map(({ name, line, start }, index, all) => {
    const sharesLine = all[index - 1]?.line === line || all[index + 1]?.line === line;
    const title = sharesLine ? `Edit glyph ${name}` : 'Edit glyph';
    return new vscode.CodeLens(document.lineAt(line - 1).range, {
      title,
      command: 'hd44780.editGlyph',
      arguments: [document.uri, start],
    });
  });
}

function provideHover(document: vscode.TextDocument, position: vscode.Position): vscode.Hover | undefined {
  const glyphs = marked(document);
  const word = document.getWordRangeAtPosition(position);
  const glyph =
    glyphs.find((each) => rangeIn(document, each).contains(position)) ??
    glyphs.find(({ name }) => word && name === document.getText(word)) ??
    glyphs.find(({ line }) => line === position.line + 1);
  if (!glyph) return undefined;
  return new vscode.Hover(
    new vscode.MarkdownString(`![](${dotPatternUri(glyph.rows, 112)})\n\n`).appendText(glyph.name),
  );
}

class Gutter implements vscode.Disposable {
  private types = new Map<string, vscode.TextEditorDecorationType>();

  refresh(): void {
    const unused = this.types;
    this.types = new Map();
    const placed = vscode.window.visibleTextEditors.map((editor) => ({ editor, ranges: this.place(editor) }));
    for (const picture of placed.flatMap(({ ranges }) => [...ranges.keys()])) {
      const type =
        this.types.get(picture) ??
        unused.get(picture) ??
        vscode.window.createTextEditorDecorationType({
          gutterIconPath: vscode.Uri.parse(picture),
          gutterIconSize: 'contain',
        });
      this.types.set(picture, type);
      unused.delete(picture);
    }
    for (const type of unused.values()) type.dispose();
    for (const { editor, ranges } of placed)
      for (const [picture, type] of this.types) editor.setDecorations(type, ranges.get(picture) ?? []);
  }

  dispose(): void {
    for (const type of this.types.values()) type.dispose();
  }

  private place({ document, visibleRanges }: vscode.TextEditor): Map<string, vscode.Range[]> {
    const ranges = new Map<string, vscode.Range[]>();
    let lastLine = 0;
    for (const { line, rows } of marked(document)) {
      const near = visibleRanges.some(
        ({ start, end }) => line > start.line - LINES_AROUND_VIEW && line < end.line + LINES_AROUND_VIEW,
      );
      if (!near || line === lastLine) continue;
      lastLine = line;
      const picture = dotPatternUri(rows, 18);
      ranges.set(picture, [...(ranges.get(picture) ?? []), new vscode.Range(line - 1, 0, line - 1, 0)]);
    }
    return ranges;
  }
}
