import { type spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import * as disk from 'node:fs/promises';
import * as paths from 'node:path';
import crossSpawn from 'cross-spawn';
import type { Computer } from '../project/computer';
import { nodeComputer } from '../project/node-computer';

export const computer: Computer = {
  ...nodeComputer({
    disk,
    paths,
    spawn: crossSpawn as typeof spawn,
    spawnSync,
    rmSync,
    process,
    createHash,
    environment: process.env,
    platform: process.platform,
  }),
  readAsset: (name) => disk.readFile(paths.join(__dirname, name)),
};
