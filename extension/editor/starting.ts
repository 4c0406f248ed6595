// "Debug on simulated LCD": from whatever file the user has in hand to a debug session.
import * as vscode from 'vscode';
import { baseName, extensionOf } from '../common/paths';
import { CAPTURE_EXTENSIONS, isPythonFile, isSourceFile } from '../common/file-endings';
import type { Session } from '../session/session';
import { askToBuild } from './building';
import { LISTING_SCHEME } from './listings';
import type { Runs } from './runs';
import { pathOf, workspaceFiles, workspaceFolders } from './workspace-files';
import { registerCommand } from './failures';

export const DEBUG_TYPE = 'hd44780';

export const configurationFor = (program: string): vscode.DebugConfiguration => ({
  type: DEBUG_TYPE,
  request: 'launch',
  name: baseName(program),
  program,
  // A capture is there to be stepped through, and its listing opens at a stop.
  ...(CAPTURE_EXTENSIONS.includes(extensionOf(program)) && { stopOnEntry: true }),
});

/** The file in front of the user. The panel may have the focus, and a binary file has no text editor. */
export function fileInView(): vscode.Uri | undefined {
  const { activeTextEditor, visibleTextEditors, tabGroups } = vscode.window;
  if (activeTextEditor?.viewColumn !== undefined) return activeTextEditor.document.uri;
  const input = tabGroups.activeTabGroup.activeTab?.input;
  if (input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom) return input.uri;
  return visibleTextEditors.find(({ viewColumn }) => viewColumn !== undefined)?.document.uri;
}

/** Gives the program to run for a file. The sources of other languages are resolved as they are built. */
export async function programFor(uri: vscode.Uri): Promise<string> {
  const path = pathOf(uri);
  return isPythonFile(path) ? (await import('./python-entry')).entryOf(path, workspaceFiles) : path;
}

export function askForProgram(): void {
  void vscode.window.showInformationMessage(
    'Open a .lcd script, a sketch, a MicroPython program, a firmware file or a capture first.',
  );
}

export function registerStarting(runs: Runs): vscode.Disposable {
  /** The programs that the offer has been made for, in this window. */
  const offered = new Set<string>();
  const start = (noDebug: boolean) => async (target: unknown) => {
    const uri = target instanceof vscode.Uri ? target : fileInView();
    if (!uri) {
      askForProgram();
      return;
    }
    const workspace = vscode.workspace.getWorkspaceFolder(uri);
    const path =
      uri.scheme === LISTING_SCHEME ? (runs.current?.player.session.program ?? '') : await programFor(uri);
    const { savedConfiguration, offerToSave } = await import('./launch-file');
    // Options that the user has saved for this program hold here too.
    const saved = await savedConfiguration(workspace, DEBUG_TYPE, path);
    const started = await vscode.debug.startDebugging(workspace, saved ?? configurationFor(path), {
      noDebug,
    });
    const facts = runs.current?.player.session.facts;
    // A source needs no launch.json, and saved pins would go stale with the next edit.
    if (!started || saved || offered.has(path) || !workspace || !facts?.launchOptions || isSourceFile(path))
      return;
    offered.add(path);
    await offerToSave(facts.summary ?? `Running ${baseName(path)}.`, workspace, {
      ...configurationFor(path),
      ...facts.launchOptions,
    });
  };
  return vscode.Disposable.from(
    registerCommand('hd44780.debug', start(false)),
    registerCommand('hd44780.run', start(true)),
    runs.onDidStart(({ player: { session } }) => session.facts.mcu && warnIfStale(session)),
  );
}

async function warnIfStale(session: Session): Promise<void> {
  const { sourceFiles = [], test } = session.facts;
  const { program } = test ?? session;
  // A program that is given as source has just been built, so it cannot be stale.
  if (isSourceFile(program)) return;
  const { staleness } = await import('../project/stale');
  const warning = await staleness(
    program,
    sourceFiles.filter((file) => !test?.files.includes(file)),
    workspaceFolders,
  );
  if (warning) await askToBuild(warning);
}
