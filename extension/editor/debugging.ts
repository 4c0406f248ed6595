import * as vscode from 'vscode';
import type { LaunchArguments } from '../debug/adapter-host';
import { isSourceFile } from '../common/file-endings';
import { spellingThrough } from '../common/links';
import { baseName } from '../common/paths';
import { editorComputer } from './building';
import type { DisplayPanel } from './display-panel';
import { listingName } from './listings';
import type { BuildProblems } from './problems/build-problems';
import { withProgress } from './progress';
import { QuietStopMarks } from './quiet-stop-marks';
import type { Runs } from './runs';
import { consoleOpening, ignoredRules, runSpeed } from './settings';
import { withChoices } from '../common/resting-choices';
import type { SetupChoices } from './setup-choices';
import { fixStaleFocus } from './stale-focus';
import { askForProgram, configurationFor, DEBUG_TYPE, fileInView, programFor } from './starting';
import { pathInFolder, pathOf, workspaceFiles } from './workspace-files';
import { registerCommand } from './failures';

const isCancellation = (error: unknown) => error instanceof Error && error.message === 'Cancelled.';

export function registerDebugging(
  runs: Runs,
  panel: DisplayPanel,
  choices: SetupChoices,
  buildProblems: BuildProblems,
): vscode.Disposable {
  const configure = (launch: LaunchArguments): LaunchArguments => ({
    speed: runSpeed(),
    ...withChoices(launch, choices.of(String(launch.program))),
    ignore: [...ignoredRules(), ...[launch.ignore ?? []].flat()],
  });
  return vscode.Disposable.from(
    fixStaleFocus(DEBUG_TYPE),
    new QuietStopMarks(runs, DEBUG_TYPE),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      async createDebugAdapterDescriptor(debugSession) {
        const { DebugAdapter } = await import('../debug/adapter');
        const { createRun } = await import('./create-run');
        const { phaseView } = await import('../views/run-phase');
        await choices.locate(String(debugSession.configuration.program));
        const adapter = new DebugAdapter({
          files: workspaceFiles,
          configure,
          load: (program, work, reloading) =>
            withProgress(
              `${reloading ? 'Reloading' : isSourceFile(program) ? 'Building' : 'Reading'} ${baseName(program)}`,
              async (watcher) =>
                buildProblems.watch(
                  program,
                  work({
                    ...watcher,
                    choose,
                    listingName,
                    built: buildProblems.built,
                    computer: await editorComputer(),
                  }),
                ),
              // The panel says that it is reloading, and a notification would cover it at every save.
              reloading ? vscode.ProgressLocation.Window : undefined,
            ).catch((error: unknown) => {
              if (!reloading && !isCancellation(error)) void choices.offerToForget(program);
              throw error;
            }),
          // The user who pressed Cancel needs no dialog that says so.
          announce: (error) => isCancellation(error) || buildProblems.announce(error),
          loaded(player, reloaded) {
            const run = { ...createRun(player, () => ({ live: phaseView(player.state) })), debugSession };
            const old = runs.live.get(debugSession.id);
            if (reloaded && old) run.pacer.takeOverFrom(old.pacer);
            runs.start(run);
            if (!reloaded) panel.open();
          },
        });
        adapter.setRunAsServer(true);
        // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- the adapter library has its own Disposable
        return new vscode.DebugAdapterInlineImplementation(adapter);
      },
    }),
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      async resolveDebugConfiguration(_, configuration) {
        if (configuration.request) return configuration;
        // The user pressed F5 with no launch.json.
        const uri = fileInView();
        if (!uri) askForProgram();
        return uri && { ...configuration, ...configurationFor(await programFor(uri)) };
      },
      async resolveDebugConfigurationWithSubstitutedVariables(folder, given) {
        const configuration: vscode.DebugConfiguration = {
          internalConsoleOptions: consoleOpening(),
          ...given,
        };
        const program: unknown = configuration.program;
        if (!folder || typeof program !== 'string' || !program) return configuration;
        const asOpened = spellingThrough([pathOf(folder.uri)], workspaceFiles);
        const inFolder = (path: unknown) => asOpened(pathInFolder(folder.uri, String(path)));
        return {
          ...configuration,
          program: await inFolder(program),
          sources: await Promise.all([configuration.sources ?? [], '.'].flat().map(inFolder)),
        };
      },
    }),
    registerCommand('hd44780.nextTransfer', () =>
      vscode.debug.activeDebugSession?.customRequest('nextTransfer'),
    ),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (!change.affectsConfiguration('hd44780.speed')) return;
      for (const { player, debugSession } of runs.live.values())
        if (debugSession?.configuration.speed === undefined) player.speed = runSpeed();
    }),
  );
}

async function choose(title: string, labels: string[]): Promise<number | undefined> {
  const items = labels.map((label, index) => ({
    label,
    index,
    description: index ? undefined : 'the likeliest',
  }));
  return (await vscode.window.showQuickPick(items, { title, ignoreFocusOut: true }))?.index;
}
