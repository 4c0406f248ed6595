import * as vscode from 'vscode';
import type { Severity } from '../../checks/rules';
import { isInside, pathKey } from '../../common/paths';
import { pathOf, uriOf, workspaceFolders } from '../workspace-files';
import type { Problem } from './problem';

/** The problems that one build, start or run has found. A report replaces the last of its kind on the same subject. */
export interface ProblemReport {
  kind: 'syntax' | 'build' | 'start' | 'run' | 'test' | 'preview';
  /** The path of a program, a test or a project's folder. */
  subject: string;
  problems: Problem[];
  /** An edit to one of these files ends the report, since its lines and its verdict may no longer hold. */
  restsOn?: string[];
  /** The status bar shows this when the program could not be run at all. */
  failure?: { title: string; detail: string };
}

type DatedReport = ProblemReport & { atMs: number };

const SEVERITIES: Record<Severity, vscode.DiagnosticSeverity> = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
};

export const hasPath = (paths: string[] | undefined, path: string) =>
  paths?.some((each) => pathKey(each) === pathKey(path)) === true;

/** The Problems view: the newest report on each program, whoever made it. */
export class ProblemList implements vscode.Disposable {
  reports: readonly DatedReport[] = [];
  private shown = new Map<string, Problem[]>();
  private readonly collection = vscode.languages.createDiagnosticCollection('lcd');
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;

  private readonly subscriptions = vscode.Disposable.from(
    this.collection,
    this.changes,
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) this.remove(({ restsOn }) => hasPath(restsOn, pathOf(document.uri)));
    }),
    vscode.workspace.onDidOpenTextDocument(({ uri }) => this.forgetIfChanged(pathOf(uri))),
    vscode.workspace.onDidDeleteFiles(({ files }) => this.forgetFiles(files)),
    vscode.workspace.onDidRenameFiles(({ files }) => this.forgetFiles(files.map(({ oldUri }) => oldUri))),
  );

  /** `isOutdated` picks other reports that this one replaces too. */
  add(report: ProblemReport, isOutdated?: (older: ProblemReport) => boolean): void {
    const isReplaced = (older: ProblemReport) =>
      (older.kind === report.kind && hasPath([older.subject], report.subject)) ||
      isOutdated?.(older) === true;
    this.show([...this.reports.filter((older) => !isReplaced(older)), { ...report, atMs: Date.now() }]);
  }

  remove(isOutdated: (report: DatedReport) => boolean): void {
    if (this.reports.some(isOutdated)) this.show(this.reports.filter((report) => !isOutdated(report)));
  }

  problemsIn(uri: vscode.Uri): Problem[] {
    return this.shown.get(pathKey(pathOf(uri))) ?? [];
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** Another editor, or git, may have changed a file while it was closed. */
  private async forgetIfChanged(path: string): Promise<void> {
    if (!this.reports.some(({ restsOn }) => hasPath(restsOn, path))) return;
    const changedMs = (await workspaceFolders.modifiedMs(path)) ?? 0;
    this.remove(({ restsOn, atMs }) => atMs < changedMs && hasPath(restsOn, path));
  }

  private forgetFiles(gone: readonly vscode.Uri[]): void {
    const isGone = (file: string) => gone.some((uri) => isInside(pathOf(uri), file));
    this.remove(
      ({ kind, subject, problems }) =>
        kind !== 'syntax' && (isGone(subject) || problems.some(({ place }) => isGone(place.file))),
    );
  }

  private show(reports: DatedReport[]): void {
    const before = this.shown;
    this.reports = reports;
    this.shown = byFile(reports);
    for (const [key, [{ place }]] of before)
      if (!this.shown.has(key)) this.collection.delete(uriOf(place.file));
    // The editor moves its marks with the text, and setting them again would put them back.
    for (const [key, problems] of this.shown)
      if (JSON.stringify(problems) !== JSON.stringify(before.get(key)))
        this.collection.set(uriOf(problems[0].place.file), problems.map(diagnosticOf));
    this.changes.fire();
  }
}

function byFile(reports: ProblemReport[]): Map<string, Problem[]> {
  // A run knows its options, so its problems replace those of a preview of the same script.
  const run = reports.flatMap(({ kind, subject }) => (kind === 'run' ? subject : []));
  const all = reports.flatMap(({ kind, subject, problems }) =>
    kind === 'preview' && hasPath(run, subject) ? [] : problems,
  );
  const keyOf = ({ place, message }: Problem) =>
    JSON.stringify([pathKey(place.file), place.line, place.column, message]);
  const files = new Map<string, Problem[]>();
  for (const problem of new Map(all.map((each) => [keyOf(each), each])).values()) {
    const key = pathKey(problem.place.file);
    const problems = files.get(key) ?? [];
    problems.push(problem);
    files.set(key, problems);
  }
  return files;
}

function rangeOf(
  { file, line, column, endColumn = column }: Problem['place'],
  isOfBuild = false,
): vscode.Range {
  const row = line - 1;
  const document = vscode.workspace.textDocuments.find(({ uri }) => pathOf(uri) === file);
  const text = document && line <= document.lineCount ? document.lineAt(row) : undefined;
  // gcc places a missing header just past the end of its line, where a mark would be too small to notice.
  const isPastText = column !== undefined && text !== undefined && column > text.text.length;
  if (column && endColumn && !(isPastText && isOfBuild))
    return new vscode.Range(row, column - 1, row, endColumn - 1);
  return new vscode.Range(row, text?.firstNonWhitespaceCharacterIndex ?? 0, row, text?.text.length ?? 200);
}

const link = (value: string, command: string, ...args: string[]) => ({
  value,
  target: vscode.Uri.from({ scheme: 'command', path: command, query: JSON.stringify(args) }),
});

export function diagnosticOf(problem: Problem): vscode.Diagnostic {
  const { place, message, severity, source, related = [], finding, leadsToDoctor } = problem;
  const diagnostic = new vscode.Diagnostic(rangeOf(place, source === 'build'), message, SEVERITIES[severity]);
  diagnostic.source = source;
  diagnostic.relatedInformation = related.map(
    (each) =>
      new vscode.DiagnosticRelatedInformation(
        new vscode.Location(uriOf(each.place.file), rangeOf(each.place)),
        each.message,
      ),
  );
  if (finding) diagnostic.code = link(finding.rule, 'hd44780.explain', finding.rule);
  if (leadsToDoctor) diagnostic.code = link('Check my set-up', 'hd44780.checkSetup');
  return diagnostic;
}
