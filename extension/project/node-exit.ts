// Tidying up when this process ends in the middle of a build or a write.
import type { NodeModules } from './node-modules';

type NodeProcess = Pick<NodeModules, 'process' | 'platform'>;

/** Ctrl+C, `kill`, and a terminal that is closed, by their numbers. */
const SIGNALS = { SIGINT: 2, SIGTERM: 15, SIGHUP: 1 };

/** The newest comes first, so that a build's processes are gone before its lock is. */
let cleanUps: (() => void)[] = [];
let stopListening: (() => void) | undefined;

/**
 * Calls `cleanUp`, which cannot wait for anything, if this process ends before the returned function is called.
 * Signals are caught for only that long, since a caught signal cannot interrupt a busy simulation.
 */
export function onExit(node: NodeProcess, cleanUp: () => void): () => void {
  cleanUps = [cleanUp, ...cleanUps];
  stopListening ??= listen(node);
  return () => {
    cleanUps = cleanUps.filter((other) => other !== cleanUp);
    if (cleanUps.length === 0) runCleanUps();
  };
}

function runCleanUps(): void {
  for (const cleanUp of cleanUps.splice(0)) {
    try {
      cleanUp();
    } catch {
      // The process is ending, and the other clean-ups must still run.
    }
  }
  stopListening?.();
  stopListening = undefined;
}

function listen({ process, platform }: NodeProcess): () => void {
  const listeners = new Map<string, () => void>([['exit', runCleanUps]]);
  for (const [signal, number] of Object.entries(SIGNALS)) {
    listeners.set(signal, () => {
      const hasOtherListener = process.listenerCount(signal) > 1;
      runCleanUps();
      if (hasOtherListener) return;
      // A shell leaves its loop only if the command died of the signal. Windows has no such way to end.
      if (platform === 'win32') process.exit(128 + number);
      else process.kill(process.pid, signal);
    });
  }
  for (const [event, listener] of listeners) process.on(event, listener);
  return () => listeners.forEach((listener, event) => process.off(event, listener));
}
