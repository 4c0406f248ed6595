// Keeps the glyph editor from covering the glass, which shows each stroke while a program runs.
import * as vscode from 'vscode';

export const isGlassTab = ({ input }: vscode.Tab) =>
  input instanceof vscode.TabInputWebview && input.viewType.endsWith('hd44780.display');

export const glassColumn = () =>
  vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(isGlassTab))?.viewColumn;

/** With the glass open, the editor shares the group of its source, since three columns do not fit a laptop. */
export function columnBesideGlass(source: vscode.Uri): vscode.ViewColumn | undefined {
  const glass = glassColumn();
  if (glass === undefined) return undefined;
  const others = vscode.window.tabGroups.all.filter(({ viewColumn }) => viewColumn !== glass);
  const showsSource = ({ input }: vscode.Tab) =>
    input instanceof vscode.TabInputText && input.uri.toString() === source.toString();
  return (others.find(({ tabs }) => tabs.some(showsSource)) ?? others.at(0))?.viewColumn ?? glass + 1;
}
