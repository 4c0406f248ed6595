import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandLine } from '../support/lcdsim';

const { lcdsim, path, write } = commandLine();
for (const folder of ['a (1)', 'b']) mkdirSync(path(folder));
for (const name of ['a (1)/x1', 'a (1)/x22', 'a (1)/.x3', 'b/x4', 'b/y[5]'])
  write(`${name}.test.lcd`, 'init\nprint "Hi"\nexpect row 0 "Hi"\n');

test.each([
  ['a (1)/*.test.lcd', ['a (1)/x1', 'a (1)/x22']],
  ['*/x?.test.lcd', ['a (1)/x1', 'b/x4']],
  ['b/y[5]*', ['b/y[5]']],
])('lcdsim test expands %s when no shell has', (pattern, names) => {
  const ran = lcdsim('test', pattern).stdout.match(/(?<=^PASS +)\S.*(?=\.test\.lcd)/gm);
  expect(ran).toEqual(names.map((name) => join(name)));
});

test('a pattern that matches nothing is an error', () => {
  const stderr = expect.stringContaining('There is no file z*.lcd');
  expect(lcdsim('test', 'z*.lcd')).toMatchObject({ status: 2, stderr });
});
