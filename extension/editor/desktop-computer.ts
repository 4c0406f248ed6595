import { type spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import * as disk from 'node:fs/promises';
import * as paths from 'node:path';
import crossSpawn from 'cross-spawn';
import { nodeComputer } from '../project/node-computer';

export const computer = nodeComputer({
  disk,
  paths,
  spawn: crossSpawn as typeof spawn,
  spawnSync,
  rmSync,
  process,
  createHash,
  environment: process.env,
  platform: process.platform,
});
