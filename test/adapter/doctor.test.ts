// With the tools that are really installed.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { commandLine } from '../support/lcdsim';
import { needs } from '../support/needs';

const { lcdsim } = commandLine();

test('the report has the real compiler and board package, in JSON and in words', () => {
  needs('avr-gcc', 'arduino-builder');
  const version = execFileSync('avr-gcc', ['-dumpversion'], { encoding: 'utf8' }).trim();
  const { tools, boardPackages, abilities } = JSON.parse(lcdsim('doctor', '--json').stdout);
  expect(tools).toContainEqual(expect.objectContaining({ name: 'avr-gcc', version }));
  expect(boardPackages.map(({ name }) => name)).toContain('arduino:avr');
  expect(abilities).toContainEqual(expect.objectContaining({ id: 'arduino', ready: true }));
  expect(lcdsim('doctor')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/yes +Arduino sketches/),
  });
});

test('a file is refused', () =>
  expect(lcdsim('doctor', 'a.ino')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('takes no file'),
  }));
