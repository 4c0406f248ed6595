import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { oneVscodeImport, startupInOneFile } from './activation-plugins.mjs';
import { writeLicences } from './licences.mjs';
import { writeMicroPython } from './micropython.mjs';
import { inRoot, root } from './project.mjs';

const PARTS = 'parts';

const NODE = { platform: 'node', format: 'cjs', target: 'node20' };
// The Chromium inside VS Code 1.100.
const BROWSER = { platform: 'browser', format: 'iife', target: 'chrome132' };
const WEB_WORKER = {
  ...BROWSER,
  format: 'cjs',
  // The two modules of Node that @vscode/debugadapter loads in a browser: `events` comes from npm under its own name.
  alias: { url: './scripts/lib/browser-url.mjs' },
};
const COMMAND = { ...NODE, banner: { js: '#!/usr/bin/env node' } };

// Each `import()` starts a file of its own, so that activation reads only what it needs.
const IN_PARTS = {
  ...NODE,
  format: 'esm',
  splitting: true,
  chunkNames: `${PARTS}/[name]-[hash]`,
  write: false,
  plugins: [oneVscodeImport, startupInOneFile('./extension/editor/activate.ts')],
};

const BUNDLES = [
  { entry: 'extension/editor/desktop.ts', output: 'extension.js', ...IN_PARTS, external: ['vscode'] },
  { entry: 'extension/editor/activate.ts', output: 'extension-web.js', ...WEB_WORKER, external: ['vscode'] },
  { entry: 'extension/cli/main.ts', output: 'lcdsim.js', ...COMMAND },
  { entry: 'webview/main.ts', output: 'webview/main.js', ...BROWSER },
  { entry: 'webview/main.css', output: 'webview/main.css', ...BROWSER },
];

/** esbuild splits only ES modules, and the extension host is given CommonJS. */
async function writeAsCommonJs({ path, text }) {
  const { transform } = await import('esbuild');
  const { code } = await transform(text, {
    ...NODE,
    minify: true,
    supported: { 'dynamic-import': false },
    // Through esbuild's getters, calls from part to part make the controller three times slower. No export is reassigned.
    footer: 'module.exports = { ...module.exports };',
  });
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, code);
}

export async function buildBundles(folder = inRoot('dist')) {
  const { build } = await import('esbuild');
  rmSync(join(folder, PARTS), { recursive: true, force: true });
  const results = await Promise.all(
    BUNDLES.map(({ entry, output, ...options }) =>
      build({
        absWorkingDir: root,
        entryPoints: [{ in: `./${entry}`, out: output.replace(/\.\w+$/, '') }],
        outdir: folder,
        bundle: true,
        minify: true,
        metafile: true,
        ...options,
      }),
    ),
  );
  await Promise.all(results.flatMap(({ outputFiles = [] }) => outputFiles).map(writeAsCommonJs));
  for (const { output } of BUNDLES.filter(({ banner }) => banner === COMMAND.banner))
    chmodSync(join(folder, output), 0o755);
  writeMicroPython(folder);
  const sources = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  // The plugins' own modules have a prefix, and belong to no package.
  const files = sources.filter((name) => !name.startsWith('part:'));
  writeLicences(files, join(folder, 'third-party-licences.txt'));
}
