import * as vscode from 'vscode';
import { isSourceFile } from '../common/file-endings';
import { describeError, InputError, messageOf } from '../common/input-error';
import { baseName, pathKey } from '../common/paths';
import type { Choices } from '../protocol';
import { isLive, type Run } from './runs';

/** The path that the user launched, which a session may have replaced with that of a build. */
export const programOf = ({ debugSession, player }: Run): string =>
  String(debugSession?.configuration.program ?? player.session.program);

/** The options that the user has picked in the panel, for each program of the workspace. */
export class SetupChoices implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  /** Choices are kept only once a run has started with them. */
  private readonly onTrial = new Map<string, Choices>();
  private readonly programsOfSources = new Map<string, string>();

  constructor(private readonly storage: vscode.Memento) {}

  /** Call before a launch. A program has the same choices from whichever of its sources it is started. */
  async locate(program: string): Promise<void> {
    if (!isSourceFile(program)) return;
    const { fileOfProgram } = await import('./firmware-project');
    this.programsOfSources.set(pathKey(program), await fileOfProgram(program).catch(() => program));
  }

  of(program: string): Choices {
    const key = this.keyOf(program);
    return this.onTrial.get(key) ?? this.storage.get<Choices>(key, {});
  }

  /** Starts the run again with these choices. Resolves to why it could not, and then nothing has changed. */
  async choose(run: Run, choices: Choices): Promise<string> {
    const program = programOf(run);
    const key = this.keyOf(program);
    try {
      (await import('../setup/options')).readOptions({ ...choices, program });
      this.onTrial.set(key, choices);
      await startAgain(run);
      await this.storage.update(key, Object.keys(choices).length ? choices : undefined);
      this.changes.fire();
      return '';
    } catch (error) {
      return describeError(error);
    } finally {
      this.onTrial.delete(key);
    }
  }

  /** A program that no longer starts has no panel to take a choice back in. */
  async offerToForget(program: string): Promise<void> {
    const key = this.keyOf(program);
    const chosen = Object.entries(this.of(program)).filter(([, value]) => value);
    if (this.onTrial.has(key) || chosen.length === 0) return;
    const list = chosen.map((choice) => choice.join(' ')).join(', ');
    const message = `${baseName(program)} did not start with what you chose in the panel: ${list}.`;
    if (!(await vscode.window.showWarningMessage(message, 'Back to automatic'))) return;
    await this.storage.update(key, undefined);
    this.changes.fire();
  }

  dispose(): void {
    this.changes.dispose();
  }

  private keyOf(program: string): string {
    return `choices ${pathKey(this.programsOfSources.get(pathKey(program)) ?? program)}`;
  }
}

/** A restart that fails leaves the old run as it was. A preview follows `onDidChange`. */
async function startAgain(run: Run): Promise<void> {
  const { debugSession } = run;
  if (!debugSession) return;
  // The adapter has put its refusal into words already.
  const refuse = (error: unknown) => Promise.reject(new InputError(messageOf(error)));
  if (isLive(run)) await debugSession.customRequest('restart').then(undefined, refuse);
  else if (!(await vscode.debug.startDebugging(debugSession.workspaceFolder, debugSession.configuration)))
    throw new InputError('The program did not start with that, so nothing has changed.');
}
