// Windows' own Node.js, run under Wine.
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { findOnPath, run } from './commands.mjs';
import { installOnce } from './install-once.mjs';
import { installCondaNode } from './newer-node.mjs';
import { inRoot, makeTempFolder, root } from './project.mjs';

const NODE_MAJOR = 20;
const NODE_HOME = inRoot('.cache/windows', `node-${NODE_MAJOR}`);
const PREFIX = inRoot('.cache/windows/wine');
const LIMIT_MS = 600_000;

/** What this computer lacks, each with the way to get it. */
export function missingForWine() {
  if (process.platform !== 'linux' || process.arch !== 'x64')
    return ['Windows, or Linux on x86-64 with Wine'];
  return [
    !(findOnPath('wine') && findOnPath('wineserver')) && "Wine (Debian's packages are wine and wine64)",
    !existsSync(NODE_HOME) && !findOnPath('micromamba') && "micromamba on PATH, to install Windows' Node.js",
  ].filter(Boolean);
}

/** Gives `work` the environment for a Wine prefix, and afterwards ends every process of that prefix. */
function inPrefix(prefix, work) {
  const env = {
    ...process.env,
    WINEPREFIX: prefix,
    WINEDEBUG: '-all',
    // Otherwise Wine offers to download Mono and Gecko, and adds entries to the user's menus.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    // Wine reads file names in the encoding of the locale.
    LC_ALL: 'C.UTF-8',
    DISPLAY: '',
  };
  try {
    return work(env);
  } finally {
    for (const option of ['--kill', '--wait']) spawnSync('wineserver', [option], { env, stdio: 'ignore' });
  }
}

function install() {
  installOnce(NODE_HOME, (folder) => {
    console.log(`Installing Node.js ${NODE_MAJOR} for Windows from conda-forge into .cache (once, 90 MB)`);
    installCondaNode(folder, NODE_MAJOR, '--platform', 'win-64');
  });
  installOnce(PREFIX, (folder) => {
    console.log('Setting up Wine in .cache (once, 700 MB)');
    // Node.js refuses to start on Windows 7, which is Wine's default.
    inPrefix(folder, (env) => run('wine', ['winecfg', '-v', 'win10'], { env, stdio: 'ignore' }));
  });
}

/** Runs node.exe in the project's root, prints its output, and tells whether it succeeded. */
export function succeedsUnderWine(args) {
  install();
  // Under Wine, Node.js cannot write to a pipe of the host.
  const folder = makeTempFolder('wine');
  const log = join(folder, 'output.txt');
  const [input, output] = [openSync('/dev/null', 'r'), openSync(log, 'a')];
  try {
    const options = { cwd: root, stdio: [input, output, output], timeout: LIMIT_MS };
    const { status } = inPrefix(PREFIX, (env) =>
      spawnSync('wine', [join(NODE_HOME, 'node.exe'), ...args], { ...options, env }),
    );
    process.stdout.write(readFileSync(log));
    return status === 0;
  } finally {
    [input, output].forEach(closeSync);
    rmSync(folder, { recursive: true });
  }
}
