import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, inject } from 'vitest';

/** Copies the command into a temporary folder, and runs it there. */
export function commandLine() {
  const folder = mkdtempSync(join(tmpdir(), 'lcdsim тест '));
  const bin = join(folder, 'lcdsim.js');
  copyFileSync(inject('lcdsim'), bin);
  afterAll(() => rmSync(folder, { recursive: true }));
  return {
    bin,
    path: (name) => join(folder, name),
    write: (name, content) => writeFileSync(join(folder, name), content),
    lcdsim: (...args) => spawnSync(process.execPath, [bin, ...args], { cwd: folder, encoding: 'utf8' }),
  };
}
