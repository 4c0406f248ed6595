import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { commandLine } from '../support/lcdsim';
import { GREENHOUSE } from '../support/screen-test';

const { bin, lcdsim, path, write } = commandLine();
write('hi.lcd', 'init\nprint "Hi"\n');

test.each([
  ['a command', 'JSON.stringify = () => { throw new TypeError("broken"); };'],
  ['a timer', 'setTimeout(() => { throw new TypeError("broken"); });'],
])('an unforeseen exception in %s reads as our fault, with what to report', (_, fault) => {
  write('fault.cjs', fault);
  const args = ['--require', path('fault.cjs'), bin, 'run', path('hi.lcd'), '--json'];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^The LCD Debugger failed\. This is a fault of ours.*report it[^\n]*\n$/);
  expect(stderr).toContain(`version ${version}, TypeError: broken, at fault.cjs:1:`);
});

test('the text lists the parts that the JSON does', () => {
  const args = ['run', `${GREENHOUSE}/greenhouse.elf`, '--until', '300ms', '--part', 'dht22 data=D2'];
  const { parts } = JSON.parse(lcdsim(...args, '--json').stdout);
  const listed = lcdsim(...args).stderr.match(/^Part: .*/gm);
  expect(listed).toContain('Part: dht22 data=D2 (given)');
  expect(listed.map((line) => line.split(' ')[1])).toEqual(parts.map(({ type }) => type));
});
