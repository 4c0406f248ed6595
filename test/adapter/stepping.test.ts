import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { debug, paused } from '../support/debug';
import { DebugClient } from '../support/debug-client';

const SCRIPT = `module 16x2
proc greet(name) {
  print "Hi "
  print name
}
init
greet("Al")
at 0, 1
repeat 5 as i {
  print i
}`;

test('steps over, into and out of a procedure', async () => {
  const client = await debug(SCRIPT, { stopOnEntry: true });
  expect(await client.stop()).toBe('entry at 6');
  expect(await client.go('next')).toBe('step at 7');
  expect(await client.go('stepIn')).toBe('step at 3');
  expect((await client.frames()).map(({ name, line }) => `${name}:${line}`)).toEqual([
    'greet:3',
    'main.lcd:7',
  ]);
  expect(await client.variables('Locals')).toEqual({ name: '"Al"' });
  expect(await client.go('next')).toBe('step at 4');
  expect(await client.go('stepOut')).toBe('step at 8');
  expect(await client.watch('screen[0]')).toBe('"Hi Al"');
  expect(await client.go('continue')).toBe('end');
});

test.each([4, 8])('steps into print one transfer at a time on bus %i', async (bus) => {
  const client = await paused(`bus ${bus}\ninit\nprint "abc"\nhome`, { breakpoints: [3] });
  const transcript = [];
  for (let step = 0; step < 3; step++)
    transcript.push(`${await client.go('stepIn')} ${await client.watch('screen[0]')}`);
  expect(transcript).toEqual(['step at 3 "a"', 'step at 3 "ab"', 'step at 4 "abc"']);
});

describe('a breakpoint', () => {
  const stopsOf = async (breakpoint) => {
    const client = await debug(SCRIPT, { breakpoints: [{ line: 10, ...breakpoint }] });
    const stops = [];
    for (let stop = await client.stop(); stop !== 'end'; stop = await client.go('continue'))
      stops.push(Number(await client.watch('i')));
    return { stops, client };
  };

  test.each([
    [{}, [0, 1, 2, 3, 4]],
    [{ condition: 'ac == 0x42' }, [2]],
    [{ hitCondition: '3' }, [2]],
    [{ hitCondition: '>= 4' }, [3, 4]],
    [{ hitCondition: '% 2', condition: 'i > 0' }, [2, 4]],
  ])('with %j stops on turns %j', async (breakpoint, turns) =>
    expect((await stopsOf(breakpoint)).stops).toEqual(turns),
  );

  test('logs without stopping', async () => {
    const { stops, client } = await stopsOf({ logMessage: 'turn {i} at {ac}', condition: 'i < 2' });
    expect([stops, client.output]).toEqual([[], ['turn 0 at 0x40', 'turn 1 at 0x41']]);
  });

  test('moves to the next line that runs, or says why it cannot be set', async () => {
    const { bound } = await paused(SCRIPT, { breakpoints: [5, 11, { line: 7, condition: 'ac =' }] });
    expect(bound).toMatchObject([
      { verified: true, line: 6 },
      { verified: false },
      { verified: false, message: expect.stringContaining('==') },
    ]);
  });

  test('is found under another spelling of a Windows path, and in an include', async () => {
    const files = { 'C:\\Мои файлы\\lib.lcd': 'clear\nhome' };
    const prepare = (client) => client.breakAt('c:/мои файлы/lib.lcd', [2]);
    const client = await debug('init\ninclude "lib.lcd"', {
      program: 'C:\\Мои файлы\\main.lcd',
      files,
      prepare,
    });
    expect(await client.stop()).toBe('breakpoint at 2');
    expect((await client.frames()).map(({ source }) => source.name)).toEqual(['lib.lcd', 'main.lcd']);
  });

  test('may be set before the launch', async () => {
    const client = new DebugClient({ '/a.lcd': SCRIPT });
    await client.request('initialize');
    await client.breakAt('/a.lcd', [8]);
    await client.request('configurationDone');
    expect(await client.go('launch', { program: '/a.lcd' })).toBe('breakpoint at 8');
  });

  test('is ignored by Run Without Debugging', async () => {
    expect(await (await debug(SCRIPT, { breakpoints: [7], noDebug: true, stopOnEntry: true })).stop()).toBe(
      'end',
    );
  });
});

test('an endless loop can be paused, even one that takes no time', async () => {
  const client = await debug('repeat {\n}', { speed: 1 });
  expect(await client.go('pause')).toBe('pause at 1');
});

test('restart begins again with the same breakpoints', async () => {
  const client = await paused(SCRIPT, { breakpoints: [7, 9] });
  await client.go('continue');
  expect(await client.go('restart')).toBe('breakpoint at 7');
  expect(await client.watch('screen[0]')).toBe('""');
});

test.each([
  [1, 4],
  [0.5, 2],
])('at speed %d, a second of the wall clock plays %i turns of 300 ms', async (speed, turns) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const client = await debug('let n = 0\nrepeat {\nn += 1\nwait 300ms\n}', { speed });
  vi.advanceTimersByTime(1000);
  await client.go('pause');
  expect(await client.watch('n')).toBe(String(turns));
});

test('a script that does not parse is refused with its place', async () => {
  await expect(debug('init\nprnt "a"')).rejects.toThrow(
    "main.lcd:2:1: 'prnt' is not a statement. Did you mean 'print'?",
  );
});

test('a failing line stops the run, can be put right, and ends it when it fails again', async () => {
  const client = await debug('let row = 7\ninit\nat 0, row\nat 0, row + 4');
  expect(await client.stop()).toBe('exception at 3');
  await client.type('row = 1');
  expect(await client.go('continue')).toBe('exception at 4');
  expect(await client.go('continue')).toBe('end');
});

test('an unknown request gets an error, not silence', async () => {
  await expect((await paused(SCRIPT, { stopOnEntry: true })).request('constructor')).rejects.toThrow(
    'does not take',
  );
});
