import { spawnSync } from 'node:child_process';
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

/** Runs a command on this terminal, in the project's root unless told otherwise. */
export function succeeds(command, args, options = {}) {
  const settings = { cwd: root, stdio: 'inherit', ...options };
  // On Windows npm and code are batch files, which only a shell can start.
  const { status } =
    onWindows && !command.endsWith('.exe')
      ? spawnSync([findOnPath(command) ?? command, ...args].map((word) => `"${word}"`).join(' '), {
          ...settings,
          shell: true,
        })
      : spawnSync(command, args, settings);
  return status === 0;
}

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
