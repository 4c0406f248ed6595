import type * as vscode from 'vscode';
import { registerDebugging } from './debugging';
import { DisplayPanel } from './display-panel';
import { registerGlyphEditing } from './glyphs/editing';
import { registerGlyphMarks } from './glyphs/marks';
import { registerMissingCharacterFix } from './glyphs/missing-characters';
import { Runs } from './runs';
import { registerScriptProblems } from './script-problems';
import { Scripts } from './scripts';

export function activate(context: vscode.ExtensionContext): void {
  const runs = new Runs();
  const scripts = new Scripts();
  const panel = new DisplayPanel(context, runs);
  context.subscriptions.push(
    runs,
    scripts,
    panel,
    registerDebugging(runs, panel),
    registerScriptProblems(scripts),
    registerGlyphMarks(),
    registerGlyphEditing(context.extensionUri, scripts),
    registerMissingCharacterFix(scripts),
  );
}
