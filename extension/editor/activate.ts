import type * as vscode from 'vscode';
import { useAssetsOf } from './building';
import { registerDebugging } from './debugging';
import { DisplayPanel } from './display-panel';
import { registerDoctor } from './doctor';
import { registerEditedSources } from './edited-sources';
import { registerExamples } from './examples';
import { registerFirmwareSources } from './firmware-sources';
import { registerGlyphEditing } from './glyphs/editing';
import { registerGlyphMarks } from './glyphs/marks';
import { registerMissingCharacterFix } from './glyphs/missing-characters';
import { registerListings } from './listings';
import { Live } from './live';
import { registerManual } from './manual';
import { Previews } from './previews';
import { registerProblems } from './problems/problems';
import { registerPythonPrograms } from './python-programs';
import { Runs } from './runs';
import { registerSavingRuns } from './saving-runs';
import { registerScreenTests } from './screen-tests';
import { registerScriptAssist } from './script-assist';
import { Scripts } from './scripts';
import { SetupChoices } from './setup-choices';
import { registerStarting } from './starting';

export function activate(context: vscode.ExtensionContext): void {
  useAssetsOf(context.extensionUri);
  const runs = new Runs();
  const scripts = new Scripts();
  const choices = new SetupChoices(context.workspaceState);
  const panel = new DisplayPanel(context, runs, choices);
  const problems = registerProblems(runs, scripts);
  const live = new Live(runs);
  context.subscriptions.push(
    problems,
    new Previews(scripts, runs, choices, problems.runs),
    runs,
    scripts,
    choices,
    panel,
    live,
    registerDebugging(runs, panel, choices, problems.builds),
    registerStarting(runs),
    registerPythonPrograms(),
    registerFirmwareSources(),
    registerEditedSources(runs),
    registerExamples(context),
    registerManual(context.extensionUri),
    registerDoctor(context.extensionUri),
    registerListings(runs),
    registerSavingRuns(runs, choices, panel),
    registerScreenTests(runs, problems),
    registerScriptAssist(scripts),
    registerGlyphMarks(),
    registerGlyphEditing(context.extensionUri, scripts, live),
    registerMissingCharacterFix(scripts),
  );
}
