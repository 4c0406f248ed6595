import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildBundles } from './lib/bundles.mjs';
import { startCodeServer, workbenchUrl } from './lib/code-server.mjs';
import { findOnPath, main, run } from './lib/commands.mjs';
import { ensureNpmPackages } from './lib/npm-packages.mjs';
import { inRoot, makeTempFolder, root } from './lib/project.mjs';
import { packageExtension } from './lib/vsix.mjs';

const workspace = inRoot('examples');
const example = join(workspace, 'hello-20x4.lcd');

async function serveToBrowser() {
  const folder = makeTempFolder('start');
  try {
    const vsix = await packageExtension(join(folder, 'extension.vsix'));
    const password = randomBytes(12).toString('hex');
    const server = await startCodeServer({ vsix, folder, password });
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, server.stop);
    console.log(`\nOpen:     ${workbenchUrl(server.address, workspace, example)}`);
    console.log(`Password: ${password}\n\nPress F5 there to run the example, and Ctrl+C here to stop.`);
    await server.exited;
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

await main(async () => {
  const { browser } = parseArgs({ options: { browser: { type: 'boolean' } } }).values;
  ensureNpmPackages();
  await buildBundles();
  const desktop = !browser && findOnPath('code');
  if (desktop) run(desktop, ['--new-window', `--extensionDevelopmentPath=${root}`, workspace, example]);
  else await serveToBrowser();
});
