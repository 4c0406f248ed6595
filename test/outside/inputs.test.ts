import { expect, test } from 'vitest';
import { readCase } from '../support/cases';
import { commandLine } from '../support/lcdsim';

const { lcdsim } = commandLine();
const run = (name, ...options) =>
  lcdsim('run', readCase('../shared/cases/set-up', name).program, '--until', '300ms', ...options);

test.each(['key-by-name.c', 'key-by-mask.c', 'key-by-macro.c'])('%s has its key at rest', (name) => {
  const { rows, inputs } = JSON.parse(run(name, '--json').stdout);
  expect([rows[0].trim(), inputs]).toEqual(['Ready', [{ pin: 'D10', rests: 'high', from: 'assumed' }]]);
});

test('the text names the guess and the option that changes it', () => {
  const part = 'button pin=D10 rests=low';
  expect(run('key-by-mask.c').stderr).toContain(
    `Input: D10 rests high (assumed). To change it: --part "${part}"`,
  );
  expect(run('key-by-mask.c', '--part', part).stdout).toContain('Fire');
});
