// Building in the editor: where that is allowed, and the compiler's errors and warnings in Problems.
import * as vscode from 'vscode';
import { isPythonFile } from '../common/file-endings';
import { describeError, InputError } from '../common/input-error';
import { baseName } from '../common/paths';
import type { BuildError, CompilerMessage } from '../project/build-error';
import type { Computer } from '../project/computer';
import { SEE_DOCTOR } from '../protocol-doctor';
import type { Session } from '../session/session';
import { reveal } from './time-travel';
import { uriOf, workspaceFolders } from './workspace-files';

let desktop: (() => Promise<Computer>) | undefined;

/** For the desktop, where there are processes. */
export function useComputer(load: () => Promise<Computer>): void {
  desktop = load;
}

let assets: vscode.Uri | undefined;

export function useAssetsOf(extension: vscode.Uri): void {
  assets = vscode.Uri.joinPath(extension, 'dist');
}

export async function editorComputer(): Promise<Computer> {
  const computer = (await desktop?.()) ?? {
    platform: 'web',
    environment: {},
    isRunnable: () => Promise.resolve(false),
    absolute: (path: string) => path,
    tools: 'Nothing can be built in a browser.',
  };
  const folder = assets;
  return {
    ...computer,
    readAsset: folder && (async (name) => vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, name))),
    ...workspaceFolders,
    ...(!vscode.workspace.isTrusted && { tools: 'Nothing is built in a workspace that is not trusted.' }),
  };
}

type Failure = Pick<BuildError, 'summary' | 'diagnostics'>;

type Button = vscode.MessageItem & { command: string };
const SHOW_PROBLEMS: Button = { title: 'Show Problems', command: 'workbench.action.problems.focus' };
const CHECK_SETUP: Button = { title: 'Check my set-up', command: 'hd44780.checkSetup' };

export class BuildProblems implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('hd44780-build');
  private last?: { error: unknown; failure: Failure };

  /** Shows the errors or warnings of this load, if it builds, in place of those of the last build. */
  async watch(program: string, loading: Promise<Session>): Promise<Session> {
    try {
      const session = await loading;
      if (session.source.board)
        this.show(program, session.facts.buildWarnings ?? [], vscode.DiagnosticSeverity.Warning);
      return session;
    } catch (error) {
      const { BuildError } = await import('../project/build-error');
      const failure = error instanceof BuildError ? error : pythonFailure(program, error);
      if (failure) {
        this.last = { error, failure };
        this.show(program, failure.diagnostics, vscode.DiagnosticSeverity.Error);
      }
      throw error;
    }
  }

  /** VS Code's own dialog for a failed start covers the code, and offers launch.json as the cure. */
  announce(error: unknown): boolean {
    const message = describeError(error);
    const buttons = message.endsWith(SEE_DOCTOR) ? [CHECK_SETUP] : [];
    if (this.last && error === this.last.error) void showFirstError(this.last.failure, buttons);
    else if (buttons.length > 0) void showError(message.replace(SEE_DOCTOR, ''), buttons);
    else return false;
    return true;
  }

  dispose(): void {
    this.collection.dispose();
  }

  private show(program: string, messages: CompilerMessage[], severity: vscode.DiagnosticSeverity): void {
    this.collection.clear();
    this.collection.set(
      messages.map(({ message, place: { file, line = 1, column = 1 } = { file: program } }) => {
        const [row, start] = [line, column].map((count) => Math.max(0, count - 1));
        const diagnostic = new vscode.Diagnostic(new vscode.Range(row, start, row, start), message, severity);
        diagnostic.source = 'build';
        return [uriOf(file), [diagnostic]];
      }),
    );
  }
}

/** Python is compiled as it is loaded, so a syntax error is to it what a failed build is to C. */
function pythonFailure(program: string, error: unknown): Failure | undefined {
  if (!(error instanceof InputError) || !error.place?.line || !isPythonFile(error.place.file))
    return undefined;
  const [message] = error.message.split('\n');
  return { summary: `${baseName(program)} did not start.`, diagnostics: [{ message, place: error.place }] };
}

async function showFirstError(
  { summary, diagnostics: [{ message, place }] }: Failure,
  buttons: Button[],
): Promise<void> {
  if (place?.line) void reveal({ file: place.file, line: place.line });
  const where = place?.line ? `${baseName(place.file)}:${place.line}: ` : '';
  await showError(`${where}${message.replace(/\.$/, '')}. ${summary}`, [...buttons, SHOW_PROBLEMS]);
}

async function showError(text: string, buttons: Button[]): Promise<void> {
  // A notification would make a link, even to a command, of [text](address) in an #error line.
  const pressed = await vscode.window.showErrorMessage(text.replaceAll('](', '] ('), ...buttons);
  if (pressed) await vscode.commands.executeCommand(pressed.command);
}

/** Without a button, a notification is cut to one line, and its cure is lost. */
export async function askToBuild(warning: string): Promise<void> {
  if (await vscode.window.showWarningMessage(warning, 'Run Build Task'))
    await vscode.commands.executeCommand('workbench.action.tasks.build');
}
