import * as vscode from 'vscode';
import { pathKey } from '../common/paths';
import type { ScriptProgram } from '../script/program';
import type { ScriptProblem, Span } from '../script/syntax';
import { readText } from '../common/files';
import { LISTING_SCHEME } from './listings';
import { pathOf, workspaceFiles } from './workspace-files';

export const rangeOf = ({ line, column, endColumn }: Span) =>
  new vscode.Range(line - 1, column - 1, line - 1, endColumn - 1);

export const isScript = (document: vscode.TextDocument) =>
  document.languageId === 'lcd' && document.uri.scheme !== LISTING_SCHEME;

/** The open scripts, parsed on demand and remembered until any script changes, since one may include another. */
export class Scripts implements vscode.Disposable {
  private readonly programs = new Map<vscode.TextDocument, Promise<ScriptProgram | undefined>>();
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;

  private readonly subscriptions = vscode.Disposable.from(
    this.changes,
    vscode.workspace.onDidOpenTextDocument((document) => this.changed(document)),
    vscode.workspace.onDidCloseTextDocument((document) => this.changed(document)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => this.changed(document)),
  );

  /** Undefined for a script that is too large to read. */
  programOf(document: vscode.TextDocument): Promise<ScriptProgram | undefined> {
    const program =
      this.programs.get(document) ??
      import('../script/program').then(({ loadProgram }) =>
        loadProgram(pathOf(document.uri), (path) => readText(workspaceFiles, path)).catch(() => undefined),
      );
    this.programs.set(document, program);
    return program;
  }

  /** The program that a file is judged in: an included file may lean on names from the open script that includes it. */
  async contextOf(document: vscode.TextDocument): Promise<ScriptProgram | undefined> {
    const key = pathKey(pathOf(document.uri));
    const programs = await Promise.all(
      vscode.workspace.textDocuments.filter(isScript).map((other) => this.programOf(other)),
    );
    const users = programs.filter((program) => program?.files.some(({ file }) => pathKey(file) === key));
    return users.sort((a, b) => (b?.files.length ?? 0) - (a?.files.length ?? 0)).at(0);
  }

  async problemsIn(document: vscode.TextDocument): Promise<ScriptProblem[]> {
    const key = pathKey(pathOf(document.uri));
    return (await this.contextOf(document))?.problems.filter(({ at }) => pathKey(at.file) === key) ?? [];
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private changed(document: vscode.TextDocument): void {
    if (!isScript(document) && !this.programs.has(document)) return;
    this.programs.clear();
    this.changes.fire();
  }
}
