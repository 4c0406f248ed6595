import { existsSync } from 'node:fs';
import { run } from './commands.mjs';
import { inRoot, readJson, root } from './project.mjs';

/** Install scripts stay off: nothing needs them, and our own `prepare` would call back into this. */
export function npmCi(folder, ...flags) {
  run(
    'npm',
    ['ci', '--ignore-scripts', '--no-global', '--no-audit', '--no-fund', '--loglevel=error', ...flags],
    {
      cwd: folder,
    },
  );
}

function matchesLockFile() {
  return Object.entries(readJson(inRoot('package-lock.json')).packages).every(([folder, locked]) => {
    if (folder === '') return true;
    const manifest = inRoot(folder, 'package.json');
    return existsSync(manifest) ? readJson(manifest).version === locked.version : locked.optional;
  });
}

/** Callers load npm packages with `import()` after this, since a fresh clone has none. */
export function ensureNpmPackages() {
  if (matchesLockFile()) return;
  console.log('Installing the npm packages of package-lock.json');
  npmCi(root, '--include=dev');
}
