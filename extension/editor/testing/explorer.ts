import * as vscode from 'vscode';
import { isTestFile, TEST_FILES } from '../../common/file-endings';
import { baseName, folderOf } from '../../common/paths';
import type { Problems } from '../problems/problems';
import type { Runs } from '../runs';
import { LISTING_SCHEME } from '../listings';
import { Accepting } from './accepting';
import { rememberBoard } from './boards';

const isInWorkspace = (uri: vscode.Uri) => vscode.workspace.getWorkspaceFolder(uri) !== undefined;

/** Keeps the Testing view and the gutter in step with the workspace's tests, and with any other that is open. */
export class TestExplorer implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController('hd44780', 'LCD screen tests');
  private readonly accepting: Accepting;
  private readonly runProfile = this.profile('Run', vscode.TestRunProfileKind.Run);
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly runs: Runs,
    private readonly problems: Problems,
    watcher: vscode.FileSystemWatcher,
  ) {
    const { controller } = this;
    const remove = (uri: vscode.Uri) => controller.items.delete(uri.toString());
    this.accepting = new Accepting(
      problems,
      (test) => void this.start(new vscode.TestRunRequest([test], undefined, this.runProfile)),
    );
    this.profile('Debug', vscode.TestRunProfileKind.Debug);
    controller.refreshHandler = () => this.search();
    this.subscriptions = vscode.Disposable.from(
      controller,
      this.accepting,
      watcher.onDidCreate((uri) => !uri.path.includes('/node_modules/') && this.add(uri)),
      watcher.onDidDelete(remove),
      // The watcher says nothing of the files in a folder that is moved or deleted.
      vscode.workspace.onDidRenameFiles(() => this.search()),
      vscode.workspace.onDidDeleteFiles(() => this.search()),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.search()),
      vscode.workspace.onDidOpenTextDocument(({ uri }) => this.addOpened(uri)),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => !isInWorkspace(uri) && remove(uri)),
      runs.onDidStart(({ player }) => player.listeners.add({ stopped: () => rememberBoard(player.session) })),
    );
    void this.search();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private profile(label: string, kind: vscode.TestRunProfileKind): vscode.TestRunProfile {
    return this.controller.createRunProfile(label, kind, (request) => this.start(request), true);
  }

  private async search(): Promise<void> {
    const found = await vscode.workspace.findFiles(TEST_FILES, '**/node_modules/**');
    const ids = new Set(found.map(String));
    for (const [id, { uri }] of [...this.controller.items])
      if (uri && isInWorkspace(uri) && !ids.has(id)) this.controller.items.delete(id);
    for (const uri of found) this.add(uri);
    for (const { uri } of vscode.workspace.textDocuments) if (!isInWorkspace(uri)) this.addOpened(uri);
  }

  /** An old version of a file, as a diff shows it, is no test. */
  private addOpened(uri: vscode.Uri): void {
    if (
      isTestFile(uri.path) &&
      uri.scheme !== LISTING_SCHEME &&
      vscode.workspace.fs.isWritableFileSystem(uri.scheme)
    )
      this.add(uri);
  }

  private add(uri: vscode.Uri): void {
    const { controller } = this;
    if (controller.items.get(uri.toString())) return;
    const test = controller.createTestItem(
      uri.toString(),
      baseName(uri.path).replace(/\.test\.lcd$/i, ''),
      uri,
    );
    test.description = isInWorkspace(uri)
      ? folderOf(vscode.workspace.asRelativePath(uri))
      : baseName(folderOf(uri.path));
    test.range = new vscode.Range(0, 0, 0, 0);
    controller.items.add(test);
  }

  private async start(request: vscode.TestRunRequest): Promise<void> {
    const { include, exclude = [], profile } = request;
    const chosen = include ?? Array.from(this.controller.items, ([, test]) => test);
    const { TestRunner } = await import('./running');
    await new TestRunner(
      this.controller.createTestRun(request),
      this.runs,
      this.problems,
      this.accepting,
    ).runAll(
      chosen.filter((test) => !exclude.includes(test)),
      profile?.kind === vscode.TestRunProfileKind.Debug,
    );
  }
}
