import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as disk from 'node:fs/promises';
import * as paths from 'node:path';
import type { Computer } from '../project/computer';
import { nodeComputer } from '../project/node-computer';

export const computer: Computer = {
  ...nodeComputer({ disk, paths, spawn, createHash, environment: process.env, platform: process.platform }),
  readAsset: (name) => disk.readFile(paths.join(__dirname, name)),
};
