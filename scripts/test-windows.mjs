// Runs test/windows in Windows' own Node.js: directly on Windows, and under Wine on Linux.
import { buildBundles } from './lib/bundles.mjs';
import { main, succeeds } from './lib/commands.mjs';
import { ensureNpmPackages } from './lib/npm-packages.mjs';
import { inRoot } from './lib/project.mjs';
import { ensureSystemPackages } from './lib/system-packages.mjs';
import { maySkip } from './lib/test-tools.mjs';
import { missingForWine, succeedsUnderWine } from './lib/wine.mjs';

const BUNDLE = '.cache/windows/tests.cjs';

await main(async () => {
  const isWindows = process.platform === 'win32';
  if (!isWindows) ensureSystemPackages(['windows']);
  const missing = isWindows ? [] : missingForWine();
  if (missing.length > 0) {
    const needs = `the Windows tests need ${missing.join(', and ')}.`;
    if (!maySkip()) throw new Error(`Failed: ${needs}`);
    console.log(`Skipped: ${needs}`);
    return;
  }
  ensureNpmPackages();
  await buildBundles();
  // Vitest needs native modules of the system that it runs on, so these tests use node:test.
  const { build } = await import('esbuild');
  await build({
    entryPoints: [inRoot('test/windows/all.ts')],
    outfile: inRoot(BUNDLE),
    bundle: true,
    platform: 'node',
  });
  const args = ['--test-reporter=spec', ...process.argv.slice(2), BUNDLE];
  if (!(isWindows ? succeeds(process.execPath, args) : succeedsUnderWine(args)))
    throw new Error('Failed: windows');
});
