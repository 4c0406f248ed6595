import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { writeLicences } from './licences.mjs';
import { inRoot, root } from './project.mjs';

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

const BUNDLES = [
  { entry: 'extension/editor/desktop.ts', output: 'extension.js', ...NODE, external: ['vscode'] },
  { entry: 'extension/editor/activate.ts', output: 'extension-web.js', ...WEB_WORKER, external: ['vscode'] },
  { entry: 'extension/cli/main.ts', output: 'lcdsim.js', ...COMMAND },
  { entry: 'webview/main.ts', output: 'webview/main.js', ...BROWSER },
  { entry: 'webview/main.css', output: 'webview/main.css', ...BROWSER },
];

export async function buildBundles(folder = inRoot('dist')) {
  const { build } = await import('esbuild');
  const results = await Promise.all(
    BUNDLES.map(({ entry, output, ...options }) =>
      build({
        absWorkingDir: root,
        entryPoints: [`./${entry}`],
        outfile: join(folder, output),
        bundle: true,
        minify: true,
        metafile: true,
        ...options,
      }),
    ),
  );
  for (const { output } of BUNDLES.filter(({ banner }) => banner === COMMAND.banner))
    chmodSync(join(folder, output), 0o755);
  const sources = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeLicences(sources, join(folder, 'third-party-licences.txt'));
}
