import { vi } from 'vitest';

/** As long as Playwright waits for an element. */
const PATIENCE_MS = 30_000;

/** Repeats `attempt` until it stops throwing. Unlike `expect.poll`, it also works in a hook. */
export const eventually = <T>(attempt: () => Promise<T>) =>
  vi.waitFor(attempt, { timeout: PATIENCE_MS, interval: 100 });
