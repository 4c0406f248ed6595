import { parseArgs } from 'node:util';
import { main } from './lib/commands.mjs';
import { ensureNpmPackages } from './lib/npm-packages.mjs';
import { inRoot, readJson } from './lib/project.mjs';
import { packageExtension } from './lib/vsix.mjs';

const USAGE =
  'Usage: npm run publish:marketplace -- --publisher NAME --repository URL [--dry-run] [--out FILE]';
const OPTIONS = {
  publisher: { type: 'string' },
  repository: { type: 'string' },
  'dry-run': { type: 'boolean' },
  out: { type: 'string' },
};

await main(async () => {
  const { publisher, repository, out, 'dry-run': dryRun } = parseArgs({ options: OPTIONS }).values;
  if (!publisher || !repository) throw new Error(USAGE);
  if (!repository.startsWith('https://') || !URL.canParse(repository))
    throw new Error(
      `The README's links need the repository's https:// address, and '${repository}' is not one.`,
    );
  ensureNpmPackages();
  const { name, version } = readJson(inRoot('package.json'));
  const vsix = await packageExtension(out ?? inRoot(`${publisher}.${name}-${version}.vsix`), {
    publisher,
    repository,
  });

  // Put before the `--`, the flag goes to npm, which passes it on only like this.
  if (dryRun || process.env.npm_config_dry_run === 'true') {
    console.log(`Dry run: ${publisher}.${name} ${version} was packaged and not published.`);
    return;
  }
  const { publishVSIX } = await import('@vscode/vsce');
  await publishVSIX(vsix, { pat: process.env.VSCE_PAT });
});
