import { expect, test } from 'vitest';
import { debug, paused } from '../support/debug';
import { memoryFiles } from '../support/run';

test('two sessions at once do not mix', async () => {
  const one = await paused('module 16x2\ninit\nlet n = 1\nprint "one"\nhome', { breakpoints: [4] });
  const two = await paused('module 40x4\ninit\nlet n = 2\nprint "two"\nhome', { breakpoints: [5] });
  await one.type('print "-"');
  await two.go('stepBack');
  await one.go('next');
  const stateOf = async (client) => [await client.watch('screen[0]'), await client.watch('n')];
  expect([await stateOf(one), await stateOf(two)]).toEqual([
    ['"-one"', '1'],
    ['""', '2'],
  ]);
});

test('a script that is edited or deleted in mid-session goes on, and a restart says what is wrong', async () => {
  const files = { '/a.lcd': 'init\nprint "old"\nhome\nhome' };
  const client = await debug('', { program: '/a.lcd', disk: memoryFiles(files), breakpoints: [2] });
  await client.stop();
  delete files['/a.lcd'];
  await expect(client.request('restart')).rejects.toThrow('There is no file /a.lcd');
  expect([await client.go('next'), await client.watch('screen[0]')]).toEqual(['step at 3', '"old"']);
  files['/a.lcd'] = 'init\nprint "new"\nhome';
  await client.go('restart');
  expect([await client.go('next'), await client.watch('screen[0]')]).toEqual(['step at 3', '"new"']);
});

test.each([
  'setBreakpoints',
  'setVariable',
  'evaluate',
  'readMemory',
  'writeMemory',
  'setDataBreakpoints',
  'setExceptionBreakpoints',
])('%s with no arguments gets an answer, and the session goes on', async (command) => {
  const client = await paused('init\nhome', { stopOnEntry: true });
  await expect(client.request(command)).rejects.toThrow();
  expect(await client.go('next')).toBe('step at 2');
});
