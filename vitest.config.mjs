import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { CODE_SERVER_VERSIONS, codeServerVersion } from './scripts/lib/code-server-install.mjs';

const project = (name, options = {}) => ({
  test: {
    name,
    include: [`test/${name}/**/*.test.ts`],
    runner: 'test/support/runner.ts',
    testTimeout: 120_000,
    ...options,
  },
});

const editorProject = (name, version, folder = 'editor') =>
  project(name, {
    include: [`test/${folder}/**/*.test.ts`],
    provide: { codeServerVersion: version },
    globalSetup: 'test/editor/harness/global-setup.ts',
    // The files share one VS Code and its user settings.
    fileParallelism: false,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 20_000, interval: 100 } },
  });

export default defineConfig({
  test: {
    // By default a core is left free, which on two cores doubles the time.
    maxWorkers: availableParallelism(),
    projects: [
      project('unit'),
      project('adapter'),
      project('outside'),
      project('package', { testTimeout: 600_000, hookTimeout: 600_000 }),
      editorProject('editor', codeServerVersion),
      editorProject('editor-current', CODE_SERVER_VERSIONS.at(-1)),
      editorProject('pictures', codeServerVersion, 'pictures'),
    ],
  },
});
