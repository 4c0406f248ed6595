import { main } from './lib/commands.mjs';
import { ensureNpmPackages } from './lib/npm-packages.mjs';
import { inRoot, readJson } from './lib/project.mjs';
import { packageExtension } from './lib/vsix.mjs';

await main(async () => {
  ensureNpmPackages();
  const { name, version } = readJson(inRoot('package.json'));
  await packageExtension(inRoot(`${name}-${version}.vsix`));
});
