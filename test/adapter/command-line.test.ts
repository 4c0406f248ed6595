import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandLine } from '../support/lcdsim';

const { bin, path, write, lcdsim } = commandLine();
write('hi.lcd', 'module 8x2\ninit\nprint "Hi <&>"\ndisplay on cursor');
write('wrong.lcd', 'init\nexpect ac == 1');
write('broken.lcd', 'init\n  prnt "a"');
write('endless.lcd', 'repeat {\n}');

test('run prints the screen', () => {
  expect(lcdsim('run', 'hi.lcd')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('│Hi <&>  │\n│        │'),
  });
});

test('--json prints the report, and a failed expect exits with 1', () => {
  const { status, stdout } = lcdsim('run', 'wrong.lcd', '--json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    module: 'WH2004A-YGH-CT',
    cursor: null,
    controllers: [{ ac: 0, target: 'ddram', displayOn: true, cgram: Array(64).fill(0) }],
    findings: [{ rule: 'expect-failed', severity: 'error', file: 'wrong.lcd', line: 2, count: 1 }],
  });
});

test('--png and --svg save pictures', () => {
  expect(lcdsim('run', 'hi.lcd', '--png', 'a.png', '--svg=a.svg').status).toBe(0);
  expect(readFileSync(path('a.png')).subarray(1, 4).toString()).toBe('PNG');
  expect(readFileSync(path('a.svg'), 'utf8')).not.toContain('<&>');
});

test.each([
  [['run', 'broken.lcd'], "broken.lcd:2:3: 'prnt' is not a statement"],
  [['run', 'missing.lcd'], 'There is no file missing.lcd'],
  [['run', '.'], 'not a plain file'],
  [['run'], 'Name one file'],
  [['rnu', 'hi.lcd'], "Did you mean 'run'?"],
  [['run', 'hi.lcd', '--jsno'], "Did you mean '--json'?"],
  [['run', 'hi.lcd', '--until', '5'], 'a time such as 2.5s'],
  [['run', 'hi.lcd', '--module'], 'needs a value'],
  [['run', 'hi.lcd', '--svg', 'hi.lcd'], 'is the input file'],
  [['run', 'hi.lcd', '--png', 'no/a.png'], 'its folder does not exist'],
  [['run', 'endless.lcd'], '--until 5s'],
])('%j exits with 2', (args, message) => {
  const { status, stderr } = lcdsim(...args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('dap serves the adapter on standard input and output', async () => {
  const server = spawn(process.execPath, [bin, 'dap']);
  let seq = 0;
  let received = '';
  server.stdout.on('data', (chunk) => (received += chunk));
  const exchange = async (command, args, awaited) => {
    const body = JSON.stringify({ type: 'request', seq: ++seq, command, arguments: args });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
    await expect.poll(() => received, { timeout: 10_000 }).toContain(awaited);
  };
  await exchange('initialize', { adapterID: 'hd44780' }, '"initialized"');
  await exchange('launch', { program: path('hi.lcd'), stopOnEntry: true }, '"launch"');
  await exchange('configurationDone', {}, '"entry"');
  await exchange('continue', { threadId: 1 }, '"terminated"');
  server.stdin.end();
  expect(await once(server, 'exit')).toEqual([0, null]);
});
