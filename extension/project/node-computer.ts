// The computer under Node, whose modules the command line and the desktop editor pass in.
import { InputError } from '../common/input-error';
import { isUri } from '../common/paths';
import type { Computer } from './computer';
import { onExit } from './node-exit';
import type { NodeModules } from './node-modules';
import { POLL_MS, runTool } from './node-run';

const LOCK_LAPSES_MS = 5000;
const X_OK = 1;

const unwritable = (path: string, error: unknown) =>
  new InputError(
    `Cannot build in ${path} (${(error as { code?: string }).code ?? ''}). Set XDG_CACHE_HOME to a folder that can be written.`,
  );

async function makeFolder({ disk }: NodeModules, path: string): Promise<void> {
  await disk.mkdir(path, { recursive: true }).catch((error: unknown) => {
    throw unwritable(path, error);
  });
}

async function fill(
  node: NodeModules,
  folder: string,
  contents: ReadonlyMap<string, Uint8Array>,
): Promise<void> {
  const { disk, paths } = node;
  await makeFolder(node, folder);
  const wanted = new Map(Array.from(contents, ([name, bytes]) => [paths.join(folder, name), bytes]));
  for (const name of await disk.readdir(folder, { recursive: true })) {
    const path = paths.join(folder, name);
    if (!wanted.has(path) && (await disk.stat(path)).isFile()) await disk.rm(path);
  }
  for (const [path, bytes] of wanted) {
    if ((await disk.readFile(path).catch(() => undefined))?.equals(bytes)) continue;
    await makeFolder(node, paths.dirname(path));
    await disk.writeFile(path, bytes);
  }
}

/** The lock's holder keeps its date fresh, so one that was left by a killed process soon lapses. */
async function withLock<Result>(
  node: NodeModules,
  folder: string,
  isCancelled: () => boolean,
  work: () => Promise<Result>,
) {
  const { disk, paths } = node;
  const lock = paths.join(folder, 'lock');
  await makeFolder(node, folder);
  const take = () =>
    disk.writeFile(lock, '', { flag: 'wx' }).then(
      () => true,
      (error: unknown) => {
        if ((error as { code?: string }).code === 'EEXIST') return false;
        throw unwritable(folder, error);
      },
    );
  while (!(await take())) {
    if (isCancelled()) throw new InputError('Cancelled.');
    const ageMs = Date.now() - ((await disk.stat(lock).catch(() => undefined))?.mtimeMs ?? Date.now());
    if (Math.abs(ageMs) > LOCK_LAPSES_MS) await disk.rm(lock, { force: true });
    else await new Promise((resume) => setTimeout(resume, POLL_MS));
  }
  const beat = setInterval(
    () => void disk.utimes(lock, new Date(), new Date()).catch(() => undefined),
    LOCK_LAPSES_MS / 10,
  );
  const unlock = () => node.rmSync(lock, { force: true });
  const forget = onExit(node, unlock);
  try {
    return await work();
  } finally {
    clearInterval(beat);
    forget();
    unlock();
  }
}

async function isRunnable({ disk, platform }: NodeModules, path: string): Promise<boolean> {
  const mayExecute = await disk.access(path, X_OK).then(
    () => true,
    () => false,
  );
  // Windows cannot stat the alias of an app, such as winget.exe, though it can start it.
  return (
    mayExecute &&
    disk.stat(path).then(
      (entry) => entry.isFile(),
      () => platform === 'win32',
    )
  );
}

export const nodeComputer = (node: NodeModules): Computer => ({
  platform: node.platform,
  isRunnable: (path) => isRunnable(node, path),
  environment: node.environment,
  list: (path) => node.disk.readdir(path).catch(() => []),
  modifiedMs: async (path) => (await node.disk.stat(path).catch(() => undefined))?.mtimeMs,
  absolute: (path) => (isUri(path) ? path : node.paths.resolve(path)),
  md5: (text) => node.createHash('md5').update(text).digest('hex'),
  tools: {
    run: (command, folder, isCancelled) => runTool(node, command, folder, isCancelled),
    withLock: (folder, isCancelled, work) => withLock(node, folder, isCancelled, work),
    makeFolder: (path) => makeFolder(node, path),
    discard: (folder) => node.disk.rm(folder, { force: true, recursive: true }).catch(() => undefined),
    fill: (folder, contents) => fill(node, folder, contents),
  },
});
