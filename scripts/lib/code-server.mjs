import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureCodeServer } from './code-server-install.mjs';

const START_TIMEOUT_MS = 60_000;
const SERVER_FLAGS = [
  '--bind-addr=127.0.0.1:0',
  '--disable-telemetry',
  '--disable-update-check',
  '--disable-workspace-trust',
  '--disable-getting-started-override',
  '--disable-proxy',
];

function readAddress(server) {
  return new Promise((resolve, reject) => {
    let log = '';
    const fail = () => reject(new Error(`code-server did not start:\n${log}`));
    const read = (chunk) => {
      log += chunk;
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log)?.[1];
      if (!address) return;
      resolve(address);
      for (const stream of [server.stdout, server.stderr]) stream.off('data', read).resume();
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    server.once('exit', fail);
    setTimeout(fail, START_TIMEOUT_MS).unref();
  });
}

/** Extension hosts outlive a server that is ended alone. */
function killGroup(server) {
  try {
    process.kill(-server.pid, 'SIGKILL');
  } catch {
    // The group is already gone, or this is Windows, which has none.
    server.kill();
  }
}

/** Serves VS Code on loopback with `vsix` installed. All its state is in `folder`, which the caller removes. */
export async function startCodeServer({ vsix, folder, password, version, environment }) {
  const userData = join(folder, 'user-data');
  const config = join(folder, 'config.yaml');
  mkdirSync(join(userData, 'User'), { recursive: true });
  // The examples lie inside this repository, and Git would greet a visitor by asking about that.
  writeFileSync(join(userData, 'User/settings.json'), '{ "git.openRepositoryInParentFolders": "never" }');
  writeFileSync(config, password ? `auth: password\npassword: "${password}"\n` : 'auth: none\n', {
    mode: 0o600,
  });
  const { node, entry } = ensureCodeServer(version);
  const args = [
    entry,
    `--config=${config}`,
    `--user-data-dir=${userData}`,
    `--extensions-dir=${join(folder, 'extensions')}`,
  ];
  const env = {
    ...process.env,
    ...environment,
    EXTENSIONS_GALLERY: '{}',
    // Its logs and heartbeat go here whatever the flags say.
    XDG_DATA_HOME: folder,
    // Builds of sketches in temporary workspaces would otherwise pile up in the user's own cache.
    XDG_CACHE_HOME: folder,
    // These would override the port and the password, or hand the work to an editor that is already running.
    PORT: undefined,
    CODE_SERVER_HOST: undefined,
    PASSWORD: undefined,
    HASHED_PASSWORD: undefined,
    VSCODE_IPC_HOOK_CLI: undefined,
  };
  // Its output, mostly about a missing native logger, shows only in the error if it fails.
  execFileSync(node, [...args, '--install-extension', vsix], { env, stdio: 'pipe' });

  const server = spawn(node, [...args, ...SERVER_FLAGS], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const kill = () => killGroup(server);
  process.once('exit', kill);
  const exited = once(server, 'exit').then(() => {
    process.off('exit', kill);
    kill();
  });
  const stop = async () => {
    kill();
    await exited;
  };
  return { address: await readAddress(server), userData, exited, stop };
}

/** The page that shows the folder `workspace`, with `file` open if one is given. */
export function workbenchUrl(address, workspace, file) {
  const query = new URLSearchParams({ folder: workspace });
  if (file) {
    const remoteFile = `vscode-remote://${new URL(address).host}${pathToFileURL(file).pathname}`;
    query.set('payload', JSON.stringify([['openFile', remoteFile]]));
  }
  return `${address}/?${query}`;
}
