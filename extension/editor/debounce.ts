import type * as vscode from 'vscode';

/** Runs an action once things have been quiet for a while. */
export function debounce(
  delayMs: number,
  action: () => unknown,
): vscode.Disposable & { request: () => void } {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return {
    request() {
      clearTimeout(timer);
      timer = setTimeout(action, delayMs);
    },
    dispose: () => clearTimeout(timer),
  };
}
