import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { computer } from '../../extension/editor/desktop-computer';
import { commandLine } from '../support/lcdsim';
import { PipedClient } from '../support/piped-client';
import { scriptedBuild } from '../support/scripted-build';
import { WAYS_TO_STOP } from '../support/stopping-builds';

const { bin, path } = commandLine();
const newBuild = () => scriptedBuild(mkdtempSync(path('home ')));

// test/windows has the same for Windows.
describe.skipIf(process.platform === 'win32')('every process of a build ends, and its lock is freed', () => {
  test.each(Object.entries(WAYS_TO_STOP))('%s', async (_, stop) => {
    const build = newBuild();
    const client = new PipedClient(bin, { env: build.env });
    onTestFinished(() => client.close());
    await stop(client, build);
    await build.ended();
    expect(build.locks()).toEqual([]);
  });

  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('%s on the command line', async (signal) => {
    const build = newBuild();
    build.plan({ hangs: true });
    const command = spawn(process.execPath, [bin, 'run', build.sketch], { env: build.env });
    await build.hanging();
    expect(build.locks()).toHaveLength(1);
    command.kill(signal);
    expect(await once(command, 'exit')).toEqual([null, signal]);
    await build.ended();
    expect(build.locks()).toEqual([]);
  });

  test('Cancel in the editor, which lets the tools tidy up first and leaves no listener behind', async () => {
    const { tools } = computer;
    const build = newBuild();
    const listeners = () => ['exit', 'SIGINT'].map((event) => process.listenerCount(event));
    const before = listeners();
    const command = { file: `${build.env.PATH}/arduino-cli`, args: ['--build-path'], environment: build.env };
    let cancelled = false;
    const isCancelled = () => cancelled;
    build.plan({ hangs: true });
    const running = tools.withLock(build.env.XDG_CACHE_HOME, isCancelled, () =>
      tools.run(command, build.folder, isCancelled),
    );
    await build.hanging();
    cancelled = true;
    await expect(running).rejects.toThrow('Cancelled.');
    await build.ended();
    expect([build.record('tidied-0'), build.record('tidied-1')]).toEqual(['', '']);
    expect(build.locks()).toEqual([]);
    expect(listeners()).toEqual(before);
  });
});

test('a tool that is not there is named', async () => {
  const running = computer.tools.run({ file: path('gone'), args: [] }, path('.'), () => false);
  await expect(running).rejects.toThrow(/^Cannot start .*gone: .*ENOENT/);
});
