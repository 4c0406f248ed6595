import * as vscode from 'vscode';

/**
 * VS Code focuses a stop's frame only once it has opened the frame's file. If Stop is pressed meanwhile, that focus
 * lands on a session that has ended, and stays there: no later session gets a toolbar. This makes VS Code choose again.
 */
export function fixStaleFocus(debugType: string): vscode.Disposable {
  const ended = new Set<string>();
  return vscode.Disposable.from(
    vscode.debug.onDidTerminateDebugSession(({ id, type }) => type === debugType && ended.add(id)),
    vscode.debug.onDidChangeActiveDebugSession((session) => {
      if (!session || !ended.has(session.id)) return;
      // With no argument, the command focuses a session that is still on, or none. It fails if another one is paused.
      vscode.commands.executeCommand('workbench.action.debug.focusProcess').then(undefined, () => undefined);
    }),
  );
}
