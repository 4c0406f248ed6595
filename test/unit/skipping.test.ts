// The suite on a computer that lacks its tools.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { inRoot } from '../../scripts/lib/project.mjs';
import { describeSkipped } from '../../scripts/lib/skipped.mjs';

const FILES = {
  loading: `execFileSync('avr-objcopy'); test('a', () => {});`,
  hook: `beforeAll(() => needs('sigrok-cli')); test('a', () => {});`,
  some: `test('a', () => execFileSync('arm-none-eabi-gcc')); test('b', () => {});`,
  typo: `test('a', () => execFileSync('no-such-tool'));`,
};
const IMPORTS = `import { execFileSync } from 'node:child_process';
import { needs } from ${JSON.stringify(inRoot('test/support/needs'))};\n`;

// Inside the checkout, where vitest can be imported.
mkdirSync(inRoot('.cache'), { recursive: true });
const folder = mkdtempSync(inRoot('.cache/skipping-'));
afterAll(() => rmSync(folder, { recursive: true }));
for (const [name, code] of Object.entries(FILES))
  writeFileSync(join(folder, `${name}.test.js`), IMPORTS + code);
const config = { test: { globals: true, maxWorkers: 1, runner: inRoot('test/support/runner.ts') } };
writeFileSync(join(folder, 'vitest.config.mjs'), `export default ${JSON.stringify(config)};`);

function failedFiles(CI) {
  const env = { ...process.env, PATH: folder, CI, LCD_SKIPPED: join(folder, `skipped-${CI}`) };
  const args = [inRoot('node_modules/vitest/vitest.mjs'), 'run', '--reporter=json'];
  const { stdout } = spawnSync(process.execPath, args, { cwd: folder, env, encoding: 'utf8' });
  const failed = JSON.parse(stdout).testResults.filter(({ status }) => status === 'failed');
  return failed.map(({ name }) => /(\w+)\.test/.exec(name)[1]).sort();
}

test('what lacks a known tool is skipped and listed, and any other failure stays one', () => {
  expect(failedFiles('false')).toEqual(['typo']);
  expect(describeSkipped(join(folder, 'skipped-false'))).toEqual([
    expect.stringMatching(
      /^Skipped, since arm-none-eabi-gcc is missing\. .+\n {2}some.test.js \(some tests\)$/,
    ),
    expect.stringMatching(/^Skipped, since avr-gcc is missing\. .+\n {2}loading.test.js \(the whole file\)$/),
    expect.stringMatching(/^Skipped, since sigrok-cli is missing\. .+\n {2}hook.test.js \(the whole file\)$/),
  ]);
});

test('in CI nothing is skipped', () =>
  expect(failedFiles('true')).toEqual(['hook', 'loading', 'some', 'typo']));
