import { readdirSync } from 'node:fs';
import { buildBundles } from './lib/bundles.mjs';
import { main, succeeds } from './lib/commands.mjs';
import { ensureNpmPackages } from './lib/npm-packages.mjs';
import { inRoot } from './lib/project.mjs';
import { ensureSystemPackages } from './lib/system-packages.mjs';

const SUFFIX = '.bench.ts';
// A bundled CommonJS package still calls `require` for Node's own modules.
const DEFINE_REQUIRE = "const require = (await import('node:module')).createRequire(import.meta.url);";

async function benchSucceeds(name) {
  const { build } = await import('esbuild');
  // Two folders deep like its source, so external packages and paths from import.meta.url still resolve.
  const outfile = inRoot('.cache/bench', `${name}.mjs`);
  await build({
    entryPoints: [inRoot('test/bench', name + SUFFIX)],
    outfile,
    bundle: true,
    // As in the product, where it also folds the constants.
    minify: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    external: ['playwright-core', 'esbuild', '@vscode/vsce'],
    banner: { js: DEFINE_REQUIRE },
  });
  return succeeds(process.execPath, ['--expose-gc', outfile]);
}

await main(async () => {
  const filters = process.argv.slice(2);
  const all = readdirSync(inRoot('test/bench'))
    .filter((file) => file.endsWith(SUFFIX))
    .map((file) => file.slice(0, -SUFFIX.length));
  const chosen = all.filter((name) => filters.length === 0 || filters.some((part) => name.includes(part)));
  if (chosen.length === 0) throw new Error(`No benchmark matches. The benchmarks are: ${all.join(', ')}.`);
  ensureNpmPackages();
  ensureSystemPackages(['bench']);
  await buildBundles();

  const failed = [];
  for (const name of chosen) {
    console.log(`\n== ${name} ==`);
    // esbuild has already printed why a bundle failed.
    if (!(await benchSucceeds(name).catch(() => false))) failed.push(name);
  }
  if (failed.length > 0) throw new Error(`\nFailed: ${failed.join(', ')}`);
});
