// Two esbuild plugins that keep activation short.
import { root } from './project.mjs';

/** Otherwise each file that imports `vscode` copies the whole API, property by property. */
export const oneVscodeImport = {
  name: 'one-vscode-import',
  setup(build) {
    build.onResolve({ filter: /^vscode$/ }, ({ namespace }) =>
      namespace === 'shared' ? { external: true } : { path: 'vscode', namespace: 'shared' },
    );
    build.onLoad({ filter: /./, namespace: 'shared' }, () => ({ contents: "export * from 'vscode';" }));
  },
};

/**
 * esbuild makes one file for each set of parts that share code, which scatters what activation needs over many.
 * Here every part also imports `startup`, loaded by then anyway, so that all of it lands in one file.
 */
export const startupInOneFile = (startup) => ({
  name: 'startup-in-one-file',
  setup(build) {
    build.onResolve({ filter: /./ }, async ({ kind, path, resolveDir }) => {
      if (kind !== 'dynamic-import') return undefined;
      const found = await build.resolve(path, { kind: 'import-statement', resolveDir });
      return found.external ? found : { ...found, namespace: 'part' };
    });
    build.onLoad({ filter: /./, namespace: 'part' }, ({ path }) => ({
      contents: `import ${JSON.stringify(startup)}; export * from ${JSON.stringify(path)};`,
      resolveDir: root,
    }));
  },
});
