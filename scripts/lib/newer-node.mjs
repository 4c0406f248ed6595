import { join } from 'node:path';
import { findOnPath, run } from './commands.mjs';
import { installOnce } from './install-once.mjs';
import { inRoot } from './project.mjs';

/** A Node.js of this major version or later: the running one if it will do, or else conda-forge's. */
export function ensureNode(major, neededBy) {
  if (Number.parseInt(process.versions.node) >= major) return process.execPath;
  const home = inRoot('.cache/node', String(major));
  installOnce(home, (folder) => {
    if (!findOnPath('micromamba'))
      throw new Error(
        `${neededBy} needs Node.js ${major}, and this is ${process.version}. ` +
          `Run the command with Node.js ${major} or later, or put micromamba on PATH so that it can be installed.`,
      );
    console.log(`Installing Node.js ${major} from conda-forge into .cache (once, 180 MB)`);
    installCondaNode(folder, major);
  });
  return join(home, process.platform === 'win32' ? 'node.exe' : 'bin/node');
}

export function installCondaNode(folder, major, ...options) {
  const onlyCondaForge = ['--override-channels', '--channel', 'conda-forge'];
  run('micromamba', [
    'create',
    '--quiet',
    '--yes',
    '--prefix',
    folder,
    ...onlyCondaForge,
    ...options,
    `nodejs=${major}`,
  ]);
}
