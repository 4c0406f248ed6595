import * as vscode from 'vscode';
import type { ProgressListener } from '../common/time-slicer';

/** Quick work should not flash a notification. */
const QUIET_MS = 400;

/** Does some work, and shows its progress with a Cancel button if it turns out to take a while. */
export async function withProgress<Result>(
  title: string,
  work: (watcher: ProgressListener) => Promise<Result>,
  location = vscode.ProgressLocation.Notification,
): Promise<Result> {
  let cancelled = false;
  let report: ((fraction: number) => void) | undefined;
  const result = work({ progress: (fraction) => report?.(fraction), isCancelled: () => cancelled });
  const timer = setTimeout(() => {
    void vscode.window.withProgress({ location, title, cancellable: true }, async (progress, token) => {
      token.onCancellationRequested(() => (cancelled = true));
      let shown = 0;
      report = (fraction) => {
        const percent = Math.round(fraction * 100);
        if (percent !== shown) progress.report({ increment: percent - shown, message: `${percent}%` });
        shown = percent;
      };
      await result.catch(() => undefined);
    });
  }, QUIET_MS);
  return result.finally(() => clearTimeout(timer));
}
