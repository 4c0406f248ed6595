import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root } from './project.mjs';

const onWindows = process.platform === 'win32';

export function findOnPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const endings = onWindows ? ['.exe', '.cmd'] : [''];
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending))))
    .find((file) => existsSync(file));
}

function startWith(start, command, args, options) {
  const settings = { cwd: root, stdio: 'inherit', ...options };
  if (!onWindows || command.endsWith('.exe')) return start(command, args, settings);
  // On Windows npm and code are batch files, which only a shell can start.
  const line = [findOnPath(command) ?? command, ...args].map((word) => `"${word}"`).join(' ');
  return start(line, { ...settings, shell: true });
}

/** Runs a command on this terminal, in the project's root unless told otherwise. */
export const succeeds = (command, args, options) => startWith(spawnSync, command, args, options).status === 0;

/** Like `succeeds`, but other work may go on meanwhile. */
export const willSucceed = (command, args, options) =>
  new Promise((resolve) =>
    startWith(spawn, command, args, options)
      .once('error', () => resolve(false))
      .once('exit', (status) => resolve(status === 0)),
  );

export function run(command, args, options) {
  if (!succeeds(command, args, options)) throw new Error(`This failed: ${command} ${args.join(' ')}`);
}

/** Runs a script's body, and ends on a failure with its message instead of a stack trace. */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
