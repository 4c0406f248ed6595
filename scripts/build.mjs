import { buildBundles } from './lib/bundles.mjs';
import { main } from './lib/commands.mjs';
import { ensureNpmPackages } from './lib/npm-packages.mjs';

await main(async () => {
  ensureNpmPackages();
  await buildBundles();
});
