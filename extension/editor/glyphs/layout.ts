// Keeps the glyph editor from covering the glass, which shows each stroke while a program runs.
import * as vscode from 'vscode';

export const VIEW_TYPE = 'hd44780.glyphs';

const editedIn = ({ input }: vscode.Tab) =>
  input instanceof vscode.TabInputCustom && input.viewType === VIEW_TYPE ? input.uri.toString() : undefined;

/** Revealing a glyph editor in another group leaves its old tab behind. */
export function closeOtherTabsOf(tab: vscode.Tab): void {
  const { tabGroups } = vscode.window;
  const file = editedIn(tab);
  const others = tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .filter((other) => other !== tab && editedIn(other) === file);
  if (file && others.length > 0) tabGroups.close(others, true).then(undefined, () => undefined);
}

export const isGlassTab = ({ input }: vscode.Tab) =>
  input instanceof vscode.TabInputWebview && input.viewType.endsWith('hd44780.display');

export const glassColumn = () =>
  vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(isGlassTab))?.viewColumn;

/** `Beside` would pass over a locked group, and make one more. */
export function columnAfter(column: vscode.ViewColumn): vscode.ViewColumn {
  const next = vscode.window.tabGroups.all.find(({ viewColumn }) => viewColumn > column);
  return next?.viewColumn ?? vscode.ViewColumn.Beside;
}

/** With the glass open, the editor shares the group of its source, since three columns do not fit a laptop. */
export function columnBesideGlass(source: vscode.Uri): vscode.ViewColumn | undefined {
  const glass = glassColumn();
  if (glass === undefined) return undefined;
  const others = vscode.window.tabGroups.all.filter(({ viewColumn }) => viewColumn !== glass);
  const showsSource = ({ input }: vscode.Tab) =>
    input instanceof vscode.TabInputText && input.uri.toString() === source.toString();
  return (
    (others.find(({ tabs }) => tabs.some(showsSource)) ?? others.at(0))?.viewColumn ?? columnAfter(glass)
  );
}
