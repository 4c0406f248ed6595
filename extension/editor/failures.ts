// VS Code would show an exception from a command as a bare JavaScript message, and one from a listener not at all.
import * as vscode from 'vscode';
import { describeError } from '../common/input-error';

export function showFailure(error: unknown): void {
  if (error instanceof vscode.CancellationError) return;
  // A notification would make a link, even to a command, of [text](address).
  void vscode.window.showErrorMessage(describeError(error).replaceAll('](', '] ('));
}

/** Wraps a handler so that an exception in it is shown to the user. */
export const guarded =
  <Args extends unknown[]>(handler: (...args: Args) => unknown) =>
  async (...args: Args): Promise<unknown> => {
    try {
      return await handler(...args);
    } catch (error) {
      showFailure(error);
      return undefined;
    }
  };

export const registerCommand = (id: string, handler: (...args: never[]) => unknown) =>
  vscode.commands.registerCommand(id, guarded(handler));
