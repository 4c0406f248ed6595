import * as vscode from 'vscode';
import { isPythonFile } from '../../common/file-endings';
import { describeError, InputError } from '../../common/input-error';
import { baseName, isInside } from '../../common/paths';
import type { CompilerMessage } from '../../project/build-error';
import { compilerSuggestion } from '../../project/compiler-suggestion';
import { SEE_DOCTOR } from '../../protocol-doctor';
import { programRunBy } from '../../session/program-run';
import type { Session } from '../../session/session';
import type { Loader } from '../../setup/loader';
import { editorComputer } from '../building';
import { reveal } from '../time-travel';
import { workspaceFiles, workspaceFolders } from '../workspace-files';
import { type Problem, problemOfError } from './problem';
import { hasPath, type ProblemList, type ProblemReport } from './problem-list';

const SHOW_PROBLEMS = 'workbench.action.problems.focus';

/**
 * Reports what comes before a run: the compiler's errors and warnings, and a line that keeps a program from starting.
 * The failure is named in the status bar, since an extension cannot take a notification back once it is untrue.
 */
export class BuildProblems implements vscode.Disposable {
  private readonly status = vscode.window.createStatusBarItem(
    'hd44780.failure',
    vscode.StatusBarAlignment.Left,
  );
  /** The failures that the status bar names, each with its first line if it has one. */
  private readonly listed = new WeakMap<Error, Problem['place'] | undefined>();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly list: ProblemList) {
    this.status.name = 'LCD build failure';
    this.status.command = SHOW_PROBLEMS;
    this.status.backgroundColor = new vscode.ThemeColor('statusBarItem.errorBackground');
    this.subscriptions = vscode.Disposable.from(
      this.status,
      list.onDidChange(() => this.showStatus()),
    );
  }

  /**
   * Takes a `Loader`'s build result. The subject is the project, so that it is the same from any of its files
   * and from a test.
   */
  readonly built: NonNullable<Loader['built']> = async (source, outcome) => {
    const { projectOf } = await import('../../project/projects');
    const { folder: subject } = await projectOf(source, await editorComputer(), workspaceFiles);
    if (Array.isArray(outcome)) {
      this.list.add({
        kind: 'build',
        subject,
        problems: outcome.map((each) => problemOf(each, 'warning', source)),
      });
      return;
    }
    const { diagnostics, summary, message } = outcome;
    const problems = diagnostics.map((each) => problemOf(each, 'error', source));
    const [first] = problems;
    first.related = [{ place: first.place, message: summary }];
    first.leadsToDoctor = message.endsWith(SEE_DOCTOR);
    this.listed.set(outcome, diagnostics[0].place && first.place);
    const failure = { title: `${baseName(source)} did not build`, detail: summary };
    this.list.add({ kind: 'build', subject, problems, failure });
  };

  /** Lists the line that keeps this program from starting, or takes back what its start has disproved. */
  async watch(program: string, loading: Promise<Session>): Promise<Session> {
    try {
      const session = await loading;
      await this.started(program, session);
      return session;
    } catch (error) {
      if (error instanceof InputError && error.place?.line) this.didNotStart(program, error);
      throw error;
    }
  }

  /** VS Code's own dialog for a failed start covers the code, and offers launch.json as the cure. */
  announce(error: unknown): boolean {
    const message = describeError(error);
    if (error instanceof Error && this.listed.has(error)) void showInProblems(this.listed.get(error));
    else if (message.endsWith(SEE_DOCTOR)) void offerDoctor(message.replace(SEE_DOCTOR, ''));
    else return false;
    return true;
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private didNotStart(program: string, error: InputError): void {
    const problem = problemOfError(error, program);
    const { place, message } = problem;
    const report: ProblemReport = {
      kind: 'start',
      subject: program,
      problems: [problem],
      restsOn: [program, place.file],
    };
    // Python is compiled as it is loaded, so a syntax error is to it what a failed build is to C.
    if (isPythonFile(place.file)) {
      this.listed.set(error, place);
      report.failure = { title: `${baseName(program)} did not start`, detail: message };
    }
    this.list.add(report);
  }

  private async started(program: string, session: Session): Promise<void> {
    const { sourceFiles = [], mcu, builtFrom } = session.facts;
    // The user may have built the firmware with a tool of their own since our build failed.
    const isUsersBuild = mcu !== undefined && builtFrom === undefined;
    const firmware = programRunBy(session);
    const builtMs = (isUsersBuild ? await workspaceFolders.modifiedMs(firmware) : undefined) ?? 0;
    this.list.remove(({ kind, subject, problems, failure, atMs }) =>
      kind === 'start'
        ? hasPath([program], subject) || hasPath(sourceFiles, problems[0].place.file)
        : kind === 'build' && failure !== undefined && atMs < builtMs && isInside(subject, firmware),
    );
  }

  private showStatus(): void {
    const failure = this.list.reports.findLast((report) => report.failure)?.failure;
    if (!failure) {
      this.status.hide();
      return;
    }
    this.status.text = `$(error) ${failure.title}`;
    this.status.tooltip = failure.detail;
    this.status.show();
  }
}

const problemOf = (
  { message, place }: CompilerMessage,
  severity: Problem['severity'],
  program: string,
): Problem => ({
  place: { ...place, file: place?.file ?? program, line: place?.line ?? 1 },
  message,
  severity,
  source: 'build',
  suggestion: compilerSuggestion(message),
});

async function showInProblems(place?: Problem['place']): Promise<void> {
  // VS Code has no command that shows the view without taking the focus.
  await vscode.commands.executeCommand(SHOW_PROBLEMS);
  await vscode.commands.executeCommand('workbench.action.focusActiveEditorGroup');
  if (place) await reveal(place);
}

async function offerDoctor(text: string): Promise<void> {
  // A notification would make a link, even to a command, of [text](address) in a tool's output.
  if (await vscode.window.showErrorMessage(text.replaceAll('](', '] ('), 'Check my set-up'))
    await vscode.commands.executeCommand('hd44780.checkSetup');
}
