import * as vscode from 'vscode';
import { pathKey } from '../common/paths';
import type { Preview } from '../sources/script/preview';
import { debounce } from './debounce';
import type { RunProblems } from './problems/run-problems';
import { isLive, type Run, type Runs } from './runs';
import { isScript, type Scripts } from './scripts';
import { ignoredRules } from './settings';
import type { SetupChoices } from './setup-choices';
import { pathOf } from './workspace-files';

/** Runs the script that is being edited, for its findings and to show the glass as it is at the cursor's line. */
export class Previews implements vscode.Disposable {
  private latest?: { preview: Preview; run: Run; files: string[] };
  private generation = 0;
  private note = '';
  /** A run's last screen stays until the user turns back to the text. */
  private userHasActed = true;
  private readonly refresh = debounce(200, () => this.rerun());
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly scripts: Scripts,
    private readonly runs: Runs,
    private readonly choices: SetupChoices,
    private readonly problems: RunProblems,
  ) {
    this.refresh.request();
    this.subscriptions = vscode.Disposable.from(
      this.refresh,
      scripts.onDidChange(this.refresh.request),
      choices.onDidChange(this.refresh.request),
      vscode.workspace.onDidChangeConfiguration(
        (change) => change.affectsConfiguration('hd44780.ignore') && this.refresh.request(),
      ),
      vscode.window.onDidChangeActiveTextEditor(
        (editor) => editor && isScript(editor.document) && this.refresh.request(),
      ),
      runs.onDidChange((run) => run?.debugSession && (this.userHasActed = false)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
        // The debugger and the panel move the cursor too.
        if (
          !isScript(textEditor.document) ||
          kind === undefined ||
          kind === vscode.TextEditorSelectionChangeKind.Command
        )
          return;
        this.userHasActed = true;
        this.showCursorLine(textEditor);
      }),
    );
  }

  dispose(): void {
    this.generation++;
    this.subscriptions.dispose();
  }

  private async rerun(): Promise<void> {
    const generation = ++this.generation;
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const editor = [activeTextEditor, ...visibleTextEditors].find((each) => each && isScript(each.document));
    const program = editor && (await this.scripts.contextOf(editor.document));
    // While a line is half typed, the last good picture stays.
    // A test has no preview, as its program would have to be built at every key.
    if (
      !editor ||
      !program ||
      program.problems.length ||
      (await import('../script/syntax')).isForTests(program)
    ) {
      this.problems.showPreview(undefined);
      return;
    }
    const { file } = program.files[0];
    const { module, rom } = this.choices.of(file);
    const options = { program: file, module, rom, ignore: ignoredRules() };
    const [{ findModule }, { findRomId }, { Player }, { runPreview }, { createRun }] = await Promise.all([
      import('../display/catalogue'),
      import('../display/rom'),
      import('../session/player'),
      import('../sources/script/preview'),
      import('./create-run'),
    ]);
    const picked = module === undefined ? program.module : findModule(module);
    const namesRom = program.files.some(({ roms }) => roms.length > 0);
    const preview = await runPreview(
      { ...program, module: { ...picked, rom: findRomId(rom ?? (namesRom ? program.module : picked).rom) } },
      options,
      () => generation !== this.generation,
    );
    if (!preview || generation !== this.generation) return;
    this.problems.showPreview(preview);
    const player = new Player(preview.session, 0);
    player.listeners.add({ stopped: () => (this.note = '') });
    const run = createRun(player, () => ({ status: 'preview', note: this.note }));
    this.runs.add(run);
    this.latest = { preview, run, files: program.files.map(({ file }) => pathKey(file)) };
    this.showCursorLine(editor);
  }

  private showCursorLine({ document, selection }: vscode.TextEditor): void {
    const file = pathOf(document.uri);
    if (!this.latest?.files.includes(pathKey(file)) || !this.userHasActed || isLive(this.runs.current))
      return;
    const { preview, run } = this.latest;
    const line = preview.showLine(file, selection.active.line + 1);
    run.player.seek(preview.session.source.position);
    const { position } = preview.session.source;
    this.note =
      position === preview.cutAt
        ? `after ${position.toLocaleString('en')} steps`
        : line
          ? `after line ${line}`
          : 'at power-on';
    this.runs.show(run);
  }
}
