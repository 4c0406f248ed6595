// Live: a run follows its program as that is saved, drawn on or built again.
import * as vscode from 'vscode';
import { folderOf, pathKey } from '../common/paths';
import { debounce } from './debounce';
import type { Run, Runs } from './runs';
import { followsEdits, isSourceOf, isUsersBuild, mayBeSource } from './run-sources';
import { DEBUG_TYPE } from './starting';
import { pathOf, uriOf } from './workspace-files';

/** Waiting this long after a save lets Save All cause only one build. */
const AFTER_SAVE_MS = 40;
/** A linker writes its file in several goes, and a drawing has several strokes. */
const AFTER_WRITE_MS = 300;

export class Live implements vscode.Disposable {
  private readonly followers = new Map<string, SessionReloader>();
  private readonly drawn = new Set<vscode.TextDocument>();
  private readonly saveDrawn = debounce(AFTER_WRITE_MS, () => {
    for (const document of this.drawn) void document.save();
    this.drawn.clear();
  });
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly runs: Runs) {
    this.subscriptions = vscode.Disposable.from(
      this.saveDrawn,
      // VS Code announces a session only once it has launched, which is too late for a save during the first build.
      vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
        createDebugAdapterTracker: (session) =>
          void this.followers.set(session.id, new SessionReloader(runs, session)),
      }),
      runs.onDidStart((run) => this.followers.get(run.debugSession?.id ?? '')?.watchBuildOf(run)),
      vscode.debug.onDidTerminateDebugSession(({ id }) => {
        this.followers.get(id)?.dispose();
        this.followers.delete(id);
      }),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => {
        for (const follower of this.followers.values()) follower.saved(pathOf(uri));
      }),
    );
  }

  /** A run that saving this file would reload. */
  runOf(uri: vscode.Uri): Run | undefined {
    return [...this.runs.live.values()].find((run) => followsEdits(run) && isSourceOf(run, pathOf(uri)));
  }

  /** A compiler reads the disk, so a drawing has to be saved to reach the glass. */
  glyphDrawn(document: vscode.TextDocument): void {
    if (!this.runOf(document.uri)) return;
    this.drawn.add(document);
    this.saveDrawn.request();
  }

  dispose(): void {
    for (const follower of this.followers.values()) follower.dispose();
    this.subscriptions.dispose();
  }
}

/** Reloads one debug session, whose run is a new one after each reload. */
class SessionReloader implements vscode.Disposable {
  private readonly afterSave = debounce(AFTER_SAVE_MS, () => this.reload());
  private readonly afterBuild = debounce(AFTER_WRITE_MS, () => this.reload());
  private watched?: { key: string; watcher: vscode.FileSystemWatcher };

  constructor(
    private readonly runs: Runs,
    private readonly session: vscode.DebugSession,
  ) {}

  saved(path: string): void {
    const run = this.runs.live.get(this.session.id);
    // Which files a program reads is known only once it has loaded.
    const isUnknown = !run || run.player.state.load !== undefined || run.player.state.problem !== '';
    if ((run && isSourceOf(run, path)) || (isUnknown && mayBeSource(path))) this.afterSave.request();
  }

  watchBuildOf(run: Run): void {
    const { session } = run.player;
    const { program } = session.facts.test ?? session;
    const key = isUsersBuild(run) ? pathKey(program) : undefined;
    if (key === this.watched?.key) return;
    this.watched?.watcher.dispose();
    this.watched = undefined;
    if (key === undefined) return;
    // The file's name is not used as the pattern, since it may hold brackets.
    const watcher = vscode.workspace.createFileSystemWatcher(
      new vscode.RelativePattern(uriOf(folderOf(program)), '*'),
    );
    const written = (uri: vscode.Uri) => pathKey(pathOf(uri)) === key && this.afterBuild.request();
    watcher.onDidChange(written);
    watcher.onDidCreate(written);
    this.watched = { key, watcher };
  }

  dispose(): void {
    this.afterSave.dispose();
    this.afterBuild.dispose();
    this.watched?.watcher.dispose();
  }

  /** A failure is in the run's state, where the panel finds it. */
  private reload(): void {
    const run = this.runs.live.get(this.session.id);
    if (!run || followsEdits(run)) this.session.customRequest('reload').then(undefined, () => undefined);
  }
}
