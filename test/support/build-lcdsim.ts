// Builds the command once for all the files of a run.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import type { TestProject } from 'vitest/node';
import { makeTempFolder } from '../../scripts/lib/project.mjs';

declare module 'vitest' {
  interface ProvidedContext {
    lcdsim: string;
  }
}

export default async function setUp(project: TestProject) {
  const folder = makeTempFolder('command');
  const outfile = join(folder, 'lcdsim.js');
  await build({ entryPoints: ['extension/cli/main.ts'], bundle: true, platform: 'node', outfile });
  project.provide('lcdsim', outfile);
  return () => rmSync(folder, { recursive: true });
}
