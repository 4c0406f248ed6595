import { expect, test } from 'vitest';
import { debug, paused } from '../support/debug';

const LOST_BYTE = 'module 20x4\ninit\npace manual\nclear\nwait 1ms\ndata "T"\nwait 3ms\ndata "e"';
const COUNTER = 'init\nrepeat 3 as i {\nat 0, 0\nprint i\n}\nclear\nhome';

test('stops on a lost byte by default, and Step Back undoes it', async () => {
  const client = await debug(LOST_BYTE);
  expect(await client.stop()).toBe('exception at 6');
  expect(await client.request('exceptionInfo')).toMatchObject({
    exceptionId: 'write-while-busy',
    description: expect.stringContaining("'T' arrived"),
  });
  expect(await client.go('stepBack')).toBe('step at 6');
  expect(client.adapter.session.listFindings()).toEqual([]);
  await client.type('wait 2ms');
  expect(await client.go('continue')).toBe('end');
  expect(await client.watch('screen[0]')).toBe('"Te"');
});

test.each([
  [[], LOST_BYTE, 'end'],
  [['warning'], 'init\ndata "°C"\nhome', 'exception at 2'],
  [['error'], 'init\ndata "°C"\nhome', 'end'],
  [['warning'], 'cmd 0x38\ndata "A"\nhome', 'exception at 3'],
])('with the filters %j, %j gives %s', async (filters, script, stop) => {
  const client = await debug(script, {
    prepare: (each) => each.request('setExceptionBreakpoints', { filters }),
  });
  expect(await client.stop()).toBe(stop);
  if (stop !== 'end') expect(await client.go('continue')).toBe('end');
});

test('Reverse Continue honours conditions and hit counts, and ends at the start', async () => {
  const client = await paused(COUNTER, {
    breakpoints: [{ line: 4, hitCondition: '2' }, { line: 3, condition: 'i == 2' }, 7],
  });
  const transcript = [];
  for (const command of [
    'continue',
    'continue',
    'reverseContinue',
    'reverseContinue',
    'reverseContinue',
    'continue',
  ])
    transcript.push(await client.go(command));
  expect(transcript).toEqual([
    'breakpoint at 3',
    'breakpoint at 7',
    'breakpoint at 3',
    'breakpoint at 4',
    'entry at 1',
    'breakpoint at 4',
  ]);
  expect(await client.watch('i')).toBe('1');
});

test('a data breakpoint from Variables stops at each write, in both directions', async () => {
  const client = await paused(COUNTER, { breakpoints: [2] });
  await client.breakAt('/work space/main.lcd', []);
  const { dataId } = await client.request('dataBreakpointInfo', {
    variablesReference: await client.reference('Display', 'DDRAM'),
    name: '0x00',
  });
  await client.request('setDataBreakpoints', { breakpoints: [{ dataId }] });
  const transcript = [];
  for (const command of ['continue', 'continue', 'continue', 'continue', 'reverseContinue'])
    transcript.push(`${await client.go(command)} ${await client.watch('ddram[0]')}`);
  expect(transcript.map((line) => line.replace('data breakpoint ', ''))).toEqual([
    "at 4 0x30 '0'",
    "at 4 0x31 '1'",
    "at 4 0x32 '2'",
    "at 6 0x20 ' '",
    "at 4 0x32 '2'",
  ]);
});

test('AC can be watched with a condition, and a flag cannot be watched', async () => {
  const client = await paused('init\nprint "abcdef"', { breakpoints: [2] });
  const info = async (name) =>
    client.request('dataBreakpointInfo', { variablesReference: await client.reference('Display'), name });
  expect((await info('displayOn')).dataId).toBeNull();
  await client.request('setDataBreakpoints', {
    breakpoints: [{ dataId: (await info('AC')).dataId, condition: 'ac == 4' }],
  });
  expect(await client.go('continue')).toBe('data breakpoint at 2');
  expect(await client.watch('screen[0]')).toBe('"abcd"');
});

test('a function breakpoint stops on a kind of instruction, even inside init', async () => {
  let bound;
  const prepare = async (client) =>
    (bound = await client.request('setFunctionBreakpoints', {
      breakpoints: [{ name: 'Clear' }, { name: 'claer' }],
    }));
  const client = await debug(COUNTER, { prepare });
  expect(bound.breakpoints).toMatchObject([
    { verified: true },
    { verified: false, message: expect.stringContaining("Did you mean 'clear'") },
  ]);
  expect([await client.stop(), await client.go('continue'), await client.go('reverseContinue')]).toEqual(
    [1, 6, 1].map((line) => `function breakpoint at ${line}`),
  );
});

test('a function breakpoint that names a cell watches it, unless it names another program', async () => {
  let bound;
  const names = ['DDRAM[0] in elsewhere/other.lcd', 'DDRAM[0x02]', 'claer', 'DDRAM[0x99]'];
  const prepare = async (client) =>
    (bound = await client.request('setFunctionBreakpoints', {
      breakpoints: names.map((name) => ({ name })),
    }));
  const client = await debug('init\nprint "ab"\nprint "c"\nhome', { prepare });
  expect(bound.breakpoints.map(({ verified }) => verified)).toEqual([false, true, false, false]);
  expect(bound.breakpoints[0].message).toContain('another program');
  expect(await client.stop()).toBe('data breakpoint at 3');
});

test('going back says nothing twice', async () => {
  const client = await paused('log "once"\nhome\nhome', { breakpoints: [3] });
  await client.go('stepBack');
  expect(client.output).toEqual(['once']);
});
