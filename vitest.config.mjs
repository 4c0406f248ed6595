import { defineConfig } from 'vitest/config';

const project = (name, options = {}) => ({
  test: { name, include: [`test/${name}/**/*.test.ts`], testTimeout: 120_000, ...options },
});

export default defineConfig({
  test: {
    projects: [
      project('unit'),
      project('adapter'),
      project('outside'),
      project('editor', {
        globalSetup: 'test/editor/harness/global-setup.ts',
        // The files share one VS Code and its user settings.
        fileParallelism: false,
        testTimeout: 120_000,
        hookTimeout: 180_000,
        expect: { poll: { timeout: 20_000, interval: 100 } },
      }),
    ],
  },
});
