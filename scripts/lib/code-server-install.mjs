import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { join } from 'node:path';
import { npmCi } from './npm-packages.mjs';
import { inRoot, readJson } from './project.mjs';

/** The folders of tools/code-server. The first holds the oldest VS Code that we support. */
export const CODE_SERVER_VERSIONS = readdirSync(inRoot('tools/code-server'))
  .filter((name) => /^\d/.test(name))
  .sort(new Intl.Collator('en', { numeric: true }).compare);

export const codeServerVersion = process.env.LCD_CODE_SERVER || CODE_SERVER_VERSIONS[0];

const PLATFORM = `${process.platform}-${process.arch}`;

/** A code-server that needs a newer Node than ours lists it as optional, one package for each platform. */
function ownNodeOf(recipe, version) {
  const packages = Object.keys(readJson(join(recipe, 'package.json')).optionalDependencies ?? {});
  if (packages.length === 0) return undefined;
  const name = packages.find((name) => name.endsWith(`-${PLATFORM}`));
  if (!name)
    throw new Error(
      `code-server ${version} cannot be installed on ${PLATFORM}: its Node.js comes only as ${packages.join(', ')}.`,
    );
  return join('node_modules', name, 'bin/node');
}

/** Does the work of code-server's install script, without its compiler and its downloads. */
function installInto(folder) {
  const vscode = join(folder, 'node_modules/code-server/lib/vscode');
  npmCi(folder);
  npmCi(vscode, '--omit=dev', '--legacy-peer-deps');
  npmCi(join(vscode, 'extensions'), '--omit=dev');
  // An older VS Code would download ripgrep, so its recipe brings the binary.
  const ripgrep = join(folder, 'node_modules/@vscode/ripgrep-universal/bin', PLATFORM);
  if (existsSync(ripgrep))
    cpSync(ripgrep, join(vscode, 'node_modules/@vscode/ripgrep/bin'), { recursive: true });
}

/** Installs code-server once for each lock file, and returns its entry script and the Node to run it with. */
export function ensureCodeServer(version = codeServerVersion) {
  const recipe = inRoot('tools/code-server', version);
  if (!existsSync(recipe)) throw new Error(`tools/code-server has no folder for version ${version}.`);
  const ownNode = ownNodeOf(recipe, version);
  const lockHash = createHash('sha256')
    .update(readFileSync(join(recipe, 'package-lock.json')))
    .digest('hex');
  const home = inRoot('.cache/code-server', `${version}-${lockHash.slice(0, 8)}`);
  if (!existsSync(home)) {
    console.log(`Installing code-server ${version} into .cache (once, 400 to 800 MB)`);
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
  return {
    node: ownNode ? join(home, ownNode) : process.execPath,
    entry: join(home, 'node_modules/code-server/out/node/entry.js'),
  };
}
