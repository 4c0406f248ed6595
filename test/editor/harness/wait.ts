import { vi } from 'vitest';

/** Repeats `attempt` until it stops throwing. Unlike `expect.poll`, it also works in a hook. */
export const eventually = <T>(attempt: () => Promise<T>) =>
  vi.waitFor(attempt, { timeout: 30_000, interval: 100 });
