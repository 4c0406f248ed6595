import * as vscode from 'vscode';
import { isTestFile, TEST_FILES } from '../common/file-endings';
import type { Problems } from './problems/problems';
import type { Runs } from './runs';

/** Loads the Testing view's code only once there is a test, so that nobody else pays for it or sees the view. */
export function registerScreenTests(runs: Runs, problems: Problems): vscode.Disposable {
  let loading: Promise<{ dispose(): void }> | undefined;
  const load = () => {
    loading ??= import('./testing/explorer').then(
      ({ TestExplorer }) => new TestExplorer(runs, problems, watcher),
    );
  };
  const opened = ({ uri }: vscode.TextDocument) => isTestFile(uri.path) && load();
  const watcher = vscode.workspace.createFileSystemWatcher(TEST_FILES, false, true);
  const search = setTimeout(() => {
    vscode.workspace.textDocuments.forEach(opened);
    void vscode.workspace.findFiles(TEST_FILES, undefined, 1).then(({ length }) => length > 0 && load());
  });
  return vscode.Disposable.from(
    watcher,
    watcher.onDidCreate(load),
    vscode.workspace.onDidOpenTextDocument(opened),
    {
      dispose() {
        clearTimeout(search);
        void loading?.then((explorer) => explorer.dispose());
      },
    },
  );
}
