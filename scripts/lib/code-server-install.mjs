import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { npmCi } from './npm-packages.mjs';
import { inRoot } from './project.mjs';

/** Names a folder of tools/code-server. The default holds the oldest VS Code that we support. */
export const codeServerVersion = process.env.LCD_CODE_SERVER || '4.100.3';

/** Does the work of code-server's install script, without its compiler and its downloads. */
function installInto(folder) {
  const vscode = join(folder, 'node_modules/code-server/lib/vscode');
  npmCi(folder);
  npmCi(vscode, '--omit=dev', '--legacy-peer-deps');
  npmCi(join(vscode, 'extensions'), '--omit=dev');
  cpSync(
    join(folder, 'node_modules/@vscode/ripgrep-universal/bin', `${process.platform}-${process.arch}`),
    join(vscode, 'node_modules/@vscode/ripgrep/bin'),
    { recursive: true },
  );
}

/** Installs code-server once for each lock file, and returns its entry script. */
export function ensureCodeServer(version = codeServerVersion) {
  const recipe = inRoot('tools/code-server', version);
  if (!existsSync(recipe)) throw new Error(`tools/code-server has no folder for version ${version}.`);
  const lockHash = createHash('sha256')
    .update(readFileSync(join(recipe, 'package-lock.json')))
    .digest('hex');
  const home = inRoot('.cache/code-server', `${version}-${lockHash.slice(0, 8)}`);
  if (!existsSync(home)) {
    console.log(`Installing code-server ${version} into .cache (once, about 400 MB)`);
    mkdirSync(inRoot('.cache/code-server'), { recursive: true });
    // Renamed when complete, so that an interrupted or concurrent install is never used.
    const partial = mkdtempSync(`${home}-partial-`);
    try {
      cpSync(recipe, partial, { recursive: true });
      installInto(partial);
      if (!existsSync(home)) renameSync(partial, home);
    } finally {
      rmSync(partial, { recursive: true, force: true });
    }
  }
  return join(home, 'node_modules/code-server/out/node/entry.js');
}
