import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { CODE_SERVER_VERSIONS, codeServerVersion } from './scripts/lib/code-server-install.mjs';
import { NATIVE_MODULES, nativeExtension } from './scripts/lib/native-extension.mjs';

const project = (name, options = {}) => ({
  plugins: [nativeExtension()],
  test: {
    name,
    include: [`test/${name}/**/*.test.ts`],
    runner: 'test/support/runner.ts',
    testTimeout: 120_000,
    server: { deps: { external: [NATIVE_MODULES] } },
    ...options,
  },
});

const WITH_LCDSIM = { globalSetup: 'test/support/build-lcdsim.ts' };

const editorProject = (name, version, folder = 'editor') =>
  project(name, {
    include: [`test/${folder}/**/*.test.ts`],
    provide: { codeServerVersion: version },
    globalSetup: 'test/editor/harness/global-setup.ts',
    // The files share one VS Code and its user settings.
    fileParallelism: false,
    // They also share one browser, which their worker keeps.
    isolate: false,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 20_000, interval: 100 } },
  });

export default defineConfig({
  test: {
    // By default a core is left free, which on two cores doubles the time.
    maxWorkers: availableParallelism(),
    projects: [
      // A worker keeps the emulator loaded and compiled from file to file.
      project('unit', { isolate: false }),
      project('adapter', WITH_LCDSIM),
      project('outside', WITH_LCDSIM),
      project('package', { testTimeout: 600_000, hookTimeout: 600_000 }),
      editorProject('editor', codeServerVersion),
      editorProject('editor-current', CODE_SERVER_VERSIONS.at(-1)),
      editorProject('pictures', codeServerVersion, 'pictures'),
    ],
  },
});
