import * as vscode from 'vscode';
import { DebugAdapter, type LaunchArguments } from '../debug/adapter';
import { baseName, joinPath } from '../display/paths';
import type { DisplayPanel } from './display-panel';
import type { Runs } from './runs';
import { ignoredRules, runSpeed } from './settings';
import { pathOf, workspaceFiles } from './workspace-files';

export const DEBUG_TYPE = 'hd44780';

export const configurationFor = (uri: vscode.Uri): vscode.DebugConfiguration => ({
  type: DEBUG_TYPE,
  request: 'launch',
  name: baseName(uri.path),
  program: pathOf(uri),
});

/** The file in front of the user. The panel may have the focus, and then no editor is active. */
export function scriptInView(): vscode.Uri | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  return [activeTextEditor, ...visibleTextEditors].find((editor) => editor?.document.languageId === 'lcd')
    ?.document.uri;
}

export function registerDebugging(runs: Runs, panel: DisplayPanel): vscode.Disposable {
  const configure = (launch: LaunchArguments): LaunchArguments => ({
    speed: runSpeed(),
    ...launch,
    module: panel.preferences.module ?? launch.module,
    ignore: [...ignoredRules(), ...[launch.ignore ?? []].flat()],
  });
  const start = (noDebug: boolean) => async (target: unknown) => {
    const uri = target instanceof vscode.Uri ? target : scriptInView();
    if (uri)
      await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(uri), configurationFor(uri), {
        noDebug,
      });
    else askForScript();
  };
  return vscode.Disposable.from(
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      createDebugAdapterDescriptor(debugSession) {
        const adapter = new DebugAdapter({
          files: workspaceFiles,
          configure,
          loaded(player) {
            runs.start(debugSession, player);
            panel.open();
          },
        });
        adapter.setRunAsServer(true);
        // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- the adapter library has its own Disposable
        return new vscode.DebugAdapterInlineImplementation(adapter);
      },
    }),
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      resolveDebugConfiguration(_, configuration) {
        if (configuration.request) return configuration;
        // F5 with no launch.json.
        const uri = scriptInView();
        if (!uri) askForScript();
        return uri && { ...configuration, ...configurationFor(uri) };
      },
      resolveDebugConfigurationWithSubstitutedVariables(folder, configuration) {
        const program: unknown = configuration.program;
        return folder && typeof program === 'string' && program
          ? { ...configuration, program: joinPath(pathOf(folder.uri), program) }
          : configuration;
      },
    }),
    vscode.commands.registerCommand('hd44780.debug', start(false)),
    vscode.commands.registerCommand('hd44780.run', start(true)),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (!change.affectsConfiguration('hd44780.speed')) return;
      for (const { player, debugSession } of runs.live.values())
        if (debugSession?.configuration.speed === undefined) player.speed = runSpeed();
    }),
  );
}

function askForScript(): void {
  void vscode.window.showInformationMessage('Open a .lcd file first.');
}
