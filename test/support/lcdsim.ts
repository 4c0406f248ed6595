import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll } from 'vitest';

/** Builds the command into a temporary folder, and runs it there. */
export function commandLine() {
  const folder = mkdtempSync(join(tmpdir(), 'lcdsim тест '));
  const bin = join(folder, 'lcdsim.js');
  buildSync({ entryPoints: ['extension/cli/main.ts'], bundle: true, platform: 'node', outfile: bin });
  afterAll(() => rmSync(folder, { recursive: true }));
  return {
    bin,
    path: (name) => join(folder, name),
    write: (name, content) => writeFileSync(join(folder, name), content),
    lcdsim: (...args) => spawnSync(process.execPath, [bin, ...args], { cwd: folder, encoding: 'utf8' }),
  };
}
